/** From code in any form, and a state, to the start of a run. */
import { givenMemory } from '../cases/state-checks.js';
import { findSystemRegister } from '../cases/system-state.js';
import { littleEndianBytes } from '../host/bytes.js';
import type { Machine } from '../machine/machine.js';
import { runFromMemory } from '../machine/run.js';
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { Failure } from '../runtime/failure.js';
import { addressWidth } from '../runtime/isa.js';
import { withBudget } from '../runtime/limits.js';
import { Memory, type ByteRun } from '../runtime/memory.js';
import { findRegister } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import { imageOfArguments } from './arguments.js';
import type { Code } from './code.js';
import { exposedParts } from './exposure.js';
import { imageOfFiles, type CodeFile } from './files.js';
import { FLOW_READERS } from './flow.js';
import type { Given } from './given.js';
import { hexOf, instructionsOf, isaAt, isWithin, rangeOf, type AddressRange, type Image } from './image.js';
import { Symbols } from './symbols.js';

export type CodeInput = string | CodeFile;

export interface CodeOptions {
  /** It is not changed. */
  readonly state: State;
  readonly given?: Given;
  /** Whether the user chose PC. The default is to go by `given` and the state. */
  readonly hasPc?: boolean;
  /** The function to call, by name or address. */
  readonly call?: string;
  readonly fields?: readonly string[];
  /** Bytes for memory, which may be run too. */
  readonly load?: readonly ByteRun[];
}

/** These keep clear of the low addresses that people choose for their data. */
const OBJECT_BASE = 0x40_0000n;
const LOWEST_DATA = 0xd_0000n;
const STACK_TOP = { 32: 0xbfff_0000n, 64: 0x7fff_ffff_0000n };
const RETURN_ADDRESS = { 32: 0xbfff_f000n, 64: 0x7fff_ffff_f000n };
const RESOLVER_INSTRUCTIONS = 1000;

function imageOf(
  machine: Machine,
  inputs: readonly CodeInput[],
  options: CodeOptions,
  hasPc: boolean,
): Image {
  const { state, call, fields = [] } = options;
  const spec = machine.spec.for(state.isa);
  const objectBase = hasPc ? state.pc : OBJECT_BASE;
  const base = call === undefined ? state.pc : objectBase;
  const text = { base, data: LOWEST_DATA, fields, limit: machine.limits.file, mayImport: call !== undefined };
  if (inputs.every((input) => typeof input === 'string')) return imageOfArguments(spec, inputs, text);
  if (inputs.some((input) => typeof input === 'string'))
    throw new AslError('input', 'give the code as a file or as text, but not both', {
      advice: "a function's arguments go in registers, as in --set x0=5",
    });
  if (fields.length > 0) throw new AslError('input', "--field goes with an encoding's name, not with a file");
  return imageOfFiles(spec, inputs as CodeFile[], { ...text, objectBase });
}

function calledAddress(symbols: Symbols, ranges: readonly AddressRange[], name: string): bigint {
  // Apple's compilers put an underscore before each name.
  const address =
    (symbols.find(name) ?? symbols.find(`_${name}`))?.address ??
    (/^0x[0-9a-f]+$/i.test(name) ? BigInt(name) : undefined);
  if (address !== undefined && isWithin(ranges, address)) return address;
  if (address !== undefined)
    throw new AslError('input', `cannot call ${name}: it is not part of the code that was given`);
  const names = symbols.all.filter((symbol) => isWithin(ranges, symbol.address)).map((symbol) => symbol.name);
  const closest = closestName(name, names) ?? names.find((each) => each.includes(`${name.length}${name}`));
  const others =
    names.length === 0
      ? 'it has none, so give an address, as in --call 0x400100'
      : names.length <= 12
        ? `it has ${names.join(', ')}`
        : undefined;
  throw new AslError('input', `the code has no symbol '${name}'`, {
    advice: closest ? `a similar name is '${closest}'` : others,
  });
}

