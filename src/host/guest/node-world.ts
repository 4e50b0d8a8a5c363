/** The world of a guest that runs under Node: the sandbox's files, and the real clock. */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { isatty } from 'node:tty';
import { hostPath, Sandbox, type Grants } from './sandbox.js';
import { failWith, SystemError, toGuestText } from './world.js';
import { typedSoFar } from './keyboard.js';
import type {
  Clock,
  FileChange,
  FileStatus,
  FileTarget,
  FolderEntry,
  Handle,
  Identity,
  OpenMode,
  StreamInfo,
  World,
} from './world.js';

/** Stands in for the standard streams. The guest sees pipes. */
export interface Streams {
  /** Empty at the end of the input. */
  read(length: number): Uint8Array;
  write(stream: 1 | 2, bytes: Uint8Array): void;
}

export interface WorldOptions extends Grants {
  /** The default is those of this process. */
  readonly streams?: Streams;
  readonly note: (text: string) => void;
}

const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_TRUNC, O_CREAT, O_EXCL, O_DIRECTORY, O_NOFOLLOW, W_OK } =
  fs.constants;
/** A guest sets no setuid, setgid or sticky bit. */
const PERMISSIONS = 0o777;
const PIPE_STATUS: FileStatus = {
  ...{ dev: 0n, ino: 1n, mode: 0o10600n, nlink: 1n, uid: 0n, gid: 0n, rdev: 0n, size: 0n, blocks: 0n },
  ...{ atimeNs: 0n, mtimeNs: 0n, ctimeNs: 0n },
};

function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Gives Node's errors to the guest. A stream that was left non-blocking is waited for. */
function onHost<T>(attempt: () => T): T {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (error instanceof SystemError || code === undefined) throw error;
      if (code !== 'EAGAIN') failWith(code.startsWith('ERR_') ? 'EINVAL' : code);
      pause(2);
    }
  }
}

export class NodeWorld implements World {
  private readonly cwd = toGuestText(process.cwd());
  private readonly sandbox: Sandbox;
  private readonly files = new Map<Handle, { descriptor: number; writable: boolean }>();
  private nextHandle = 3;

  constructor(private readonly options: WorldOptions) {
    this.sandbox = new Sandbox(options, this.cwd);
  }

  /** Closes what the guest left open. */
  dispose(): void {
    for (const handle of this.files.keys()) this.close(handle);
  }

  identity(): Identity {
    const [uid, gid] = [process.getuid?.() ?? 1000, process.getgid?.() ?? 1000];
    return {
      pid: process.pid,
      uid,
      gid,
      umask: 0o22,
      cwd: this.cwd,
      hasSysroot: this.options.sysroot !== undefined,
    };
  }

  stream(handle: Handle): StreamInfo {
    if (this.options.streams) return { position: 0 };
    if (isatty(handle))
      return {
        position: 0,
        terminal: { rows: process.stdout.rows ?? 24, columns: process.stdout.columns ?? 80 },
      };
    // Node has no lseek, but Linux tells.
    const info = `/proc/self/fdinfo/${handle}`;
    return {
      position: fs.existsSync(info)
        ? Number(/^pos:\s*(\d+)/.exec(fs.readFileSync(info, 'utf8'))?.[1] ?? 0)
        : 0,
    };
  }

  open(path: string, mode: OpenMode): Handle {
    return onHost(() => {
      const follow = !mode.noFollow && !mode.exclusive;
      const { host, writable } = this.sandbox.resolve(
        path,
        mode.write || mode.truncate ? 'write' : 'read',
        follow,
      );
      const status = fs.lstatSync(host, { throwIfNoEntry: false });
      if (!status && mode.create !== undefined && !writable)
        throw new SystemError('EROFS', { path, reason: 'read-only' });
      if (status && !status.isFile() && !status.isDirectory() && !status.isSymbolicLink())
        throw new SystemError('EACCES', { path, reason: 'special' });
      const flags = [
        mode.write ? (mode.read ? O_RDWR : O_WRONLY) : O_RDONLY,
        mode.append && O_APPEND,
        mode.truncate && O_TRUNC,
        mode.create !== undefined && O_CREAT,
        mode.exclusive && O_EXCL,
        mode.directory && O_DIRECTORY,
      ].reduce<number>((all, flag) => all | Number(flag ?? 0), O_NOFOLLOW);
      const descriptor = fs.openSync(host, flags, (mode.create ?? 0) & PERMISSIONS);
      this.files.set(this.nextHandle, { descriptor, writable });
      return this.nextHandle++;
    });
  }

  close(handle: Handle): void {
    const file = this.files.get(handle);
    this.files.delete(handle);
    if (file) onHost(() => fs.closeSync(file.descriptor));
  }

  read(handle: Handle, length: number, position?: number): Uint8Array {
    if (handle < 3 && this.options.streams) return this.options.streams.read(length);
    const bytes = new Uint8Array(length);
    const count = onHost(() => fs.readSync(this.descriptor(handle), bytes, 0, length, position ?? null));
    return count === length ? bytes : bytes.slice(0, count);
  }

