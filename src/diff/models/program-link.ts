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
/** How long a program that may have no declaration is given to make one. */
const DECLARATION_MS = 750;
const BATCHES_IN_FLIGHT = 4;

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
  /** The cases that have been announced and not answered. The first `sent` are with the model. */
  private waiting: FlatCase[] = [];
  private sent = 0;
  private ahead = 1;
  /** After a breakdown among several cases, so many go one at a time, to find which it was. */
  private suspects = 0;
  private closed = false;
  /** The id of the last case, if its result had that id. */
  private echoed: FlatCase['id'] | undefined;
  /** In milliseconds: the slowest answer so far, start-up included. */
  private slowest: number | undefined;
  private startUp = 0;
  private hasHung = false;

  constructor(
    private readonly command: string | readonly string[],
    private readonly timeout: number,
    private readonly alwaysDeclares = false,
  ) {}

  async start(): Promise<void> {
    const started = Date.now();
    const child = (this.child ??= new Child(this.command));
    const heard = await child.peek(this.alwaysDeclares ? this.allowance() : DECLARATION_MS);
    if (!heard || !('line' in heard) || !this.takeDeclaration(parsed(heard.line))) return;
    await child.next(0);
    this.startUp = Date.now() - started;
  }

  announce(testCase: FlatCase, ahead: number): void {
    this.ahead = ahead;
    this.waiting.push(testCase);
    this.sendAhead();
  }

  async ask(testCase: FlatCase): Promise<Reply> {
    const position = this.waiting.indexOf(testCase);
    if (position !== 0) {
      if (this.sent > 0) await this.stop();
      this.waiting = position < 0 ? [testCase] : this.waiting.slice(position);
    }
    for (;;) {
      if (this.closed) return { answer: { outcome: 'unsupported' } };
      const reply = await this.exchange(testCase);
      if (!reply) continue;
      this.waiting.shift();
      if (this.suspects > 0) this.suspects--;
      this.sendAhead();
      return reply;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.child?.stop(this.sent > 0 ? 0 : GRACE_MS);
  }

  /** A model that has hung once is likely to again, and is given no longer than it has ever needed, with room to spare. */
  private allowance(): number {
    const limit = 1000 * this.timeout;
    if (this.slowest === undefined) return this.hasHung ? limit : limit * FIRST_START_ALLOWANCE;
    const usual = this.hasHung ? Math.min(limit, 1000 + 5 * this.slowest) : limit;
    return this.answersFromChild === 0 ? usual + 2 * this.slowest : usual;
  }

  private takeDeclaration(line: unknown): boolean {
    if (!isObject(line) || !isObject(line.declare)) return false;
    this.traits = readTraits(line.declare);
    return true;
  }

  /** A write costs far more than its bytes, so cases go in batches. */
  private sendAhead(): void {
    if (this.closed || this.answersFromChild === 0 || (this.sent === 0 && this.child!.hasSpoken)) return;
    const room = Math.min(this.waiting.length, this.suspects > 0 ? 1 : this.ahead) - this.sent;
    if (room > 0 && (this.suspects > 0 || room * BATCHES_IN_FLIGHT >= this.ahead)) this.send(room);
  }

  private send(count: number): void {
    const cases = this.waiting.slice(this.sent, (this.sent += count));
    this.child!.send(cases.map((each) => JSON.stringify(each)).join('\n'));
  }

  /** Undefined if the model broke down while it had other cases too. */
  private async exchange(testCase: FlatCase): Promise<Reply | undefined> {
    const child = (this.child ??= new Child(this.command));
    if (this.sent === 0) {
      if (this.answersFromChild > 0 && child.hasSpoken)
        return this.restart('nonsense', 'the model wrote more than one line for the case before');
      this.send(
        this.answersFromChild === 0 || this.suspects > 0 ? 1 : Math.min(this.ahead, this.waiting.length),
      );
    }
    const started = Date.now() - this.startUp;
    const allowance = this.allowance();
    this.startUp = 0;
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
      if (mayDeclare && this.takeDeclaration(answer)) continue;
      if (!isObject(answer) || !('outcome' in answer))
        return this.restart('nonsense', `the model wrote a line that is no result: ${shown(heard.line)}`);
      if (answer.id !== testCase.id && answer.id !== undefined) {
        if (answer.id === this.echoed)
          return this.restart(
            'nonsense',
            `the model wrote a second result for the case before, ${shown(answer.id)}`,
          );
        if (this.waiting.slice(1, this.sent).some(({ id }) => id === answer.id))
          return this.restart('nonsense', 'the model answered out of turn');
      }
      this.echoed = answer.id === testCase.id ? testCase.id : undefined;
      this.answersFromChild++;
      this.sent--;
      this.slowest = Math.max(this.slowest ?? 0, Date.now() - started);
      return { answer };
    }
  }

  private async stop(): Promise<void> {
    await this.child!.stop();
    this.child = this.echoed = undefined;
    this.answersFromChild = this.sent = 0;
  }

  private async restart(breakdown: Breakdown, what: string): Promise<Reply | undefined> {
    const { child, sent } = this;
    await this.stop();
    if (sent > 1) return void (this.suspects = sent);
    return { breakdown, message: [what, child!.lastWords].filter(Boolean).join('\n') };
  }
}
