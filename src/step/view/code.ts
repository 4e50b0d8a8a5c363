/** Instructions at their addresses. */
import { hex } from '../../cases/state-json.js';
import { disassemble, disassembleAt, type Disassembly } from '../../code/disassemble.js';
import type { Symbols } from '../../code/symbols.js';
import type { Target } from '../../machine/machine.js';
import type { Isa } from '../../runtime/isa.js';
import type { Subject } from '../engine/subject.js';
import type { Line, Piece } from './text.js';

/** Such as `0x400710 <main+0x1c>`. */
export function addressText(address: bigint, symbols: Symbols): string {
  const symbol = symbols.describe(address);
  return symbol ? `${hex(address)} <${symbol}>` : hex(address);
}

function withSymbol({ text, target }: Disassembly, symbols: Symbols): string {
  const symbol = target === undefined ? undefined : symbols.describe(target);
  return symbol ? `${text} <${symbol}>` : text;
}

/** The subject's own instruction. */
export function assemblyOf({ machine, target, start, instruction, symbols, turn }: Subject): string {
  if (typeof target !== 'number') return target?.instruction.encoding.name ?? '(cannot be fetched)';
  return withSymbol(disassembleAt(machine.spec, target, start, turn ? undefined : instruction), symbols);
}

export function assemblyAt(
  { machine, symbols }: Subject,
  target: Target,
  address: bigint,
  isa: Isa,
  it: number,
): string {
  if (typeof target !== 'number') return target.instruction.encoding.name;
  return withSymbol(disassemble(machine.spec.for(isa), target, { address, it }), symbols);
}

export function codeLine(place: string, assembly: string, isCurrent: boolean): Line {
  const mark: Piece = isCurrent ? ['=>', 'current'] : '  ';
  return [mark, [` ${place}  `, 'faint'], isCurrent ? [assembly, 'heading'] : assembly];
}

/** The subject's instruction, and its number in the run. */
export function turnLine(subject: Subject, time: number, isCurrent = true): Line {
  const place = addressText(subject.start.pc, subject.symbols);
  return [...codeLine(place, assemblyOf(subject), isCurrent), [`  (instruction ${time})`, 'faint']];
}
