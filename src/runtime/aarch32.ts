/** The primitives that AArch32 adds to the processor's. */
import { Bits, fromInt } from './bits.js';
import { fail, Failure } from './failure.js';
import { brief, type Int } from './integer.js';
import { primitives, type Primitive } from './primitive.js';
import type { Processor } from './processor.js';
import { AARCH32_PSTATE_REGISTERS, STORED_AARCH32_REGISTERS } from './registers.js';
import { SLOT } from './state.js';

/** EL, the mode and the interrupt masks. Bit 8 stands for every field that is zero in User mode. */
const FIXED_PSTATE = 0b1111_1111_0000;

export function aarch32Primitives(cpu: Processor): [string, Primitive][] {
  let held: bigint[] = [];
  return primitives(false, {
    'write PSTATE': ({ value }: Bits) => {
      const { state, watcher } = cpu;
      if ((state.pstate ^ (value as number)) & FIXED_PSTATE)
        throw new Failure('unsupported', 'a mode other than User is not modelled');
      const before = watcher && AARCH32_PSTATE_REGISTERS.map((register) => register.get(state));
      const isSame = state.pstate === value;
      state.pstate = value as number;
      if (!before) return;
      // A write that changes nothing is taken for one of the flags, to the values that they had.
      const changed = AARCH32_PSTATE_REGISTERS.filter((register, i) => register.get(state) !== before[i]);
      for (const register of isSame ? AARCH32_PSTATE_REGISTERS.slice(-1) : changed)
        watcher.register?.('write', register);
    },
    'hold V': () => void (held = cpu.state.values.slice(SLOT.z, SLOT.p)),
    'read held V': (n: Int) => {
      const value = held[n as number] ?? fail(`there is no held register D${brief(n)}`);
      cpu.watcher?.register?.('read', STORED_AARCH32_REGISTERS[SLOT.z + (n as number)]);
      return fromInt(64, value);
    },
    Unpredictable: () => {
      throw new Failure('unpredictable', '');
    },
  });
}
