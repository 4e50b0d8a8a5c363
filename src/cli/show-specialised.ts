import { disassemble } from '../code/disassemble.js';
import { printSpecialised } from '../jit/public.js';
import { formatOpcode } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import type { State } from '../runtime/state.js';
import { print, printJson } from './output.js';

/** `state` gives the vector length, the modes and the control registers, which are all taken as known. */
export function showSpecialised(
  machine: Machine,
  state: State,
  opcode: number | undefined,
  json = false,
): void {
  if (opcode === undefined) {
    throw new AslError('input', '--specialised needs one opcode, and this is a name', {
      advice: "give it in digits, such as 0x8b020020, or as assembly, such as 'add x0, x1, x2'",
    });
  }
  const { instruction, cause } = machine.execute(state.clone(), opcode);
  if (!instruction && cause?.kind === 'unsupported') throw cause;
  const result = printSpecialised(machine.for(state.isa), state, opcode);
  if ('obstacle' in result) {
    throw new AslError(
      'unsupported',
      `this instruction cannot be specialised, as its text has ${result.obstacle.reason}`,
      {
        site: result.obstacle.site,
        advice: "'asl step' and 'asl trace' can follow it",
      },
    );
  }
  const assembly = disassemble(machine.spec.for(state.isa), opcode).text;
  if (json)
    return printJson({
      assembly,
      encoding: instruction?.encoding.name,
      specialised: result.lines.join('\n'),
    });
  print(
    [
      `// ${formatOpcode(opcode, state.isa)}  ${assembly}`,
      ...(result.lines.length > 0 ? result.lines : ['pass;']),
    ].join('\n'),
  );
}
