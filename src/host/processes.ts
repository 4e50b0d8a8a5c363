/** Other programs. In a browser each of these throws an AslError. */
export { spawn, spawnSync, type ChildProcess } from 'node:child_process';

export function isWindows(): boolean {
  return process.platform === 'win32';
}

/** The Node that runs this code. */
export function nodeExecutable(): string {
  return process.execPath;
}

/** Kills a process that was started `detached`, and all that it started. */
export function killGroup(leader: number): void {
  process.kill(-leader, 'SIGKILL');
}

export function atExit(action: () => void): void {
  process.on('exit', action);
}
