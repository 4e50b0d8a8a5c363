/** A model that is a program: a case a line goes in, and a result a line comes out. */
import { isObject, shown } from '../../cases/state-json.js';
import { AslError } from '../../parser/diagnostic.js';
import { readTraits } from '../traits.js';
import type { FlatCase, ModelTraits } from '../types.js';
import { Child } from './child.js';
import type { Breakdown, Link, Reply } from './link.js';

/** What a shell exits with if it cannot find or run a program. */
export const CANNOT_START = [126, 127];
const FIRST_START_ALLOWANCE = 3;
const GRACE_MS = 1000;

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

export class ProgramLink implements Link {
  traits: ModelTraits = {};
  private child: Child | undefined;
  private answersFromChild = 0;
  private busy = false;
  private closed = false;
  /** The id of the last case, if its result had that id. */
  private echoed: FlatCase['id'] | undefined;
  /** In milliseconds: the slowest answer so far, start-up included. */
  private slowest: number | undefined;
  private hasHung = false;

  constructor(
    private readonly command: string | readonly string[],
    private readonly timeout: number,
  ) {}

  async ask(testCase: FlatCase): Promise<Reply> {
    if (this.closed) return { answer: { outcome: 'unsupported' } };
    this.busy = true;
    try {
      return await this.exchange(testCase);
    } finally {
      this.busy = false;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.child?.stop(this.busy ? 0 : GRACE_MS);
  }

  /** A model that has hung once is likely to again, and is given no longer than it has ever needed, with room to spare. */
  private allowance(): number {
    const limit = 1000 * this.timeout;
    if (this.slowest === undefined) return this.hasHung ? limit : limit * FIRST_START_ALLOWANCE;
    const usual = this.hasHung ? Math.min(limit, 1000 + 5 * this.slowest) : limit;
    return this.answersFromChild === 0 ? usual + 2 * this.slowest : usual;
  }

  private async exchange(testCase: FlatCase): Promise<Reply> {
    const child = (this.child ??= new Child(this.command));
    if (child.hasSpoken)
      return this.restart('nonsense', 'the model wrote more than one line for the case before');
    const started = Date.now();
    const allowance = this.allowance();
    child.send(JSON.stringify(testCase));
    for (let mayDeclare = this.answersFromChild === 0; ; mayDeclare = false) {
      const heard = await child.next(allowance);
      if ('silent' in heard) {
        this.hasHung = true;
        const advice = this.slowest === undefined ? '; it must flush its output after each line' : '';
        return this.restart('hang', `the model gave no answer in time${advice}`);
      }
      if ('ended' in heard) {
        if (this.slowest === undefined && CANNOT_START.includes(heard.status ?? 0))
          throw new AslError('input', `cannot start the model: ${child.lastWords || `it ${heard.ended}`}`);
        return this.restart('crash', `the model ${heard.ended}`);
      }
      const answer = parsed(heard.line);
      if (mayDeclare && isObject(answer) && isObject(answer.declare)) {
        this.traits = readTraits(answer.declare);
        continue;
      }
      if (!isObject(answer) || !('outcome' in answer))
        return this.restart('nonsense', `the model wrote a line that is no result: ${shown(heard.line)}`);
      if (answer.id !== testCase.id && answer.id === this.echoed && this.echoed !== undefined)
        return this.restart(
          'nonsense',
          `the model wrote a second result for the case before, ${shown(answer.id)}`,
        );
      this.echoed = answer.id === testCase.id ? testCase.id : undefined;
      this.answersFromChild++;
      this.slowest = Math.max(this.slowest ?? 0, Date.now() - started);
      return { answer };
    }
  }

  private async restart(breakdown: Breakdown, what: string): Promise<Reply> {
    const child = this.child!;
    await child.stop();
    this.child = this.echoed = undefined;
    this.answersFromChild = 0;
    return { breakdown, message: [what, child.lastWords].filter(Boolean).join('\n') };
  }
}
