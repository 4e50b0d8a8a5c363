/** From a supervisor call to the function that answers it, and back. */
import { fromGuestText, SystemError } from '../../host/guest/world.js';
import { errorNumber } from '../errno.js';
import { RESTARTABLE } from '../files.js';
import { noteOnce, type Abi, type Kernel, type SystemCall, type SystemCalls } from '../kernel.js';
import { actionOf, nextPending, SA } from '../signals.js';
import { DESCRIPTOR_CALLS, pollingCalls } from './descriptors.js';
import { IDENTITY_CALLS } from './identity.js';
import { MEMORY_CALLS } from './memory.js';
import { fileTimeCalls, PATH_CALLS } from './paths.js';
import { SIGNAL_CALLS, signalWaitCalls } from './signals.js';
import { clockCalls, TIME_CALLS } from './time.js';
import { TRANSFER_CALLS } from './transfer.js';

/** The calls that take a `timespec`, of which a 32-bit ABI has two sizes. `size` is that of each half. */
export function timespecCalls(size: number): SystemCalls {
  return { ...clockCalls(size), ...pollingCalls(size), ...signalWaitCalls(size), ...fileTimeCalls(size) };
}

/** By name. */
export function commonCalls(wordSize: number): SystemCalls {
  return {
    ...{ ...TRANSFER_CALLS, ...DESCRIPTOR_CALLS, ...PATH_CALLS, ...MEMORY_CALLS },
    ...{ ...SIGNAL_CALLS, ...TIME_CALLS, ...IDENTITY_CALLS, ...timespecCalls(wordSize) },
  };
}

function argumentsOf(
  { signature }: SystemCall,
  registers: readonly bigint[],
  { wordSize }: Abi,
  untags: boolean,
): number[] {
  let next = 0;
  return [...signature].map((letter) => {
    if (letter === 'o' && wordSize === 4) {
      next += (next % 2) + 2;
      return Number(BigInt.asIntN(64, registers[next - 2] | (registers[next - 1] << 32n)));
    }
    const bits = letter === 'i' || letter === 'u' ? 32 : letter === 'p' && untags ? 56 : 8 * wordSize;
    return Number(('ilo'.includes(letter) ? BigInt.asIntN : BigInt.asUintN)(bits, registers[next++]));
  });
}

const MOST_NOTES = 20;
/** What a dynamic loader looks for as a matter of course. */
const LOADER_PROBE = /^\/etc\/ld\.so\.|^(\/usr)?\/lib(\/(?!locale\b).*)?$/;

/** Gives the errno. */
function explainRefusal(kernel: Kernel, { code, refusal }: SystemError): string {
  if (!refusal) return code;
  const { task } = kernel;
  if (refusal.reason === 'outside' && task.identity.hasSysroot && LOADER_PROBE.test(refusal.path))
    return 'ENOENT';
  const why = {
    outside: 'it is outside the folders that the program may use; allow a folder with --dir',
    'read-only': '--sysroot is read-only; allow a folder to be changed with --dir',
    special: 'devices, pipes and sockets of the host are not opened, even under --dir',
  };
  const isTooMany = task.noted.size >= MOST_NOTES;
  noteOnce(
    kernel,
    isTooMany
      ? 'more paths were refused; see --dir'
      : `refused ${fromGuestText(refusal.path)}: ${why[refusal.reason]}`,
  );
  return code;
}

function explainAbsence(name: string | undefined, number: number): string {
  const absent = `system call ${name ? `${name} (${number})` : number} is not provided, and returns ENOSYS`;
  if (/^(clone|v?fork|execve)/.test(name ?? ''))
    return `${absent}: a program runs as one thread of one process`;
  return name?.startsWith('socket') ? `${absent}: there is no network` : absent;
}

/** Undefined if the call is to be made again after a signal's handler. */
function failure(kernel: Kernel, error: SystemError): number | undefined {
  if (error.code !== RESTARTABLE) return -errorNumber(explainRefusal(kernel, error));
  const { task } = kernel;
  const { signal } = nextPending(task, ~task.blocked)!;
  return actionOf(task, signal).flags & SA.RESTART ? undefined : -errorNumber('EINTR');
}

export function answerCall(kernel: Kernel): void {
  const { abi } = kernel;
  const { number, args } = abi.enterCall(kernel);
  const name = abi.callNames.get(number);
  const call = name === undefined ? undefined : (abi.calls[name] as SystemCall | undefined);
  if (!call) {
    noteOnce(kernel, explainAbsence(name, number));
    return abi.leaveCall(kernel, -errorNumber('ENOSYS'));
  }
  try {
    const untags = name! in MEMORY_CALLS || (abi.takesTaggedPointers?.(kernel) ?? true);
    const result = call.run(kernel, ...argumentsOf(call, args, abi, untags));
    if (result !== null) abi.leaveCall(kernel, result ?? 0);
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    abi.leaveCall(kernel, failure(kernel, error));
  }
}
