/** From the registers that a dump prints to a state. */
import { AslError } from '../../parser/diagnostic.js';
import { blankState, type Origin, type State } from '../../runtime/state.js';
import { findView, type Noter } from '../settings.js';
import { checked, checkFits, setVectorLength, writeMemory } from '../state-checks.js';
import { inSettingOrder } from '../system-state.js';
import { describeUntaken, STATUS_NAMES } from '../status-register.js';
import { readDump, type Entry } from './lines.js';

const OTHER_NAMES = new Map(Object.entries({ tpidr: 'tpidr_el0', tpidr2: 'tpidr2_el0', x31: 'sp' }));
const LENGTHS = new Set(['vg', 'svg', 'svcr']);
const NAMES_SHOWN = 4;

/** A log holds one dump after another, and each begins with the same register. */
function dumpsIn(entries: readonly Entry[]): Entry[][] {
  const dumps: Entry[][] = [];
  for (const entry of entries) {
    if (entry.name === entries[0].name) dumps.push([]);
    dumps.at(-1)!.push(entry);
  }
  return dumps;
}

function setLengths(state: State, entries: readonly Entry[]): void {
  const valueOf = (wanted: string): bigint | undefined =>
    entries.findLast(({ name }) => name === wanted)?.value;
  const svcr = valueOf('svcr') ?? 0n;
  findView('sm')!.register.set(state, svcr & 1n);
  findView('za')!.register.set(state, (svcr >> 1n) & 1n);
  const printed = (pattern: RegExp): number | undefined =>
    entries.find(({ name }) => pattern.test(name))?.bits;
  const inBits = (granules: bigint | undefined): number | undefined =>
    granules ? 64 * Number(granules) : undefined;
  const current = inBits(valueOf('vg')) ?? printed(/^z\d+$/);
  const streaming = inBits(valueOf('svg')) ?? printed(/^za\[/);
  if (current) setVectorLength(state, state.streaming ? 'svl' : 'vl', current);
  if (streaming) setVectorLength(state, 'svl', streaming);
}

function listed(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return `${names.slice(0, NAMES_SHOWN).join(', ')}${more}`;
}

function setRegisters(state: State, entries: readonly Entry[], path: string, note: Noter): void {
  const known = entries.flatMap((entry) => {
    const view = findView(entry.name, state.isa);
    return view
      ? [{ ...entry, register: view.register, width: view.width ?? view.register.width(state) }]
      : [];
  });
  // Where names overlap, as w0 and x0 do, the widest has the last word. In AArch32 that is Dn: QEMU 7 swaps the halves of Qn.
  const rank = (width: number): number => (state.isa !== 'a64' && width === 128 ? 0 : width);
  for (const { name, line, value, bits, register, width } of inSettingOrder(
    known.toSorted((a, b) => rank(a.width) - rank(b.width)),
    (entry) => (state.tlb ? entry.name : ''),
  )) {
    if (value === undefined) continue;
    try {
      if (bits !== undefined && bits < width && register.bank !== 'scalar')
        throw new AslError('input', `only ${bits} of the ${width} bits of ${name} are printed`);
      // A gdb stub may send the longest vector that there is, with anything past the present length.
      const held = /^([zp]\d+|ffr)$/.test(name) ? BigInt.asUintN(width, value) : value;
      checkFits(state, register, held);
      register.set(state, held);
    } catch (error) {
      throw error instanceof AslError
        ? new AslError('input', `${path}:${line}: ${error.message}`, error.details)
        : error;
    }
    const untaken = STATUS_NAMES.has(name) && !state.tlb && describeUntaken(name, value, state.isa);
    if (untaken) note(untaken);
  }
  const given = new Set(
    known.filter(({ value }) => value !== undefined).map(({ register }) => register.name),
  );
  const lost = known.filter(({ register }) => !given.has(register.name)).map(({ name }) => name);
  if (lost.length > 0)
    note(
      `${path} has no hexadecimal value for ${listed([...new Set(lost)])}; give one with --set, or it is 0`,
    );
}

/** Undefined if no line of the text gives a register a value. */
export function stateOfDump(
  path: string,
  text: string,
  origin: Origin = 'a64',
  note: Noter = () => {},
): State | undefined {
  const dump = readDump(text);
  const all = dump.entries.map((entry) => ({ ...entry, name: OTHER_NAMES.get(entry.name) ?? entry.name }));
  const has = (pattern: RegExp): boolean =>
    all.some(({ name, value }) => value !== undefined && pattern.test(name));
  const state = blankState(
    typeof origin !== 'string'
      ? origin
      : has(/^[xwz]\d+$/)
        ? 'a64'
        : has(/^r\d+$/) && origin !== 't32'
          ? 'a32'
          : origin,
  );
  const isKnown = ({ name }: Entry): boolean => LENGTHS.has(name) || findView(name, state.isa) !== undefined;
  const dumps = dumpsIn(all.filter(isKnown));
  if (!dumps.some((entries) => entries.some(({ value }) => value !== undefined))) return undefined;
  if (dumps.length > 1)
    note(
      `${path} holds ${dumps.length} dumps of the registers, and the last is used, from line ${dumps.at(-1)![0].line}`,
    );
  if (state.isa === 'a64') setLengths(state, dumps.at(-1)!);
  setRegisters(state, dumps.at(-1)!, path, note);
  for (const { address, bytes } of dump.memory) writeMemory(state, address, bytes);
  if (dump.unread.length > 0)
    note(
      `${path}:${dump.unread[0]}: this memory is left out, as only plain hexadecimal is read; in gdb, print it with x/xg`,
    );
  const others = all.filter((entry) => entry.value && !isKnown(entry)).map(({ name }) => name);
  if (others.length > 0) note(`${path}: ${listed([...new Set(others)])} cannot be set, and are left out`);
  return checked(state);
}
