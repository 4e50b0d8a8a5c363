/** One run of a model's program. */
import { isWindows, killGroup, spawn, type ChildProcess } from '../../host/processes.js';

/**
 * The program gets a process group of its own, and a watcher that kills the group when descriptor 3
 * closes. That happens however this process ends, so nothing is left behind even by SIGKILL.
 */
const WATCHED = '( (read _ <&3; kill -s KILL 0) <&- >&- 2>&- & ); exec "$@" 3<&-';
const LONGEST_LINE = 1 << 26;
const KEPT_OF_STDERR = 1500;
const LAST_WORDS_MS = 200;

export type Heard = { line: string } | { ended: string; status: number | null } | { silent: true };

/** Such a command can take the shell's place, so that a signal that kills it is told as that. */
function isLoneProgram(command: string): boolean {
  return /^[\w./-]+\s[^;&|\n]*$/.test(command) && !/^(exec|exit|read|cd|eval|command|\.)\s/.test(command);
}

/** Text is a shell command; a list is a program and its arguments. */
export function spawnWatched(
  command: string | readonly string[],
  streams: readonly (number | 'pipe' | 'ignore')[],
): ChildProcess {
  const stdio = [...streams];
  if (isWindows())
    return typeof command === 'string'
      ? spawn(command, { shell: true, stdio })
      : spawn(command[0], command.slice(1), { stdio });
  const words =
    typeof command === 'string'
      ? ['/bin/sh', '-c', isLoneProgram(command) ? `exec ${command}` : command]
      : command;
  return spawn('/bin/sh', ['-c', WATCHED, 'sh', ...words], { detached: true, stdio: [...stdio, 'pipe'] });
}

export function endGroup(child: ChildProcess): void {
  try {
    if (isWindows()) child.kill('SIGKILL');
    else if (child.pid) killGroup(child.pid);
  } catch {
    // It has already gone.
  }
}

export class Child {
  private readonly process: ChildProcess;
  private readonly exited: Promise<void>;
  private readonly heard: Heard[] = [];
  private wake = (): void => {};
  private partial = '';
  private errors = '';
  private hasSent = false;

  constructor(command: string | readonly string[]) {
    this.process = spawnWatched(command, ['pipe', 'pipe', 'pipe']);
    const { stdin, stdout, stderr } = this.process;
    stdin!.on('error', () => {}); // Its exit says more than a broken pipe does.
    stdout!.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    stderr!
      .setEncoding('utf8')
      .on('data', (text) => (this.errors = (this.errors + text).slice(-KEPT_OF_STDERR)));
    const drained = Promise.all(
      [stdout!, stderr!].map((stream) => new Promise((done) => stream.on('close', done))),
    );
    this.exited = new Promise((resolve) => {
      const end = (ended: string, status: number | null): void => {
        this.receive('\n');
        this.hear({ ended, status });
        resolve();
      };
      this.process.on('error', (error) => end(`could not be started: ${error.message}`, 127));
      this.process.on('exit', (status, signal) => {
        // A process that it started may hold the pipes open.
        const patience = new Promise((done) => setTimeout(done, LAST_WORDS_MS).unref());
        void Promise.race([drained, patience]).then(() =>
          end(signal ? `was killed by ${signal}` : `exited with status ${status}`, status),
        );
      });
    });
  }

  /** The end of what it has written to standard error since the last `send`. */
  get lastWords(): string {
    return this.errors.trim();
  }

  /** It has written a line that nothing asked for. */
  get hasSpoken(): boolean {
    return this.heard.some((heard) => 'line' in heard);
  }

  send(line: string): void {
    if (this.hasSent) this.errors = '';
    this.hasSent = true;
    this.process.stdin!.write(`${line}\n`);
  }

  /** The next line that is not blank. */
  async next(milliseconds: number): Promise<Heard> {
    if (this.heard.length === 0) await this.peek(milliseconds);
    if (this.heard.length <= 1) this.process.stdout!.resume();
    return this.heard.shift() ?? { silent: true };
  }

  /** What `next` will give, if anything comes in time. */
  async peek(milliseconds: number): Promise<Heard | undefined> {
    if (this.heard.length === 0) {
      await new Promise<void>((resolve) => {
        // Waiting one more turn lets an answer be read that came while this thread was busy.
        const timer = setTimeout(() => setImmediate(resolve), Math.min(milliseconds, 2 ** 31 - 1));
        this.wake = () => (clearTimeout(timer), resolve());
      });
    }
    return this.heard[0];
  }

  /** With `grace`, it first has that many milliseconds to end by itself at the end of its input. */
  async stop(grace = 0): Promise<void> {
    this.process.stdin!.end();
    const timer = setTimeout(() => endGroup(this.process), grace);
    await this.exited;
    clearTimeout(timer);
    endGroup(this.process);
    for (const stream of this.process.stdio) stream?.destroy();
  }

  private receive(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.partial + lines[0];
    this.partial = lines.at(-1)!.length > LONGEST_LINE ? '' : lines.pop()!;
    for (const line of lines) if (line.trim() !== '') this.hear({ line: line.trim() });
    // A program that never stops writing must not fill our memory.
    if (this.heard.length > 1000) this.process.stdout!.pause();
  }

  private hear(heard: Heard): void {
    this.heard.push(heard);
    this.wake();
  }
}
