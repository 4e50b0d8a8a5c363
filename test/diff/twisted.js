/** Models that are the spec itself, but for a planted fault. */
import { resultOf } from '../../src/cases/cases.js';
import { stateFromJson } from '../../src/cases/state-json.js';
import { Machine } from '../../src/machine/machine.js';
import { findRegister } from '../../src/runtime/registers.js';

/** `twist` gets the fields Rd, Rn and Rm, the state `before` and `after`, and `flip` to spoil a register. It may give a result. */
export function twistedModel(spec, twist, options) {
  const machine = new Machine(spec, options);
  return ({ opcode, state }) => {
    const word = Number(opcode);
    const before = stateFromJson(state);
    const after = before.clone();
    const execution = machine.execute(after, word);
    const flip = (name, bits = 1n) => findRegister(name).set(after, findRegister(name).get(after) ^ bits);
    const [Rd, Rn, Rm] = [0, 5, 16].map((low) => (word >> low) & 31);
    const result =
      execution.outcome === 'ok' && twist({ Rd, Rn, Rm, word, state, before, after, flip, execution });
    return result?.outcome ? result : resultOf(execution, before, after);
  };
}
