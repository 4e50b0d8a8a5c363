import { closeSync, createReadStream, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { AslError, limitError } from '../parser/diagnostic.js';
import { decodeText } from './text.js';

export interface FileLimits {
  /** Bytes in one file, or one member of an archive. */
  readonly file: number;
  /** Bytes in all of an archive once unpacked, or in all of a folder. */
  readonly archive: number;
}

export const DEFAULT_FILE_LIMITS: FileLimits = { file: 1 << 27, archive: 1 << 30 };

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EACCES', 'permission is denied'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
]);
const CHUNK = 1 << 16;

export function fileError(verb: string, path: string, error: unknown): AslError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new AslError('input', `cannot ${verb} ${path}: ${REASONS.get(code) ?? message}`);
}

export const LFS_POINTER = "it is a Git LFS pointer, and not the file itself, which 'git lfs pull' fetches";

export function isLfsPointer(text: string): boolean {
  return text.startsWith('version https://git-lfs.github.com/spec/');
}

export function readBytes(path: string, limit?: number): Uint8Array {
  const bytes = readAnyBytes(path, limit);
  if (bytes.length < 1024 && isLfsPointer(decodeText(bytes)))
    throw new AslError('input', `cannot read ${path}: ${LFS_POINTER}`);
  return bytes;
}

/** Reads piece by piece, because a pipe or a device has no size to check first. */
export function readAnyBytes(path: string, limit = DEFAULT_FILE_LIMITS.file): Uint8Array {
  let descriptor: number | undefined;
  try {
    return readToEnd((descriptor = openSync(path, 'r')), path, limit);
  } catch (error) {
    throw error instanceof AslError ? error : fileError('read', path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readStandardInput(limit = DEFAULT_FILE_LIMITS.file): Uint8Array {
  return readToEnd(0, 'standard input', limit);
}

function readToEnd(descriptor: number, name: string, limit: number): Uint8Array {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit;) {
    const chunk = Buffer.allocUnsafe(CHUNK);
    try {
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    } catch (error) {
      // A terminal or a pipe may have been left non-blocking.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw fileError('read', name, error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
  throw limitError('file', limit, `${name} is too large`);
}

export function readText(path: string, limit?: number): string {
  return decodeText(readBytes(path, limit));
}

/** A file piece by piece, or standard input for `-`. */
export async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === '-' ? process.stdin : createReadStream(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Follows symbolic links. A pipe or a device is `other`; undefined means that nothing can be seen there. */
export function kindOfPath(path: string): 'file' | 'folder' | 'other' | undefined {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    return found && (found.isFile() ? 'file' : found.isDirectory() ? 'folder' : 'other');
  } catch {
    return undefined;
  }
}

/** Sorted by name. A symbolic link to a folder is not one, so that a walk cannot go round in a circle. */
export function listFolder(path: string): { name: string; isFolder: boolean }[] {
  try {
    return readdirSync(path, { withFileTypes: true })
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}
