/** A run as `asl run --json` prints it. */
import { resultOf, type RunResult } from '../../cases/cases.js';
import { fieldsOfTarget } from '../../cases/element-size.js';
import { hex } from '../../cases/state-json.js';
import { bytesToHex } from '../../host/bytes.js';
import { caveatsOf } from '../../machine/caveats.js';
import { formatOpcode } from '../../machine/execution.js';
import type { Machine } from '../../machine/machine.js';
import type { Code } from '../code.js';
import { disassembleAt } from '../disassemble.js';
import { lastExecution, type RoutineResult } from './routine.js';
import type { RoutineStep } from './step.js';

export type CodeResult = RunResult & {
  /** How many instructions ended `ok`. */
  readonly instructions: number;
  /** With `ok`: PC left the code, or did so inside a call (`strayed`); the code returned; or it branched to itself. */
  readonly end?: 'left' | 'strayed' | 'return' | 'loop';
  /** The bytes that were stored, changed or not, by address. */
  readonly stored: Record<string, string>;
  /** The registers, and `mem`, whose final values hang on something UNKNOWN. */
  readonly unknown: string[];
  /** The unpredictable choices that were taken, and the MOVPRFX rules that were broken. Absent if there are none. */
  readonly unpredictable?: string[];
  readonly notes?: string[];
};

/** Throws for a run that reached the limit of instructions. */
export function runResultOf(code: Code, result: RoutineResult): CodeResult {
  const { ending, last, instructions, stored, unknown, unpredictable } = result;
  const notes = [...code.notes, ...result.notes];
  return {
    ...resultOf(lastExecution(result), code.start, last),
    instructions,
    ...(ending.kind !== 'outcome' && ending.kind !== 'limit' && { end: ending.kind }),
    stored: Object.fromEntries(stored.map(({ address, bytes }) => [hex(address), bytesToHex(bytes)])),
    unknown,
    ...(unpredictable.length > 0 && { unpredictable }),
    ...(notes.length > 0 && { notes }),
  };
}

export function stepJson(
  machine: Machine,
  { target, before, after, execution, unknown, unpredictable }: RoutineStep,
): object {
  const { instruction, accesses, choices, cause } = execution;
  const notes = caveatsOf(execution, before, after);
  const fields = instruction && target !== undefined ? [...fieldsOfTarget(instruction, target)] : [];
  const shown =
    instruction && typeof target === 'number'
      ? disassembleAt(machine.spec, target, before, instruction)
      : undefined;
  return {
    pc: hex(before.pc),
    opcode: typeof target === 'number' ? formatOpcode(target, before.isa) : undefined,
    encoding: instruction?.encoding.name,
    assembly: shown?.derived ? shown.text : undefined,
    alias: shown?.alias?.encoding.name,
    fields: Object.fromEntries(fields.map(([name, { value }]) => [name, value])),
    ...resultOf(execution, before, after),
    message: cause?.summary(),
    accesses: accesses.map((access) => ({
      ...access,
      address: hex(access.address),
      value: hex(access.value),
    })),
    choices,
    unknown,
    unpredictable,
    syndrome:
      execution.exception &&
      Object.fromEntries(execution.exception.fields().map(({ name, value }) => [name, hex(value)])),
    notes: notes.length > 0 ? notes : undefined,
  };
}
