/**
 * Which of the host's files a guest's path means. Each path is walked here one name at a time, and the host is
 * handed only the result, which has no link and no `..` left in it.
 */
import { lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileError } from '../files.js';
import { AslError } from '../../parser/diagnostic.js';
import { failWith, SystemError, toGuestText } from './world.js';

export interface Grants {
  /** Absolute paths are looked for here first. It is read-only. */
  readonly sysroot?: string;
  /** Folders that the guest may read and change, under the names that they have on the host. */
  readonly dirs?: readonly string[];
}

/** `look` is for a file's status, `write` for its contents, and `entry` to make, remove or rename it. */
export type PathUse = 'look' | 'read' | 'write' | 'entry';

export interface Resolved {
  readonly host: Buffer;
  /** As the guest would name it. */
  readonly guest: string;
  readonly writable: boolean;
}

interface Root {
  readonly path: string;
  readonly writable: boolean;
}

const MOST_LINKS = 40;
/** These show the emulator's own memory and descriptors, so no grant opens them. */
const NEVER = ['/proc', '/sys'];

export const hostPath = (path: string): Buffer => Buffer.from(path, 'latin1');

function isWithin(path: string, folder: string): boolean {
  return path === folder || folder === '/' || path.startsWith(`${folder}/`);
}

function realFolder(path: string): string {
  try {
    if (statSync(path).isDirectory()) return realpathSync(path, 'latin1');
  } catch (error) {
    throw fileError('use the folder', path, error);
  }
  throw new AslError('input', `${path} is not a folder`);
}

export class Sandbox {
  private readonly sysroot: string | undefined;
  /** The innermost first. */
  private readonly roots: Root[];
  /** A walk may pass through the folders above these, and see nothing else in them. */
  private readonly destinations: string[];

  constructor({ sysroot, dirs = [] }: Grants, cwd: string) {
    this.sysroot = sysroot === undefined ? undefined : realFolder(sysroot);
    this.roots = [
      ...dirs.map((dir) => ({ path: realFolder(dir), writable: true })),
      ...(this.sysroot === undefined ? [] : [{ path: this.sysroot, writable: false }]),
    ].sort((a, b) => b.path.length - a.path.length);
    const asGiven = [...dirs, sysroot ?? '/'].map((path) => toGuestText(resolve(path)));
    this.destinations = [cwd, ...asGiven, ...this.roots.map(({ path }) => path)];
  }

  resolve(path: string, use: PathUse, follow: boolean): Resolved {
    const refuse = (reason: 'outside' | 'read-only'): never => {
      throw new SystemError(reason === 'outside' ? 'EACCES' : 'EROFS', { path, reason });
    };
    const granted = this.walk('', path, follow, (at) => this.isPassable(at));
    const root = granted === undefined ? undefined : this.rootOf(granted);
    const changes = use === 'write' || use === 'entry';
    // A folder that was named goes before the sysroot, unless it is the whole host.
    const inSysroot = root && (root.path !== '/' || changes) ? undefined : this.findInSysroot(path, follow);
    if (inSysroot !== undefined) {
      if (changes) refuse('read-only');
      return { host: hostPath(this.sysroot + inSysroot), guest: inSysroot, writable: false };
    }
    if (granted === undefined || (!root && use !== 'look')) return refuse('outside');
    if (changes && !root?.writable) refuse('read-only');
    if (use === 'entry' && this.roots.some((each) => isWithin(each.path, granted))) failWith('EBUSY');
    return { host: hostPath(granted), guest: granted, writable: root?.writable ?? false };
  }

  private rootOf(path: string): Root | undefined {
    return NEVER.some((folder) => isWithin(path, folder))
      ? undefined
      : this.roots.find((root) => isWithin(path, root.path));
  }

  private isPassable(path: string): boolean {
    return this.rootOf(path) !== undefined || this.destinations.some((each) => isWithin(each, path));
  }

  /** Inside the sysroot, `/` is the sysroot, for links and `..` too. */
  private findInSysroot(path: string, follow: boolean): string | undefined {
    const { sysroot } = this;
    if (sysroot === undefined || sysroot === '/') return undefined;
    try {
      const found = this.walk(sysroot, path, follow, (at) => this.rootOf(at) !== undefined);
      return found !== undefined && lstatSync(hostPath(sysroot + found)) ? found : undefined;
    } catch (error) {
      if (error instanceof SystemError || (error as NodeJS.ErrnoException).code) return undefined;
      throw error;
    }
  }

  /** The path below `base`, of which only the last name may be absent. Undefined if it strays. */
  private walk(
    base: string,
    path: string,
    follow: boolean,
    mayVisit: (path: string) => boolean,
  ): string | undefined {
    const pending = path.split('/').reverse();
    let walked: string[] = [];
    let links = 0;
    for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
      if (name === '..') walked.pop();
      if (name === '' || name === '.' || name === '..') continue;
      const at = [base, ...walked, name].join('/');
      if (!mayVisit(at) || (process.platform === 'win32' && /[\\:]/.test(name))) return undefined;
      const status = lstatSync(hostPath(at), { throwIfNoEntry: false });
      if (status?.isSymbolicLink() && (follow || pending.length > 0)) {
        if (++links > MOST_LINKS) failWith('ELOOP');
        const target = readlinkSync(hostPath(at), 'latin1');
        if (target.startsWith('/')) walked = [];
        pending.push(...target.split('/').reverse());
        continue;
      }
      if (!status && pending.some(Boolean)) failWith('ENOENT');
      if (status && !status.isDirectory() && pending.length > 0) failWith('ENOTDIR');
      walked.push(name);
    }
    return `/${walked.join('/')}`;
  }
}
