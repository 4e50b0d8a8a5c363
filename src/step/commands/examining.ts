/** `x` and `disassemble`. */
import { hex } from '../../cases/state-json.js';
import type { Target } from '../../machine/machine.js';
import { fromInt } from '../../runtime/bits.js';
import { instructionLength, opcodeAt, type Isa } from '../../runtime/isa.js';
import { formatOpcode } from '../../machine/execution.js';
import { memoryReader } from '../engine/memory-view.js';
import { registerNamed } from '../engine/names.js';
import { addressOf } from '../engine/places.js';
import type { Session } from '../session.js';
import { addressText, assemblyAt, codeLine } from '../view/code.js';
import type { Line } from '../view/text.js';
import { valueText } from '../view/values.js';
import { needed, refusal, type Command } from './command.js';
import { characterText, FORMAT_LETTERS, inFormat } from './formats.js';

const BYTES_EXAMINED = 1 << 16;
const MOST_INSTRUCTIONS = 4096;
const USUAL_INSTRUCTIONS = 12;
const LONGEST_STRING = 200;
const UNITS = new Map(Object.entries({ b: 1, h: 2, w: 4, g: 8 }));

type Reader = ReturnType<typeof memoryReader>;

/** Only PC's own set is known for sure. Elsewhere in AArch32 a function's symbol says which it is in. */
function isaAt({ subject: { start, symbols } }: Session, address: bigint): Isa {
  const symbol = symbols.at(address);
  if (start.isa === 'a64' || symbol?.kind !== 'function' || symbol === symbols.at(start.pc)) return start.isa;
  return symbol.thumb ? 't32' : 'a32';
}

/** The IT state for the instruction that follows one. */
function itAfter(it: number, opcode: Target): number {
  if (typeof opcode === 'number' && opcode >>> 8 === 0xbf && (opcode & 15) !== 0) return opcode & 0xff;
  return (it & 7) === 0 ? 0 : (it & 0xe0) | ((it << 1) & 0x1f);
}

function instructionLines(
  session: Session,
  read: Reader,
  first: bigint,
  count: number,
  end?: bigint,
  raw = false,
): Line[] {
  const { subject, course } = session;
  const { start, symbols } = subject;
  const isa = isaAt(session, first);
  const rows: [string, string, boolean][] = [];
  let address = isa === 'a64' ? first : first & ~1n;
  for (let it = 0; rows.length < count && (end === undefined || address < end);) {
    const isCurrent = address === start.pc && !subject.isProgram;
    if (isCurrent && isa === 't32') it = Number(registerNamed('it', start)!.register.get(start));
    const target =
      (isCurrent ? subject.target : undefined) ??
      course?.guest.targetApart?.(address) ??
      opcodeAt(isa, (offset, size) => Number(read(address + BigInt(offset), size)));
    const opcode =
      raw && typeof target === 'number' ? `${formatOpcode(target, isa).slice(2).padEnd(8)}  ` : '';
    rows.push([
      addressText(address, symbols),
      opcode + assemblyAt(subject, target, address, isa, it),
      isCurrent,
    ]);
    if (isa === 't32') it = itAfter(it, target);
    address = BigInt.asUintN(
      64,
      address + BigInt(typeof target === 'number' ? instructionLength(isa, target) : 4),
    );
  }
  session.examined = address;
  const width = Math.max(...rows.map(([place]) => place.length));
  return rows.map(([place, assembly, isCurrent]) => codeLine(place.padEnd(width), assembly, isCurrent));
}

function stringLines(session: Session, read: Reader, first: bigint, count: number): Line[] {
  session.examined = first;
  return Array.from({ length: count }, () => {
    const start = session.examined!;
    const codes: number[] = [];
    while (codes.at(-1) !== 0 && codes.length < LONGEST_STRING)
      codes.push(Number(read(start + BigInt(codes.length), 1)));
    session.examined = start + BigInt(codes.length);
    const text = codes.filter(Boolean).map(characterText).join('');
    return [[`${hex(start)}  `, 'faint'], `"${text}"${codes.at(-1) === 0 ? '' : '...'}`];
  });
}

