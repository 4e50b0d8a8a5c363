/**
 * ASL has only bitvectors, so which of them are floating point is found by a trial. The instruction runs with a
 * different pattern in each register that it reads, and whatever holds a value that was unpacked, or that rounding
 * made, is a float of that format.
 */
import type { Observer } from '../../interp/observer.js';
import { Machine, type Target } from '../../machine/machine.js';
import { Bits } from '../../runtime/bits.js';
import { findRegister, registersOf, type Register } from '../../runtime/registers.js';
import { blankState, type State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import type { Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';
import { FLOAT_FORMATS, ieeeFormat, type FloatFormat } from './numbers.js';

export interface FloatUses {
  /** A conversion may read a register in one format and write it in another. */
  readonly read: ReadonlyMap<Register, FloatFormat>;
  readonly written: ReadonlyMap<Register, FloatFormat>;
  /** By `variableKey`. */
  readonly variables: ReadonlyMap<string, FloatFormat>;
}

export const NO_FLOATS: FloatUses = { read: new Map(), written: new Map(), variables: new Map() };

/** `callee` is absent for the page's own text. A function's result has the empty name. */
export function variableKey(callee: { name: string } | undefined, name: string): string {
  return `${callee?.name ?? ''} ${name}`;
}

/** Where the shared pseudocode takes a float apart, or puts one together. All its arithmetic goes through these. */
const TAKES = new Set(
  'FPUnpack FPUnpackCV FPUnpackBase BFUnpack FP8Unpack FPNeg BFNeg FPAbs FPTrigSSel'.split(' '),
);
const MAKES = new Set(
  `FPRound FPRoundCV FPRoundBase FPRoundBF FPRound_FP8 BFRound FP8Round FPNeg BFNeg FPAbs VFPExpandImm FPProcessNaN
  FPZero FPInfinity FPDefaultNaN FPRecipEstimate FPRSqrtEstimate FPRecpX FPExpA FPTrigSSel`.split(/\s+/),
);
const FPCR_AHP = 1n << 26n;
const FPCR_TRAPS = 0xff00n;
const WIDEST = 2048;
/** Some instructions need 256 bits, and none needs more. */
const TRIAL_LENGTH = 256;

type Floats = Map<FloatFormat, Set<bigint>>;

interface Sighting {
  readonly taken: Floats;
  readonly made: Floats;
  readonly read: Set<Register>;
  readonly written: Set<Register>;
  /** The format of the last rounding. */
  rounded?: FloatFormat;
  /** The last value of each. */
  readonly variables: Map<string, Bits>;
}

interface Call {
  readonly name: string;
  readonly args: readonly Value[];
  /** It is within another that takes or makes a float, and only the outer one knows the format. */
  readonly isInner: boolean;
  /** It is within arithmetic on BFloat16, which borrows the functions for half and single precision. */
  readonly isBFloat: boolean;
}

function formatOf({ name, args, isBFloat }: Call, width: number, control: bigint): FloatFormat | undefined {
  if (width === 8) {
    const label = args.find((arg) => typeof arg === 'string' && arg.startsWith('FP8Type_'));
    return [FLOAT_FORMATS.e4m3, FLOAT_FORMATS.e5m2].find((format) => String(label).endsWith(format.name));
  }
  if (width === 16 && isBFloat) return FLOAT_FORMATS.bfloat;
  return width === 16 && name.endsWith('CV') && control & FPCR_AHP
    ? FLOAT_FORMATS.alternative
    : ieeeFormat(width);
}

function add(floats: Floats, format: FloatFormat, value: bigint): void {
  floats.set(format, (floats.get(format) ?? new Set()).add(value));
}

/** The format that accounts for most of the value's bits. Zero says nothing, as any register may hold it. */
function likeliest(value: bigint, width: number, ...pools: Floats[]): FloatFormat | undefined {
  let best: { format?: FloatFormat; bits: number } = { bits: 0 };
  for (const [format, known] of pools.flatMap((pool) => [...pool])) {
    let bits = 0;
    for (let low = 0; width % format.width === 0 && low < width; low += format.width) {
      const lane = BigInt.asUintN(format.width, value >> BigInt(low));
      if (lane !== 0n && known.has(lane)) bits += format.width;
    }
    if (bits > best.bits || (bits > 0 && bits === best.bits && format.width > best.format!.width))
      best = { format, bits };
  }
  return best.format;
}

/** Each halfword is the same, and every lane of any format is a finite number that no other `index` gives. */
function pattern(index: number, width: number): bigint {
  const high = 0x3f + (index % 2 === 1 ? (index + 1) / 2 : -index / 2);
  return BigInt(`0x${(high * 0x100 + 0xd1 + index).toString(16).repeat(width / 16)}`);
}

class Trials {
  private readonly machine: Machine;
  private seen = blankSighting();
  private readonly calls: Call[] = [];
  private control = 0n;

  constructor(spec: Spec) {
    this.machine = new Machine(spec, {}, { observer: this.observer() });
    this.machine.processor.watcher = {
      register: (kind, register) => void (kind === 'read' ? this.seen.read : this.seen.written).add(register),
    };
  }

  usesOf(target: Target, real: State): FloatUses {
    const state = registersAlone(real);
    const actual = this.watch(target, state.clone());
    const variables = new Map<string, FloatFormat>();
    const classify = ({ taken, made, variables: values }: Sighting, skipped?: Sighting): void => {
      for (const [key, { value, width }] of values) {
        const format = skipped?.variables.has(key) ? undefined : likeliest(BigInt(value), width, taken, made);
        if (format) variables.set(key, format);
      }
    };
    const before = patterned(state, actual.read);
    const after = before.clone();
    const trial = this.watch(target, after);
    classify(trial);
    // Only the real values reach some paths, such as those for NaNs.
    classify(actual, trial);
    const formatIn = (at: State, register: Register, floats: Floats): FloatFormat | undefined =>
      likeliest(register.get(at), register.width(at), floats);
    return {
      read: byRegister(trial.read, (register) => formatIn(before, register, trial.taken)),
      // A result may also have underflowed to zero, or be an operand that was passed on whole.
      written: byRegister(trial.written, (register) =>
        register.get(after) === 0n
          ? trial.rounded
          : (formatIn(after, register, trial.made) ?? formatIn(after, register, trial.taken)),
      ),
      variables,
    };
  }

  private watch(target: Target, state: State): Sighting {
    this.seen = blankSighting();
    this.calls.length = 0;
    this.control = controlRegister(state).get(state);
    this.machine.execute(state, target);
    return this.seen;
  }

  private remember(name: string, value: Value | null | undefined): void {
    if (value instanceof Bits && value.width >= 8 && value.width <= WIDEST)
      this.seen.variables.set(variableKey(this.calls.at(-1), name), value);
  }

  private observer(): Observer {
    const note = (floats: Floats, value: Value | null | undefined): void => {
      const call = this.calls.at(-1)!;
      if (!(value instanceof Bits) || call.isInner) return;
      const [format, bits] = [formatOf(call, value.width, this.control), BigInt(value.value)];
      if (format) add(floats, format, bits);
      const isTopHalf = call.isBFloat && value.width === 32 && (bits & 0xffffn) === 0n;
      if (isTopHalf) add(floats, FLOAT_FORMATS.bfloat, bits >> 16n);
      if (call.name.includes('Round'))
        this.seen.rounded = call.name === 'FPRoundBF' ? FLOAT_FORMATS.bfloat : format;
    };
    return {
      enter: ({ name, declaration }, frame) => {
        const caller = this.calls.at(-1);
        const isBFloat = name.includes('BF') || caller?.isBFloat === true;
        const isInner =
          caller !== undefined && (caller.isInner || /Unpack|Round(CV|BF|_FP8)?$|Neg$/.test(caller.name));
        this.calls.push({ name, args: frame.slice(0, declaration.args.length), isInner, isBFloat });
        declaration.args.forEach((arg, i) => this.remember(arg.name, frame[i]));
        if (TAKES.has(name)) note(this.seen.taken, frame[0]);
      },
      leave: ({ name }, result) => {
        if (MAKES.has(name)) note(this.seen.made, result);
        this.remember('', result);
        this.calls.pop();
      },
      write: ({ name }, value) => this.remember(name, value),
    };
  }
}

function blankSighting(): Sighting {
  return { taken: new Map(), made: new Map(), read: new Set(), written: new Set(), variables: new Map() };
}

function holdsLanes({ bank }: Register): boolean {
  return bank === 'vector' || bank === 'tile';
}

function controlRegister({ isa }: State): Register {
  return findRegister(isa === 'a64' ? 'fpcr' : 'fpscr', isa)!;
}

/** The trial's ZA may have fewer rows than the real one, and they all have one format. */
function byRegister(
  registers: Set<Register>,
  formatIn: (register: Register) => FloatFormat | undefined,
): Map<Register, FloatFormat> {
  const formats = new Map<Register, FloatFormat>();
  for (const register of registers) {
    const format = holdsLanes(register) && !formats.has(register) ? formatIn(register) : undefined;
    const alike = register.name.startsWith('za[')
      ? registersOf('a64').filter(({ name }) => name.startsWith('za['))
      : [register];
    if (format) for (const each of alike) formats.set(each, format);
  }
  return formats;
}

/** A trial must not reach a device, or depend on the machine. */
function registersAlone(state: State): State {
  const copy = Object.assign(blankState(state.isa), { vl: state.vl, svl: state.svl });
  for (const register of registersOf(state.isa)) register.set(copy, register.get(state));
  return copy;
}

function patterned(state: State, read: ReadonlySet<Register>): State {
  const trial = state.clone();
  trial.vl = Math.min(state.vl, TRIAL_LENGTH);
  trial.svl = Math.min(state.svl, TRIAL_LENGTH);
  const vectors = [...read].filter(({ bank }) => bank === 'vector');
  for (const register of registersOf(state.isa)) {
    const width = register.width(trial);
    // With no lane active, the real run may not have read its operands.
    if (register.bank === 'vector' && !vectors.includes(register)) vectors.push(register);
    if (register.bank === 'predicate') register.set(trial, (1n << BigInt(width)) - 1n);
    if (register.bank === 'tile') register.set(trial, width === 0 ? 0n : pattern(0, width));
  }
  vectors.forEach((register, i) => register.set(trial, pattern(i + 1, register.width(trial))));
  controlRegister(trial).set(trial, controlRegister(trial).get(trial) & ~FPCR_TRAPS);
  return trial;
}

const trials = new WeakMap<Spec, Trials>();

/** What `instruction` treats as floating point when it runs from `state`, whose FPCR and FPMR choose some formats. */
export function floatUses(
  spec: Spec,
  instruction: Instruction | undefined,
  target: Target,
  state: State,
): FloatUses {
  const sources = instruction ? [...instruction.encoding.decode, ...instruction.page.operation] : [];
  // This only saves the cost of a trial.
  if (!sources.some(({ text }) => /FP|BF/.test(text))) return NO_FLOATS;
  if (!trials.has(spec)) trials.set(spec, new Trials(spec));
  return trials.get(spec)!.usesOf(target, state);
}