function setRegister(state: State, name: string, value: bigint): void {
  findRegister(name, state.isa)!.set(state, value);
}

/** In AArch32, the low bit of an address marks T32. */
function enter(state: State, address: bigint): void {
  if (state.isa !== 'a64') state.isa = address & 1n ? 't32' : 'a32';
  setRegister(state, 'pc', state.isa === 'a64' ? address : address & ~1n);
}

/** What a resolver returns on a processor with no optional feature, since the C library has not been started. */
function resolved(machine: Machine, start: State, resolver: bigint): bigint {
  const state = start.clone();
  const width = addressWidth(state.isa);
  const { link, stack, result } = FLOW_READERS[state.isa];
  const registers = { [result]: 0n, [link]: RETURN_ADDRESS[width], [stack]: STACK_TOP[width] };
  for (const [name, value] of Object.entries(registers)) setRegister(state, name, value);
  enter(state, resolver);
  const bounds = { instructions: RESOLVER_INSTRUCTIONS, breakpoints: new Set([RETURN_ADDRESS[width]]) };
  return runFromMemory(machine, state, bounds).reason === 'breakpoint'
    ? findRegister(result, state.isa)!.get(state)
    : 0n;
}

function entryOf(
  image: Image,
  symbols: Symbols,
  ranges: readonly AddressRange[],
  options: CodeOptions,
  hasPc: boolean,
  notes: string[],
): bigint {
  const { call, state } = options;
  if (call !== undefined) return calledAddress(symbols, ranges, call);
  if (image.isPlaced && hasPc && isWithin(ranges, state.pc)) return state.pc;
  if (image.isPlaced && hasPc)
    notes.push(
      `pc=${hexOf(state.pc)} is outside the code, which has addresses of its own; the run starts at ${hexOf(image.entry)}`,
    );
  const named = image.isPlaced ? undefined : symbols.find('_start');
  const entry = named?.global && isWithin(ranges, named.address) ? named.address : image.entry;
  if (!isWithin(ranges, entry))
    throw new AslError('input', 'the file has no entry point', {
      advice: ranges.length > 0 ? 'name a function with --call' : undefined,
    });
  if (!named && symbols.all.filter(({ kind }) => kind === 'function').length > 1)
    notes.push(
      `the run starts at ${symbols.describe(entry) ?? hexOf(entry)}; --call SYMBOL runs another function`,
    );
  return entry;
}

/** Under translation, an address does not say where in memory code would have to go. */
function translates(state: State): boolean {
  return hasAny(state, ['sctlr_el1.m', 'sctlr_el2.m', 'sctlr_el3.m', 'hcr_el2.vm']);
}

function fetchMatters(state: State): boolean {
  return translates(state) || hasAny(state, ['hcr_el2.vi', 'hcr_el2.vf', 'hcr_el2.vse']);
}

function hasAny(state: State, fields: readonly string[]): boolean {
  return fields.some((key) => findSystemRegister(key, state)?.get(state));
}

function loneTarget(image: Image): Code['lone'] {
  const [first, second] = instructionsOf(image);
  return first && !second ? (image.named?.get(first[0]) ?? first[1]) : undefined;
}

function writeRuns(memory: Memory, runs: readonly ByteRun[]): void {
  for (const { address, bytes } of runs) memory.writeBytes(address, bytes);
}

/** Puts the user's memory over what is loaded. Gives the first address at which that changes an instruction. */
function overlay(start: State, { ranges }: Image, { state, load = [] }: CodeOptions): bigint | undefined {
  const asLoaded = start.memory.clone();
  writeRuns(start.memory, [...load, ...givenMemory(state), ...state.memory.changesFrom(new Memory())]);
  const changes = start.memory.changesFrom(asLoaded).map(rangeOf);
  return changes.find((run) => ranges.some((range) => run.start < range.end && range.start < run.end))?.start;
}

