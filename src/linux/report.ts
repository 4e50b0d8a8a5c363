/** How a process's end is told. */
import { disassembleAt } from '../code/disassemble.js';
import { fromGuestText } from '../host/guest/world.js';
import { formatOpcode, type Execution } from '../machine/execution.js';
import { excerpt, printable } from '../parser/diagnostic.js';
import { opcodeAt } from '../runtime/isa.js';
import type { Ending, LinuxProcess } from './process.js';
import { signalName } from './signals.js';

/** The status of a run that the emulator could not start or finish. */
export const CANNOT_RUN = 125;

export function exitStatusOf(ending: Ending): number {
  return ending.kind === 'exit'
    ? ending.status
    : ending.kind === 'signal'
      ? 128 + ending.info.signal
      : CANNOT_RUN;
}

/** Such as `0x400710 <main+0x1c> in /tmp/a.out`. */
export function describeAddress({ symbols, user }: LinuxProcess, address: bigint): string {
  const region = user.space.regionAt(Number(address));
  const symbol = region && symbols.describe(address);
  return `0x${address.toString(16)}${symbol ? ` <${symbol}>` : ''}${region?.name ? ` in ${fromGuestText(region.name)}` : ''}`;
}

function instructionLines(guest: LinuxProcess, execution: Execution | undefined): string[] {
  const { state, machine } = guest;
  const { pc, isa, memory } = state;
  const place = `  at ${describeAddress(guest, pc)}`;
  if (!execution || (!execution.instruction && execution.outcome === 'fault')) return [place];
  const opcode = opcodeAt(isa, (offset, size) => Number(memory.read(pc + BigInt(offset), size)));
  const { instruction } = execution;
  const text = instruction
    ? `  ${disassembleAt(machine.spec, opcode, state, instruction).text}  (${instruction.encoding.name})`
    : '';
  return [place, `  ${formatOpcode(opcode, isa)}${text}`];
}

function callerLines(guest: LinuxProcess): string[] {
  const { symbols, state, abi } = guest;
  // The link register often still points to a call that this same function made.
  const hasReturned = (address: bigint, i: number): boolean =>
    i === 0 && symbols.at(address) === symbols.at(state.pc) && symbols.at(address) !== undefined;
  return (abi.callers?.(guest) ?? [])
    .filter((address, i) => !hasReturned(address, i))
    .map((address) => printable(`  called from ${describeAddress(guest, address)}`));
}

/** What to tell the user, line by line. A program that exits has said all there is. */
export function describeEnding(guest: LinuxProcess, ending: Ending): string[] {
  if (ending.kind === 'exit') return [];
  const where = instructionLines(guest, ending.execution).map(printable);
  if (ending.kind === 'stuck')
    return ending.error
      .report()
      .split('\n')
      .toSpliced(1, 0, ...where);
  const cause = ending.execution?.cause;
  const why = cause?.message.replace(/^(trap|fault): /, '');
  // The line of the page says more than the line of the library that it called.
  const site = cause?.details.calls?.at(-1)?.site ?? cause?.details.site;
  const heading = `the program was ended by ${signalName(ending.info.signal)}${why ? `: ${why}` : ''}`;
  return [printable(heading), ...where, ...(site ? excerpt(site) : []), ...callerLines(guest)];
}
