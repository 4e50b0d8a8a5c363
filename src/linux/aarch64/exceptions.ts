/** The signal that Linux makes of each exception. */
import type { Execution } from '../../machine/execution.js';
import type { Kernel } from '../kernel.js';
import { SIG } from '../signals.js';
import type { SignalInfo } from '../task.js';

const CODE = { ILL_ILLOPC: 1, TRAP_BRKPT: 1, BUS_ADRALN: 1 };

export function exception({ state }: Kernel, { outcome, instruction }: Execution): 'call' | SignalInfo {
  const address = state.pc;
  if (outcome === 'trap' && instruction?.page.title === 'SVC') return 'call';
  if (outcome === 'trap' && instruction?.page.title === 'BRK')
    return { signal: SIG.TRAP, code: CODE.TRAP_BRKPT, address };
  if (outcome === 'fault') return { signal: SIG.BUS, code: CODE.BUS_ADRALN, address };
  return { signal: SIG.ILL, code: CODE.ILL_ILLOPC, address };
}
