/** The options of `prctl` that only AArch64 has. */
import { failWith } from '../../host/guest/world.js';
import { VECTOR_LENGTHS } from '../../runtime/state.js';
import { controlProcess } from '../calls/identity.js';
import type { Kernel } from '../kernel.js';
import { controlProtection, PROTECTION_OPTIONS } from './protection.js';
import { get, leaveStreamingMode, P_NAMES, set, switchZaOff, Z_NAMES } from './registers.js';

const PR = { SVE_SET_VL: 50, SVE_GET_VL: 51, SME_SET_VL: 63, SME_GET_VL: 64 };
const VL = { LENGTH: 0xffff, INHERIT: 1 << 17, ON_EXEC: 1 << 18 };
const LONGEST_REQUEST = 8192;

const FEATURE_OF = { vl: 'FEAT_SVE', svl: 'FEAT_SME' };
const OPTION_OF = { vl: PR.SVE_SET_VL, svl: PR.SME_SET_VL };

function vectorLength({ machine, state, task }: Kernel, which: 'vl' | 'svl'): number {
  if (!machine.hasFeature(FEATURE_OF[which])) failWith('EINVAL');
  return state[which] / 8 + (task.controls.get(OPTION_OF[which]) ?? 0);
}

/** Takes the longest length that the processor has, up to the one asked for. */
function setVectorLength(kernel: Kernel, which: 'vl' | 'svl', request: number): number {
  const { machine, state, task } = kernel;
  const bytes = request & VL.LENGTH;
  const isValid =
    bytes >= 16 &&
    bytes % 16 === 0 &&
    bytes <= LONGEST_REQUEST &&
    request === bytes + (request & (VL.INHERIT | VL.ON_EXEC));
  if (!isValid || !machine.hasFeature(FEATURE_OF[which])) failWith('EINVAL');
  const longest = Math.min(8 * bytes, (which === 'vl' && machine.profile.vectorLength) || Infinity);
  const length = VECTOR_LENGTHS.findLast((each) => each <= longest)!;
  task.controls.set(OPTION_OF[which], request & VL.INHERIT);
  if (!(request & VL.ON_EXEC) && length !== state[which]) {
    leaveStreamingMode(state);
    if (which === 'svl') switchZaOff(state);
    state[which] = length;
    for (const name of Z_NAMES) set(state, name, BigInt.asUintN(128, get(state, name)));
    for (const name of P_NAMES) set(state, name, 0);
  }
  return length / 8 + (request & VL.INHERIT);
}

export function prctl(kernel: Kernel, option: number, argument: number, ...rest: number[]): number | void {
  if (Object.values(PROTECTION_OPTIONS).includes(option))
    return controlProtection(kernel, option, [argument, ...rest]);
  switch (option) {
    case PR.SVE_SET_VL:
      return setVectorLength(kernel, 'vl', argument);
    case PR.SVE_GET_VL:
      return vectorLength(kernel, 'vl');
    case PR.SME_SET_VL:
      return setVectorLength(kernel, 'svl', argument);
    case PR.SME_GET_VL:
      return vectorLength(kernel, 'svl');
    default:
      return controlProcess(kernel, option, argument);
  }
}
