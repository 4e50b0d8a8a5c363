/** A whole run for a person: its first instructions one by one, then its total effect. */
import { hex } from '../cases/state-json.js';
import type { Code } from '../code/code.js';
import { FLOW_READERS } from '../code/flow.js';
import { instructionsOf } from '../code/image.js';
import { DETAILED_STEPS, runRoutine, type RoutineResult } from '../code/run/routine.js';
import type { RoutineStep } from '../code/run/step.js';
import type { Machine } from '../machine/machine.js';
import { addressWidth } from '../runtime/isa.js';
import type { ByteRun } from '../runtime/memory.js';
import { findRegister } from '../runtime/registers.js';
import { colors, note, print, reportError } from './output.js';
import { plural } from './phrases.js';
import { withCount } from './progress.js';
import { DUMP_ROWS_SHOWN, printChanges, printDump, printStep, valueColumns } from './run-report.js';

/** A loop's later rounds are left out of the report. */
const STEPS_SHOWN = 32;
const LONGEST_SHOWN_WHOLE = 1000;

/** Code that is short enough to have been typed is shown whole. */
function stepsShown({ image }: Code): number {
  const size = image.ranges.reduce((sum, { start, end }) => sum + end - start, 0n);
  return size > 4 * LONGEST_SHOWN_WHOLE
    ? STEPS_SHOWN
    : Math.max(STEPS_SHOWN, [...instructionsOf(image)].length);
}

function printStored(stored: readonly ByteRun[], isExact: boolean): void {
  const total = stored.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (total === 0) return;
  print(
    `${isExact ? 'stored' : 'stored, leaving out late stores that changed nothing'}: ${plural(total, 'byte')}`,
    colors.bold,
  );
  const shown: Parameters<typeof printDump>[0][number][] = [];
  for (const { address, bytes } of stored)
    bytes
      .subarray(0, 16 * DUMP_ROWS_SHOWN - shown.length)
      .forEach((value, i) => shown.push({ address: address + BigInt(i), size: 1, value }));
  printDump(shown);
  if (shown.length < total) print(`  ... ${plural(total - shown.length, 'more byte')}; --json has them all`);
}

function printTotal(
  { start }: Code,
  { ending, end, instructions, stored, unknown, unpredictable }: RoutineResult,
): void {
  print(`\nin all, after ${plural(instructions, 'instruction')}`, colors.bold);
  printChanges(start, end, { elementSize: 8, columns: valueColumns() });
  printStored(stored, instructions <= DETAILED_STEPS);
  if (unknown.length > 0)
    print(`UNKNOWN, and shown as if zero: some or all of ${unknown.join(', ')}`, colors.yellow);
  for (const text of unpredictable) print(`unpredictable: ${text}`, colors.yellow);
  const { result } = FLOW_READERS[end.isa];
  const value = findRegister(result, end.isa)!.get(end);
  if (ending.kind === 'return')
    print(
      `returned, with ${result} = ${hex(value)} (${BigInt.asIntN(addressWidth(end.isa), value)})`,
      colors.bold,
    );
  if (ending.kind === 'loop') print(`ended at a branch to itself, at ${hex(end.pc)}`, colors.bold);
}

/** Runs the code, and prints as it goes. */
export function printRoutine(machine: Machine, code: Code): RoutineResult {
  const shown = stepsShown(code);
  const step = (each: RoutineStep, index: number): void => {
    if (index === shown && each.execution.outcome === 'ok')
      print(`\n... the steps after the first ${shown} are left out; --json has the first ${DETAILED_STEPS}`);
    if (index >= shown && each.execution.outcome === 'ok') return;
    const { pc } = each.before;
    const symbol = code.symbols.describe(pc);
    if (index > 0) print('');
    if (
      symbol ||
      (code.lone === undefined && code.image.isPlaced) ||
      (each.target === undefined && index > 0)
    )
      print(`${hex(pc)}${symbol ? ` <${symbol}>` : ''}:`, colors.dim);
    printStep(machine, each, index > 0);
  };
  const result = withCount('instructions', (progress) => runRoutine(machine, code, { step, progress }));
  const { ending, instructions, notes } = result;
  const stop = ending.kind === 'outcome' ? ending.execution : undefined;
  if (instructions > (stop ? 0 : 1)) printTotal(code, result);
  notes.forEach(note);
  if (stop?.cause && (stop.outcome === 'unsupported' || stop.outcome === 'error')) reportError(stop.cause);
  return result;
}
