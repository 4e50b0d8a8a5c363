/** Records what a world answers, so that a run can be gone over again with no input read or output written twice. */
import { SystemError, type World } from './world.js';

interface Entry {
  readonly question: string;
  readonly answer: unknown;
}

/** FNV-1a. It only has to tell a changed run from the recorded one. */
function checksum(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x0100_0193), 0x811c_9dc5);
}

function questionOf(method: string, args: unknown[]): string {
  const plain = args.map((each) => (each instanceof Uint8Array ? [each.length, checksum(each)] : each));
  return method + JSON.stringify(plain, (_, value) => (typeof value === 'bigint' ? String(value) : value));
}

export class Journal {
  /** The world to give the guest. */
  readonly world: World;
  /** How many answers have been given. Set it back to hear them again. */
  position = 0;
  private readonly entries: Entry[] = [];

  constructor(live: World) {
    this.world = new Proxy(live, {
      get:
        (_, method: keyof World) =>
        (...args: unknown[]) =>
          this.answer(questionOf(method, args), () => Reflect.apply(live[method], live, args)),
    });
  }

  /** A run that asks something new, because its state was changed, leaves the record and goes on live. */
  private answer(question: string, ask: () => unknown): unknown {
    if (this.entries[this.position]?.question !== question) {
      this.entries.length = this.position;
      try {
        this.entries.push({ question, answer: ask() });
      } catch (error) {
        if (!(error instanceof SystemError)) throw error;
        this.entries.push({ question, answer: error });
      }
    }
    const { answer } = this.entries[this.position++];
    if (answer instanceof SystemError) throw answer;
    return answer;
  }
}