  typed(): Uint8Array | undefined {
    if (!this.options.streams) return typedSoFar();
    const bytes = this.options.streams.read(1);
    return bytes.length > 0 ? bytes : undefined;
  }

  write(handle: Handle, bytes: Uint8Array, position?: number): number {
    if (handle < 3 && this.options.streams) this.options.streams.write(handle === 2 ? 2 : 1, bytes);
    else {
      for (let done = 0; done < bytes.length;) {
        const at = position === undefined ? null : position + done;
        done += onHost(() => fs.writeSync(this.descriptor(handle), bytes, done, bytes.length - done, at));
      }
    }
    return bytes.length;
  }

  status(target: FileTarget): FileStatus {
    if (typeof target === 'number' && target < 3 && this.options.streams) return PIPE_STATUS;
    return onHost(() =>
      typeof target === 'number'
        ? fs.fstatSync(this.descriptor(target), { bigint: true })
        : fs.lstatSync(this.sandbox.resolve(target.path, 'look', target.follow).host, { bigint: true }),
    );
  }

  access(path: string, mode: number): void {
    onHost(() => fs.accessSync(this.sandbox.resolve(path, mode & W_OK ? 'write' : 'look', true).host, mode));
  }

  list(path: string): FolderEntry[] {
    return onHost(() => {
      const folder = this.sandbox.resolve(path, 'read', true).host.toString('latin1');
      return fs.readdirSync(hostPath(folder), 'latin1').flatMap((name) => {
        const status = fs.lstatSync(hostPath(`${folder}/${name}`), { bigint: true, throwIfNoEntry: false });
        return status ? [{ name, ino: status.ino, mode: Number(status.mode) }] : [];
      });
    });
  }

  readLink(path: string): string {
    return onHost(() => fs.readlinkSync(this.sandbox.resolve(path, 'look', false).host, 'latin1'));
  }

  canonical(path: string): string {
    return onHost(() => this.sandbox.resolve(path, 'look', true).guest);
  }

  change(change: FileChange): void {
    const entry = (path: string): Buffer => this.sandbox.resolve(path, 'entry', false).host;
    onHost(() => {
      switch (change.kind) {
        case 'mkdir':
          return this.makeFolder(change.path, change.mode);
        case 'unlink':
          return fs.unlinkSync(entry(change.path));
        case 'rmdir':
          return fs.rmdirSync(entry(change.path));
        case 'rename':
          return fs.renameSync(entry(change.from), entry(change.path));
        case 'link':
          // Some hosts would follow it.
          if (fs.lstatSync(entry(change.from)).isSymbolicLink()) failWith('EPERM');
          return fs.linkSync(entry(change.from), entry(change.path));
        case 'symlink':
          return fs.symlinkSync(hostPath(change.from), entry(change.path));
        case 'truncate':
          return fs.ftruncateSync(this.descriptor(change.handle), change.size);
        default:
          return this.changeAttributes(change);
      }
    });
  }

  now(clock: Clock): bigint {
    if (clock === 'monotonic') return process.hrtime.bigint();
    const { user, system } = process.cpuUsage();
    const microseconds =
      clock === 'cpu' ? user + system : (performance.timeOrigin + performance.now()) * 1000;
    return BigInt(Math.floor(microseconds)) * 1000n;
  }

  sleep(nanoseconds: bigint): void {
    pause(Number(nanoseconds) / 1e6);
  }

  random(length: number): Uint8Array {
    return randomBytes(length);
  }

  note(text: string): void {
    this.options.note(text);
  }

  private descriptor(handle: Handle): number {
    if (handle < 3 && this.options.streams) failWith('EINVAL');
    return handle < 3 ? handle : (this.files.get(handle)?.descriptor ?? failWith('EBADF'));
  }

  /** `mkdir -p` tries each folder on the way, and must hear that it exists. */
  private makeFolder(path: string, mode: number): void {
    if (fs.lstatSync(this.sandbox.resolve(path, 'look', false).host, { throwIfNoEntry: false }))
      failWith('EEXIST');
    fs.mkdirSync(this.sandbox.resolve(path, 'entry', false).host, mode & PERMISSIONS);
  }

  private changeAttributes(change: FileChange & { kind: 'chmod' | 'utimes' }): void {
    const { target } = change;
    const seconds = (time: bigint): number => Number(time) / 1e9;
    if (typeof target === 'number') {
      if (!this.files.get(target)?.writable) failWith('EPERM');
      if (change.kind === 'chmod') return fs.fchmodSync(this.descriptor(target), change.mode & PERMISSIONS);
      return fs.futimesSync(this.descriptor(target), seconds(change.atimeNs), seconds(change.mtimeNs));
    }
    const { host } = this.sandbox.resolve(target.path, 'write', target.follow || change.kind === 'chmod');
    if (change.kind === 'chmod') fs.chmodSync(host, change.mode & PERMISSIONS);
    else fs.lutimesSync(host, seconds(change.atimeNs), seconds(change.mtimeNs));
  }
}