/** Gives a register a value, unless the user has. The later names are synonyms. */
function supply(start: State, { given }: CodeOptions, names: readonly string[], value: bigint): void {
  const register = findRegister(names[0], start.isa)!;
  if (register.get(start) === 0n && !names.some((name) => given?.has(name))) register.set(start, value);
}

function place(machine: Machine, inputs: readonly CodeInput[], options: CodeOptions): Code {
  const { state, call, load = [], given } = options;
  const hasPc = options.hasPc ?? (state.pc !== 0n || given?.has('pc') === true);
  const image = imageOf(machine, inputs, options, hasPc);
  const symbols = new Symbols(image.symbols);
  const ranges = [...image.ranges, ...load.map(rangeOf)];
  const notes = [...image.notes];
  const start = state.clone();
  start.isa = image.isa;
  const entry = entryOf(image, symbols, ranges, options, hasPc, notes);
  const width = addressWidth(image.isa);

  const hasAddress = hasPc || call !== undefined || image.entry !== state.pc;
  const exposed = hasAddress ? image.contents : exposedParts(image);
  const isVisible = exposed === image.contents;
  writeRuns(start.memory, exposed);
  if (image.threadPointer !== undefined)
    supply(start, options, [width === 64 ? 'tpidr_el0' : 'tpidruro'], image.threadPointer);
  for (const { slot, resolver } of image.indirections ?? [])
    start.memory.writeBytes(slot, littleEndianBytes(resolved(machine, start, resolver), width / 8));
  const overwritten = exposed.length > 0 || load.length > 0 ? overlay(start, image, options) : undefined;
  const isApart =
    !isVisible || (!image.isPlaced && (translates(start) || (overwritten !== undefined && !image.hasData)));
  if (overwritten !== undefined && isVisible)
    notes.push(
      `the memory that was given at ${hexOf(overwritten)} lies over the code; ${isApart ? 'loads see the memory, and the code still runs' : 'it takes its place'}`,
    );
  const lone = call === undefined && load.length === 0 && !image.gaps?.size ? loneTarget(image) : undefined;
  if ((isApart || lone !== undefined) && machine.platform.around.fetch && fetchMatters(start))
    notes.push(
      "this code is not fetched, so its own page's mapping, permissions and guard are not checked, and no interrupt is taken; a linked executable is fetched, and so is code from --load",
    );
  const apart = isApart ? new Memory() : undefined;
  if (apart) writeRuns(apart, [...load, ...image.contents]);

  const { link, stack } = FLOW_READERS[image.isa];
  const called = call === undefined ? undefined : symbols.find(call);
  const thumb = BigInt(called?.thumb === true || isaAt(image, entry) === 't32');
  enter(start, called?.indirect ? resolved(machine, start, entry | thumb) : entry | thumb);
  const hasStack = call !== undefined || image.isPlaced || inputs.some((input) => typeof input !== 'string');
  if (hasStack) supply(start, options, [stack, 'sp', 'wsp'], STACK_TOP[width]);
  if (call !== undefined)
    supply(start, options, [link, 'lr'], RETURN_ADDRESS[width] | BigInt(start.isa === 't32'));
  const linked = findRegister(link, start.isa)!.get(start) & ~BigInt(width === 32);
  return {
    start,
    image,
    symbols,
    ranges,
    apart,
    inTheWay: hasAddress ? [] : exposed.filter(({ address }) => address < LOWEST_DATA).map(rangeOf),
    lone,
    returnAddress: call !== undefined && !isWithin(ranges, linked) ? linked : undefined,
    notes,
  };
}

/** Input that cannot be used throws an AslError. */
export function loadCode(machine: Machine, inputs: readonly CodeInput[], options: CodeOptions): Code {
  try {
    return withBudget(machine.limits, () => place(machine, inputs, options));
  } catch (error) {
    throw error instanceof Failure ? new AslError('limit', error.message, { advice: error.advice }) : error;
  }
}
