/**
 * All that a guest program can learn of its host or do to it. Arguments and results are plain data, so that a
 * run can be recorded and replayed. Paths are absolute, and hold one byte in each character, as Linux's do.
 */
import { latin1 } from '../bytes.js';

/** A failure as the guest sees it. `code` is the name of an errno. */
export class SystemError {
  constructor(
    readonly code: string,
    /** Set where it is the sandbox that says no. */
    readonly refusal?: { readonly path: string; readonly reason: 'outside' | 'read-only' | 'special' },
  ) {}
}

export function failWith(code: string): never {
  throw new SystemError(code);
}

/** An open file of the host. 0, 1 and 2 are the standard streams, and no handle is used twice. */
export type Handle = number;

export interface OpenMode {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly truncate?: boolean;
  /** The permissions of the file, if it is to be made where it is absent. */
  readonly create?: number;
  readonly exclusive?: boolean;
  readonly directory?: boolean;
  readonly noFollow?: boolean;
}

/** An open file, or a path and whether a link at its end is followed. */
export type FileTarget = Handle | { readonly path: string; readonly follow: boolean };

/** Times are in nanoseconds since 1970. */
export type FileStatus = Readonly<
  Record<
    | 'dev'
    | 'ino'
    | 'mode'
    | 'nlink'
    | 'uid'
    | 'gid'
    | 'rdev'
    | 'size'
    | 'blocks'
    | 'atimeNs'
    | 'mtimeNs'
    | 'ctimeNs',
    bigint
  >
>;

export interface FolderEntry {
  readonly name: string;
  readonly ino: bigint;
  readonly mode: number;
}

export type FileChange =
  | { readonly kind: 'mkdir'; readonly path: string; readonly mode: number }
  | { readonly kind: 'unlink' | 'rmdir'; readonly path: string }
  | { readonly kind: 'rename' | 'link' | 'symlink'; readonly from: string; readonly path: string }
  | { readonly kind: 'chmod'; readonly target: FileTarget; readonly mode: number }
  | {
      readonly kind: 'utimes';
      readonly target: FileTarget;
      readonly atimeNs: bigint;
      readonly mtimeNs: bigint;
    }
  | { readonly kind: 'truncate'; readonly handle: Handle; readonly size: number };

export interface Identity {
  readonly pid: number;
  readonly uid: number;
  readonly gid: number;
  readonly umask: number;
  readonly cwd: string;
  readonly hasSysroot: boolean;
}

export interface StreamInfo {
  /** Its size, if it is a terminal. */
  readonly terminal?: { readonly rows: number; readonly columns: number };
  /** How far into its file it was at the start, if it is a file. */
  readonly position: number;
}

export type Clock = 'real' | 'monotonic' | 'cpu';

/** Each method may throw a SystemError. */
export interface World {
  identity(): Identity;
  stream(handle: Handle): StreamInfo;
  open(path: string, mode: OpenMode): Handle;
  close(handle: Handle): void;
  /** With no position, it goes on from the last read or write that had none. */
  read(handle: Handle, length: number, position?: number): Uint8Array;
  /** What has come on standard input so far, with no waiting. Undefined at its end. */
  typed(): Uint8Array | undefined;
  write(handle: Handle, bytes: Uint8Array, position?: number): number;
  status(target: FileTarget): FileStatus;
  /** `mode` has the bits of access(2). */
  access(path: string, mode: number): void;
  /** Without `.` and `..`. */
  list(path: string): FolderEntry[];
  readLink(path: string): string;
  /** The path with its links followed. */
  canonical(path: string): string;
  change(change: FileChange): void;
  /** In nanoseconds. */
  now(clock: Clock): bigint;
  sleep(nanoseconds: bigint): void;
  random(length: number): Uint8Array;
  /** Something that the user should know, and that is no part of the guest's output. */
  note(text: string): void;
}

/** Text as the bytes of its UTF-8, one to a character. */
export function toGuestText(text: string): string {
  return latin1(new TextEncoder().encode(text));
}

export function fromGuestText(text: string): string {
  return new TextDecoder().decode(bytesOfText(text));
}

export function bytesOfText(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
