/** The user's expressions, evaluated in a frame of the run without disturbing it. */
import type { Callable, Expression } from '../../typing/tree.js';
import type { Frame } from '../../interp/frame.js';
import type { TypedValue } from '../../interp/interpreter.js';
import { Scope } from '../../typing/scope.js';
import { describeType, type Type } from '../../typing/types.js';
import { inEitherDialect, likelyDialects } from '../../scripting/evaluate.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Dialect } from '../../parser/source.js';
import { walk } from '../../parser/walk.js';
import type { State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import { snapshot } from './aggregates.js';
import { variablesOf, type Activation, type Moment } from './moment.js';
import { inAsl, meaningOf } from './names.js';
import type { Subject } from './subject.js';

export function dialectsFor({ sources }: Subject, text: string, frame: Activation | undefined): Dialect[] {
  return likelyDialects(text, frame?.current?.point.site.source.dialect ?? sources[0]?.dialect ?? 'asl1');
}

type Fetch = (state: State, frames: Activation[]) => Value;

/** A scope of its own for some text, with what fills each slot: the frames' variables, then registers and symbols. */
export function scopeFor(
  subject: Subject,
  text: string,
  frames: Activation[],
  asIntegers = false,
): [Scope, Fetch[]] {
  const scope = new Scope();
  const fetches: Fetch[] = [];
  const offer = (name: string, type: Type, fetch: Fetch, mutable = true): void => {
    if (!scope.find(name)) fetches[scope.declare(name, { type, mutable }).slot] = fetch;
  };
  frames.forEach((frame, i) => {
    for (const { name, type, slot } of variablesOf(frame))
      offer(name, type, (_, live) => live[i].values[slot]);
    if (frame.current) return;
    for (const { name, type, slot } of frame.callee!.args)
      offer(name, type, (_, live) => live[i].values[slot]);
  });
  for (const name of text.match(/\b[A-Za-z_]\w*/g) ?? []) {
    const meaning = subject.interpreter.library.has(name) ? undefined : meaningOf(subject, name, asIntegers);
    if (meaning) offer(name, meaning.type, meaning.read, false);
  }
  return [scope, fetches];
}

interface Compiled {
  readonly expression: Expression;
  readonly fetches: Fetch[];
}

export class Probe {
  /** By the scopes that it has met, as a breakpoint's condition may be tried millions of times. */
  private readonly compiled = new WeakMap<object, WeakMap<object, Compiled>>();

  private readonly asl: string;

  constructor(
    private readonly subject: Subject,
    readonly text: string,
  ) {
    this.asl = inAsl(subject, text);
  }

  /** The names in it that would have to be variables not yet in scope. Throws if it is an expression in neither dialect. */
  freeNames(frame: Activation | undefined): string[] {
    const { subject, asl: text } = this;
    const [scope] = scopeFor(subject, text, frame ? [frame] : []);
    const { library } = subject.interpreter;
    const names: string[] = [];
    inEitherDialect(subject.machine.parser, text, dialectsFor(subject, text, frame), (_, expression) =>
      walk(expression, (node) => node.kind === 'name' && 'name' in node && names.push(String(node.name))),
    );
    return names.filter((name) => !scope.find(name) && !library.has(name) && !library.value(name));
  }

  value(moment: Moment, frame?: Activation): TypedValue {
    return this.evaluate(moment, frame ? [frame] : []);
  }

  /** A name is looked for in each frame in turn. */
  holds(moment: Moment, frames: Activation[]): boolean {
    const { type, value } = this.evaluate(moment, frames);
    if (typeof value === 'boolean') return value;
    throw new AslError('type', `a condition must be a boolean, and '${this.text}' is ${describeType(type)}`);
  }

  private evaluate(moment: Moment, frames: Activation[]): TypedValue {
    return aside(this.subject, moment, () => {
      const { expression, fetches } = this.compile(frames);
      const values = fetches.map((fetch) => fetch(moment.state, frames));
      const { interpreter } = this.subject;
      return {
        type: expression.type,
        value: interpreter.guarded(expression, () => interpreter.value(expression, values)),
      };
    });
  }

  private compile(frames: Activation[]): Compiled {
    const { subject, asl: text } = this;
    const [outer, inner] = [frames[0]?.variables ?? this, frames[1]?.callee ?? frames[0]?.implicit ?? this];
    if (!this.compiled.has(outer)) this.compiled.set(outer, new WeakMap());
    const known = this.compiled.get(outer)!.get(inner);
    if (known) return known;
    const dialects = dialectsFor(subject, text, frames[0]);
    const typed = (asIntegers: boolean): Compiled =>
      inEitherDialect(subject.machine.parser, text, dialects, (source, expression) => {
        const [scope, fetches] = scopeFor(subject, text, frames, asIntegers);
        return { fetches, expression: subject.interpreter.expression(source, expression, scope) };
      });
    const compiled = eitherOf(
      () => typed(false),
      () => typed(true),
    );
    this.compiled.get(outer)!.set(inner, compiled);
    return compiled;
  }
}

/** If both fail, the first error is the one to show. */
function eitherOf<T>(first: () => T, second: () => T): T {
  try {
    return first();
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
    try {
      return second();
    } catch {
      throw error;
    }
  }
}

/** Runs ASL on a moment's state. Only a call can change it, so it is copied at the first. */
function aside<T>(subject: Subject, moment: Moment, work: () => T): T {
  const { processor } = subject.machine;
  const { state, accesses, branched } = processor;
  const { globals } = moment.state;
  const used = globals.size;
  let copied = false;
  subject.rig.onUntrackedCall = ({ primitive, declaration }: Callable, values: Frame) => {
    declaration.args.forEach(({ byReference }, i) => byReference && (values[i] = snapshot(values[i])));
    if (copied || primitive) return;
    copied = true;
    processor.state = moment.state.clone();
  };
  Object.assign(processor, { state: moment.state, accesses: [] });
  try {
    return subject.rig.untracked(work);
  } finally {
    subject.rig.onUntrackedCall = undefined;
    Object.assign(processor, { state, accesses, branched });
    // The run must still be the first to read a global, as its initial value may depend on when that is.
    if (globals.size > used) for (const [name] of globals.entries().slice(used)) globals.reset(name);
  }
}
