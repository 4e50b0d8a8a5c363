/** The frame that a signal's handler runs on: a `siginfo_t`, a `ucontext_t`, and a frame record for unwinders. */
import { failWith, SystemError } from '../../host/guest/world.js';
import type { State } from '../../runtime/state.js';
import { setSignalStack } from '../calls/signals.js';
import type { Kernel, SignalContext } from '../kernel.js';
import { forceSignal, packSignalInfo, SA, setBlocked, SI, SIG } from '../signals.js';
import { recordArea, restoreRecords, savedRecords } from './frame-records.js';
import {
  branchType,
  get,
  leaveStreamingMode,
  set,
  setBranchType,
  switchZaOff,
  X_NAMES,
} from './registers.js';

/** Offsets in the frame. */
const AT = {
  context: 128,
  stack: 144,
  mask: 168,
  faultAddress: 304,
  registers: 312,
  pstate: 576,
  records: 592,
};
const SAVED = [...X_NAMES, 'sp', 'pc'];
/** Where a saved PSTATE has its fields. */
const PSTATE_FIELDS = Object.entries({ nzcv: 28n, tco: 25n, dit: 24n, ssbs: 12n });
const BTYPE_OF_CALL = 2;

function savedPstate(state: State): bigint {
  return PSTATE_FIELDS.reduce(
    (bits, [name, at]) => bits | (get(state, name) << at),
    BigInt(branchType(state) << 10),
  );
}

export function enterHandler(kernel: Kernel, { info, action, blocked, stack, top }: SignalContext): void {
  const { state, user, task, machine } = kernel;
  const records = savedRecords(kernel, info.syndrome);
  const link = Math.floor((top - 16) / 16) * 16;
  const frame = link - AT.records - recordArea(records, 0).length;
  user.write(frame, new Uint8Array(AT.records));
  user.write(frame, packSignalInfo(kernel, info));
  user.put(frame + AT.stack, [stack.base, stack.flags, stack.size, blocked]);
  const faultAddress = info.syndrome === undefined ? 0 : (info.address ?? 0);
  user.put(frame + AT.faultAddress, [
    faultAddress,
    ...SAVED.map((name) => get(state, name)),
    savedPstate(state),
  ]);
  user.write(frame + AT.records, recordArea(records, frame + AT.records));
  user.put(link, [get(state, 'x29'), get(state, 'x30')]);

  const x30 = action.flags & SA.RESTORER ? action.restorer : task.trampoline;
  const registers = {
    x0: info.signal,
    x1: frame,
    x2: frame + AT.context,
    x29: link,
    x30,
    sp: frame,
    pc: action.handler,
    tco: 0,
  };
  for (const [name, value] of Object.entries(registers)) set(state, name, value);
  setBranchType(state, machine.hasFeature('FEAT_BTI') ? BTYPE_OF_CALL : 0);
  leaveStreamingMode(state);
  switchZaOff(state);
}

function restoreFrame(kernel: Kernel, frame: number): void {
  const { state, user, task } = kernel;
  if (frame % 16 !== 0) failWith('EINVAL');
  setBlocked(task, user.unsigned(frame + AT.mask));
  SAVED.forEach((name, i) => set(state, name, user.unsigned(frame + AT.registers + 8 * i)));
  const pstate = user.unsigned(frame + AT.pstate);
  for (const [name, at] of PSTATE_FIELDS) set(state, name, pstate >> at);
  setBranchType(state, Number((pstate >> 10n) & 3n));
  restoreRecords(kernel, frame + AT.records);
  try {
    setSignalStack(kernel, frame + AT.stack);
  } catch (error) {
    // The alternate stack cannot change while it is in use.
    if (!(error instanceof SystemError)) throw error;
  }
}

/** `rt_sigreturn`. */
export function leaveHandler(kernel: Kernel): null {
  try {
    restoreFrame(kernel, kernel.abi.stackPointer(kernel.state));
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    forceSignal(kernel.task, { signal: SIG.SEGV, code: SI.KERNEL });
  }
  return null;
}
