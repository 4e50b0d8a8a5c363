/** What the kernel keeps of a process, apart from registers and memory. It is plain data, so that it can be copied. */
import type { Clock, FolderEntry, Handle, Identity } from '../host/guest/world.js';

export const O = {
  ...{
    WRONLY: 1,
    RDWR: 2,
    ACCMODE: 3,
    CREAT: 0o100,
    EXCL: 0o200,
    TRUNC: 0o1000,
    APPEND: 0o2000,
    NONBLOCK: 0o4000,
  },
  ...{ DIRECTORY: 0o40000, NOFOLLOW: 0o100000, LARGEFILE: 0o400000, CLOEXEC: 0o2000000, TMPFILE: 0o20000000 },
};

export const S_IF = { MT: 0o170000, IFO: 0o10000, CHR: 0o20000, DIR: 0o40000, REG: 0o100000 };

export interface Pipe {
  unread: Uint8Array;
}

export type FileSource =
  /** A stream is read and written where the host's descriptor is, until the guest moves it. */
  | { readonly kind: 'file' | 'stream'; readonly handle: Handle }
  | { readonly kind: 'folder'; readonly handle: Handle; entries?: FolderEntry[] }
  | { readonly kind: 'pipe'; readonly pipe: Pipe }
  | { readonly kind: 'null' | 'zero' | 'full' | 'random' }
  /** One of the files in /proc that the kernel makes up. */
  | { readonly kind: 'text'; readonly bytes: Uint8Array };

/** Descriptors made by `dup` share one. */
export interface OpenFile {
  source: FileSource;
  readonly path?: string;
  flags: number;
  position: number;
}

export interface Descriptor {
  readonly file: OpenFile;
  closeOnExec: boolean;
}

export interface SignalAction {
  readonly handler: bigint;
  readonly flags: number;
  readonly restorer: bigint;
  readonly mask: bigint;
}

export interface SignalInfo {
  readonly signal: number;
  /** `si_code`. */
  readonly code: number;
  /** For a signal that an instruction raised. */
  readonly address?: bigint;
  /** For a memory fault: what the exception syndrome register held. */
  readonly syndrome?: bigint;
  /** For one that was queued with a value. */
  readonly value?: bigint;
}

export interface SignalStack {
  readonly base: number;
  readonly size: number;
}

export interface Timer {
  /** On the monotonic clock, or with `cpu` on the process's. Absent while it is not running. */
  expiry?: bigint;
  interval: bigint;
  readonly cpu: boolean;
  /** The clock that an absolute time is on. */
  readonly clock?: Clock;
  readonly info: SignalInfo;
}

/** An ELF file that is mapped to be executed. */
export interface MappedImage {
  readonly path: string;
  /** What was added to its addresses. */
  readonly bias: bigint;
}

export interface Task {
  readonly identity: Identity;
  name: string;
  cwd: string;
  umask: number;
  readonly descriptors: Map<number, Descriptor>;
  /** The files of the host that a descriptor or a mapping may still use. */
  readonly handles: Set<Handle>;
  readonly heap: { start: number; end: number };
  readonly limits: Map<number, bigint[]>;
  images: MappedImage[];
  /** What /proc/self shows. */
  readonly started: { program: string; commandLine: string; auxiliary: Uint8Array };

  readonly actions: Map<number, SignalAction>;
  /** Signal n is bit n - 1. */
  blocked: bigint;
  /** The mask to go back to, after a call that waited under another. */
  suspendedMask?: bigint;
  readonly pending: SignalInfo[];
  signalStack?: SignalStack;
  /** Where the code lies that a handler returns to. */
  trampoline: number;
  /** The three of `setitimer` have the keys -1 to -3. */
  readonly timers: Map<number, Timer>;

  /** Values that `prctl` set, by option. */
  readonly controls: Map<number, number>;
  /** What the user has been told already. */
  readonly noted: Set<string>;
  exitStatus?: number;
}

export function newTask(identity: Identity, streamPositions: readonly number[]): Task {
  const streams = streamPositions.map((position, handle): [number, Descriptor] => {
    const flags = handle === 0 ? 0 : O.WRONLY;
    return [handle, { file: { source: { kind: 'stream', handle }, flags, position }, closeOnExec: false }];
  });
  return {
    identity,
    name: '',
    cwd: identity.cwd,
    umask: identity.umask,
    descriptors: new Map(streams),
    handles: new Set(),
    heap: { start: 0, end: 0 },
    limits: new Map(),
    images: [],
    started: { program: '', commandLine: '', auxiliary: new Uint8Array() },
    actions: new Map(),
    blocked: 0n,
    pending: [],
    trampoline: 0,
    timers: new Map(),
    controls: new Map(),
    noted: new Set(),
  };
}
