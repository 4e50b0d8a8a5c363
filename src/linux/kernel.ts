/** What a system call has to work with, and what an architecture must supply to have processes. */
import type { Elf } from '../code/elf/reader.js';
import type { FileStatus, World } from '../host/guest/world.js';
import type { Execution } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import type { State } from '../runtime/state.js';
import type { SignalAction, SignalInfo, SignalStack, Task } from './task.js';
import type { UserMemory } from './user-memory.js';

export interface Kernel {
  readonly machine: Machine;
  readonly abi: Abi;
  readonly world: World;
  readonly state: State;
  readonly user: UserMemory;
  readonly task: Task;
  /** The contents of the ELF files that have been mapped, by path. */
  readonly elfFiles: Map<string, Elf>;
}

/** Tells the user, unless that has been said before. */
export function noteOnce({ task, world }: Kernel, text: string): void {
  if (!task.noted.has(text)) world.note(text);
  task.noted.add(text);
}

export interface SystemCall {
  /**
   * A letter for each argument: `i` an int, `u` an unsigned int, `l` a long, `n` an unsigned long, `p` a pointer,
   * and `o` a 64-bit offset, which takes an aligned pair of 32-bit registers.
   */
  readonly signature: string;
  /** It fails by throwing a SystemError. Nothing means 0, and `null` that it has set the registers itself. */
  readonly run: (kernel: Kernel, ...args: number[]) => number | void | null;
}

export type SystemCalls = Readonly<Record<string, SystemCall>>;

export function call(signature: string, run: SystemCall['run']): SystemCall {
  return { signature, run };
}

export interface AddressLayout {
  /** Where a position-independent program goes. */
  readonly program: number;
  /** Mappings are made downwards from here. */
  readonly mappings: number;
  /** The stack grows downwards from here. */
  readonly stack: number;
  /** The first address that a process cannot have. */
  readonly end: number;
}

/** What a signal's frame holds, beside the registers. */
export interface SignalContext {
  readonly info: SignalInfo;
  readonly action: SignalAction;
  /** The mask and the alternate stack to go back to. */
  readonly blocked: bigint;
  readonly stack: SignalStack & { readonly flags: number };
  /** The frame goes below this. */
  readonly top: number;
}

export interface Abi {
  /** As `uname -m` prints it. */
  readonly machineName: string;
  readonly wordSize: 4 | 8;
  readonly layout: AddressLayout;
  /** The name of each system call by its number, whether or not it is provided. */
  readonly callNames: ReadonlyMap<number, string>;
  /** By name: `commonCalls`, and its own. */
  readonly calls: SystemCalls;
  /** The code that a signal handler returns to. */
  readonly trampoline: Uint8Array;
  /** MINSIGSTKSZ. */
  readonly smallestSignalStack: number;
  /** The PROT bits that `mmap` takes, beyond read, write and execute. */
  extraProtection(machine: Machine): number;
  /** Those of them that a file asks for its code. */
  codeProtection(machine: Machine, elf: Elf): number;
  /** AT_PLATFORM, AT_HWCAP and AT_HWCAP2. */
  capabilities(machine: Machine): { platform: string; hwcap: bigint; hwcap2: bigint };
  /** Sets the registers for a program's first instruction. */
  start(kernel: Kernel, entry: bigint, stack: number): void;
  stackPointer(state: State): number;
  /** The addresses of the calls in progress, the innermost first, as far as the stack shows them. */
  callers?(kernel: Kernel): bigint[];
  /** What an instruction that ended `undefined`, `trap` or `fault` is to the kernel. Page faults are not asked about. */
  exception(kernel: Kernel, execution: Execution): 'call' | SignalInfo;
  /** If not, a pointer with a tag is a bad address to every call but those that manage memory. */
  takesTaggedPointers?(kernel: Kernel): boolean;
  /** Moves PC past the call, and gives its number and the registers that hold its arguments. */
  enterCall(kernel: Kernel): { number: number; args: bigint[] };
  /** With no result, moves PC back so that the call is made again. */
  leaveCall(kernel: Kernel, result: number | undefined): void;
  /** The `struct stat` of `fstat` and `fstatat`. */
  packStatus(status: FileStatus): Uint8Array;
  /** Saves the registers on the stack and enters the handler. Its own `calls` return from it. */
  enterHandler(kernel: Kernel, context: SignalContext): void;
}
