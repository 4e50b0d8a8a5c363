import { describeType } from '../typing/types.js';
import { evaluate, formatValue } from '../scripting/evaluate.js';
import { caveatsOf } from '../machine/caveats.js';
import { AslError } from '../parser/diagnostic.js';
import type { Dialect } from '../parser/source.js';
import { Bits } from '../runtime/bits.js';
import type { MachineFlags, StateFlags } from './options.js';
import { note, print, printJson } from './output.js';
import { openMachine, openState } from './session.js';

/** An expression may begin with a minus sign, so unknown options arrive here among its words. */
export async function evalCommand(
  words: string[],
  flags: MachineFlags & StateFlags & { dialect?: Dialect; json?: boolean },
): Promise<void> {
  const stray = words.find((word) => /^--[a-z]/.test(word));
  if (stray) throw new AslError('input', `unknown option '${stray}'`);
  const machine = await openMachine(flags, {}, {}, words);
  const state = openState(flags, machine.origin);
  const { type, value } = evaluate(machine, state, words.join(' '), flags.dialect);
  caveatsOf(machine.execution, state, state).forEach(note);
  const text = formatValue(value, type);
  if (flags.json)
    printJson({ type: value instanceof Bits ? `bits(${value.width})` : describeType(type), value: text });
  else print(text);
}
