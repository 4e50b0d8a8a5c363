/** The frame that a signal's handler runs on: a `siginfo_t` if the handler asked for one, then a `ucontext_t`. */
import { failWith, SystemError } from '../../host/guest/world.js';
import { setSignalStack } from '../calls/signals.js';
import type { Kernel, SignalContext } from '../kernel.js';
import { forceSignal, packSignalInfo, SA, setBlocked, SI, SIG } from '../signals.js';
import { branchTo, cpsr, D_NAMES, get, R_NAMES, set, setCpsr } from './registers.js';

const INFO_SIZE = 128;
/** Offsets in the `ucontext_t`. After it is room for the code that returns. */
const AT = { stack: 8, trap: 20, registers: 32, cpsr: 96, mask: 104, vfp: 232, d: 240, fpscr: 496, end: 760 };
const VFP = { magic: 0x5646_5001, size: 288, enabled: 0x4000_0000 };
const PLAIN_FRAME_FLAGS = 0x5ac3_c35a;
const PAGE_FAULT_TRAP = 14;
const FPSCR = { writable: 0xffff_009fn, lengthAndStride: 0x0037_0000n };

/** `sigreturn` at 0 and `rt_sigreturn` at 8, each as mov r7, #NUMBER; svc #0. */
export const TRAMPOLINE_WORDS = [0xe3a0_7077, 0xef00_0000, 0xe3a0_70ad, 0xef00_0000];

/** The fault status register has the bit for a write in another place than the syndrome has. */
function faultStatus(syndrome: bigint): bigint {
  return (syndrome & 0x3fn) | ((syndrome & 0x40n) << 5n);
}

export function enterHandler(kernel: Kernel, { info, action, blocked, stack, top }: SignalContext): void {
  const { state, user, task } = kernel;
  const hasInfo = (action.flags & SA.SIGINFO) !== 0;
  const context = Math.floor((top - AT.end) / 8) * 8;
  const frame = hasInfo ? context - INFO_SIZE : context;
  const { syndrome, address = 0 } = info;
  user.write(context, new Uint8Array(AT.end));
  if (hasInfo) user.write(frame, packSignalInfo(kernel, info));
  user.put(context, hasInfo ? [0, 0, stack.base, stack.flags, stack.size] : [PLAIN_FRAME_FLAGS]);
  user.put(context + AT.trap, [
    ...(syndrome === undefined ? [0, 0] : [PAGE_FAULT_TRAP, faultStatus(syndrome)]),
    blocked,
    ...R_NAMES.map((name) => get(state, name)),
    cpsr(state),
    syndrome === undefined ? 0 : address,
  ]);
  user.put(context + AT.mask, [blocked], 8);
  user.put(context + AT.vfp, [VFP.magic, VFP.size]);
  user.put(
    context + AT.d,
    D_NAMES.map((name) => get(state, name)),
    8,
  );
  user.put(context + AT.fpscr, [get(state, 'fpscr'), 0, VFP.enabled]);

  const r14 = action.flags & SA.RESTORER ? action.restorer : task.trampoline + (hasInfo ? 8 : 0);
  const fpscr = get(state, 'fpscr') & ~FPSCR.lengthAndStride;
  const registers = { r0: info.signal, r13: frame, r14, nzcv: 0, q: 0, it: 0, e: 0, fpscr };
  for (const [name, value] of Object.entries({ ...registers, ...(hasInfo && { r1: frame, r2: context }) }))
    set(state, name, value);
  branchTo(state, action.handler);
}

function restoreFrame(kernel: Kernel, context: number): void {
  const { state, user, task } = kernel;
  if (context % 8 !== 0 || Number(user.unsigned(context + AT.vfp)) !== VFP.magic) failWith('EINVAL');
  setBlocked(task, user.unsigned(context + AT.mask, 8));
  R_NAMES.forEach((name, i) => set(state, name, user.unsigned(context + AT.registers + 4 * i)));
  setCpsr(state, user.unsigned(context + AT.cpsr));
  set(state, 'pc', state.pc & (state.isa === 't32' ? ~1n : ~3n));
  D_NAMES.forEach((name, i) => set(state, name, user.unsigned(context + AT.d + 8 * i, 8)));
  set(state, 'fpscr', user.unsigned(context + AT.fpscr) & FPSCR.writable);
}

/** `rt_sigreturn` if the frame has a `siginfo_t`, else `sigreturn`. */
export function leaveHandler(kernel: Kernel, hasInfo: boolean): null {
  const context = kernel.abi.stackPointer(kernel.state) + (hasInfo ? INFO_SIZE : 0);
  let isRestored = false;
  try {
    restoreFrame(kernel, context);
    isRestored = true;
    if (hasInfo) setSignalStack(kernel, context + AT.stack);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    // The alternate stack cannot change while it is in use, and that is no fault.
    if (!isRestored) forceSignal(kernel.task, { signal: SIG.SEGV, code: SI.KERNEL });
  }
  return null;
}
