/** The signal that Linux makes of each exception. */
import type { Execution } from '../../machine/execution.js';
import { classOf, type TakenException } from '../../machine/system/syndrome.js';
import type { Kernel } from '../kernel.js';
import { actionOf, SIG } from '../signals.js';
import type { SignalInfo } from '../task.js';

const CODE = {
  ILL_ILLOPC: 1,
  ILL_ILLOPN: 2,
  TRAP_BRKPT: 1,
  BUS_ADRALN: 1,
  SEGV_MTESERR: 9,
  SEGV_CPERR: 10,
  FPE_FLTUNK: 14,
};
const CLASS = {
  BRANCH_TARGET: 0x0d,
  AUTHENTICATION: 0x1c,
  DATA_ABORT: 0x24,
  SP_ALIGNMENT: 0x26,
  FLOATING_POINT: 0x2c,
};
const TAG_CHECK = 0x11n;
const SA_EXPOSE_TAGBITS = 0x800;
/** For the syndrome's bits from 0: invalid, division by zero, overflow, underflow and inexact. */
const FLOATING_POINT_CODES = [7, 3, 4, 5, 6];

function abortSignal({ task }: Kernel, { esr, far = 0n }: TakenException): SignalInfo {
  const [signal, code] =
    (esr & 0x3fn) === TAG_CHECK ? [SIG.SEGV, CODE.SEGV_MTESERR] : [SIG.BUS, CODE.BUS_ADRALN];
  const address = actionOf(task, signal).flags & SA_EXPOSE_TAGBITS ? far : BigInt.asUintN(56, far);
  return { signal, code, address, syndrome: esr };
}

/** For the classes that the outcome alone does not tell apart. Only `linux` gives a syndrome. */
function bySyndrome(kernel: Kernel, exception: TakenException): SignalInfo | undefined {
  const { state, abi } = kernel;
  const address = state.pc;
  switch (classOf(exception.esr)) {
    case CLASS.DATA_ABORT:
      return abortSignal(kernel, exception);
    case CLASS.BRANCH_TARGET:
      return { signal: SIG.ILL, code: CODE.ILL_ILLOPC, address };
    case CLASS.AUTHENTICATION:
      return { signal: SIG.ILL, code: CODE.ILL_ILLOPN, address };
    case CLASS.SP_ALIGNMENT:
      return { signal: SIG.BUS, code: CODE.BUS_ADRALN, address: BigInt(abi.stackPointer(state)) };
    case CLASS.FLOATING_POINT: {
      const code = FLOATING_POINT_CODES.find((_, bit) => (exception.esr >> BigInt(bit)) & 1n);
      return { signal: SIG.FPE, code: code ?? CODE.FPE_FLTUNK, address };
    }
  }
}

export function exception(kernel: Kernel, execution: Execution): 'call' | SignalInfo {
  const { outcome, instruction } = execution;
  const address = kernel.state.pc;
  const special = execution.exception && bySyndrome(kernel, execution.exception);
  if (special) return special;
  if (outcome === 'trap' && instruction?.page.title === 'SVC') return 'call';
  if (outcome === 'trap' && instruction?.page.title === 'BRK')
    return { signal: SIG.TRAP, code: CODE.TRAP_BRKPT, address };
  if (outcome === 'trap' && instruction?.page.title.startsWith('GCSST'))
    return { signal: SIG.SEGV, code: CODE.SEGV_CPERR, address };
  if (outcome === 'fault') return { signal: SIG.BUS, code: CODE.BUS_ADRALN, address };
  return { signal: SIG.ILL, code: CODE.ILL_ILLOPC, address };
}