export function examine(session: Session, argument: string, isPhysical = false): Line[] {
  const { subject, moment, frame } = session;
  const [, given, letters = '', text, trailing] =
    /^(?:\/(\d*)(\S*)\s*)?(.*?)(?:(?:\s*,\s*|(?<=[\w\])>])\s+)(\d+))?$/.exec(argument)!;
  if ([...letters].some((letter) => !`${FORMAT_LETTERS}isbhwg`.includes(letter)))
    throw refusal(`there is no format /${letters}`, 'for example x/32xb, x/8dh, x/2fg, x/4i or x/s');
  const format = letters.match(/[dutfcais]/)?.[0];
  const usualUnit =
    format === 'f' || (format === 'a' && moment.state.isa === 'a64') ? 'g' : format === 'a' ? 'w' : 'b';
  const unit = UNITS.get(letters.match(/[bhwg]/)?.[0] ?? usualUnit)!;
  const count = Number(given || trailing || (format === 'i' || format === 's' ? 1 : 16 / unit));
  if (unit * count > BYTES_EXAMINED) throw refusal(`x shows at most ${BYTES_EXAMINED} bytes at once`);
  const start =
    (text === '' ? session.examined : undefined) ??
    addressOf(subject, needed(text, 'an address', 'x/32 0x1000'), moment, frame);
  const read = memoryReader(subject, moment.state, isPhysical);
  if (format === 'i') return instructionLines(session, read, start, Math.min(count, MOST_INSTRUCTIONS));
  if (format === 's') return stringLines(session, read, start, Math.min(count, LONGEST_STRING));
  session.examined = BigInt.asUintN(64, start + BigInt(unit * count));
  const perRow = (format === 't' ? Math.max(4, unit) : format && unit === 1 ? 8 : 16) / unit;
  return Array.from({ length: Math.ceil(count / perRow) }, (_, row) => {
    const address = BigInt.asUintN(64, start + BigInt(row * perRow * unit));
    const cells = Array.from({ length: Math.min(perRow, count - row * perRow) }, (_, i) => {
      const bits = fromInt(8 * unit, read(address + BigInt(i * unit), unit));
      return format ? inFormat(session, bits, format) : valueText(bits).slice(2);
    });
    return [[`${hex(address)}  `, 'faint'], cells.join(' ')];
  });
}

function disassemble(session: Session, argument: string): Line[] {
  const { subject, moment, frame, course } = session;
  const [, raw, from, isLength, to] = /^(\/r\b)?\s*(.*?)(?:\s*,\s*(\+)?(.+))?$/.exec(argument)!;
  const address = from === '' ? subject.start.pc : addressOf(subject, from, moment, frame);
  const read = memoryReader(subject, moment.state);
  const show = (first: bigint, count: number, end?: bigint): Line[] =>
    instructionLines(session, read, first, count, end, raw !== undefined);
  if (to !== undefined)
    return show(
      address,
      MOST_INSTRUCTIONS,
      addressOf(subject, to, moment, frame) + (isLength ? address : 0n),
    );
  const symbol = subject.symbols.at(address);
  if (symbol && symbol.size > 0n && address - symbol.address < 2 * MOST_INSTRUCTIONS)
    return show(symbol.address, MOST_INSTRUCTIONS, symbol.address + symbol.size);
  const range = course?.guest.ranges?.find(({ start, end }) => address >= start && address < end);
  if (range && range.end - range.start <= 16 * USUAL_INSTRUCTIONS)
    return show(range.start, MOST_INSTRUCTIONS, range.end);
  return show(address, from === '' && !course ? 1 : USUAL_INSTRUCTIONS, range?.end);
}

export const EXAMINING: Command[] = [
  {
    names: ['x'],
    usage: '[/NFU] ADDRESS',
    summary: 'show memory, as in x/32 0x1000, x/4xw addr or x/3i $pc',
    more: 'N is a count of units. F is a format of print, or i for instructions or s for strings. U is b, h, w or g for 1, 2, 4 or 8 bytes.',
    repeats: 'bare',
    run: examine,
  },
  {
    names: ['xp'],
    usage: '[/NFU] ADDRESS',
    summary: 'the same, at a physical address',
    repeats: 'bare',
    run: (session, argument) => examine(session, argument, true),
  },
  {
    names: ['disassemble', 'disas'],
    usage: '[/r] [ADDRESS]',
    summary: 'show the instructions of this function, or of another',
    more: 'disassemble START,END and disassemble START,+LENGTH show a range. /r adds the opcodes.',
    run: disassemble,
  },
];
