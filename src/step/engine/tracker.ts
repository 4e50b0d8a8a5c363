/** Follows one run through the interpreter's hooks: the calls, the statements, and what each statement did. */
import type { Callable, Global, Variable } from '../../typing/tree.js';
import type { Frame } from '../../interp/frame.js';
import type { Point } from '../../typing/tree-statements.js';
import type { Site } from '../../parser/source.js';
import { budget } from '../../runtime/limits.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import { abridged, changedParts, partsOf, snapshot, weightOf } from './aggregates.js';
import {
  isGlobal,
  outlivesCall,
  type Activation,
  type Effect,
  type Ending,
  type Executed,
  type Moment,
} from './moment.js';

/** What it is told is live, and holds only until it returns. */
export interface Listener {
  /** Near this step and after it, a write to a large array is compared item by item. */
  readonly focus?: number;
  /** Before each statement. True ends the replay. */
  moment?(moment: Moment, frame: Activation): boolean | void;
  /** `edit` is the user's `set`, where that is the cause. */
  effect?(effect: Effect, frame: Activation, edit?: string): void;
  enter?(callee: Activation): void;
  leave?(callee: Activation, result: Value | null | undefined): void;
  read?(what: Variable | Global | Register, value: Value, frame: Activation): void;
}

/** The user's `set`, made again whenever a replay comes to its step. */
export interface Edit {
  readonly index: number;
  readonly text: string;
  apply(moment: Moment, tracker: Tracker): void;
  /** Present if it changes only the state, and so could be made between two instructions. */
  changeState?(state: State): void;
}

/** Thrown through the interpreter to end a replay early. */
export const HALT = Symbol('halt');

const NONE: readonly Variable[] = [];
const EFFECTS_KEPT = 2048;
const PARTS_KEPT = 16;
const SMALL_AGGREGATE = 64;
const COMPARED_ITEMS = 4_000_000;
const OUTPUT_KEPT = 1 << 16;

export class Tracker {
  index = 0;
  private editsMade = 0;
  private top: Activation | undefined;
  /** The frame that raised what is now passing through, or else the outermost once it has returned. */
  private last: Activation | undefined;
  private calls = 0;
  private printed = { length: 0, tail: '' };
  private readonly registers = new Map<Register, bigint>();
  private readonly globals = new Map<string, Value | undefined>();

  constructor(
    private readonly start: State,
    readonly state: State,
    private readonly listener: Listener,
    private readonly edits: readonly Edit[] = [],
  ) {}

  statement(point: Point, values: Frame): void {
    // No call announces an instruction's own text, and SEE starts it afresh with another encoding's.
    if (this.top?.values !== values) this.top = activation(0, undefined, undefined, values);
    const frame = this.top;
    const undecided = frame.current?.arm;
    if (undecided !== undefined) this.decide(frame, false);
    this.finish(frame);
    this.last = undefined;
    const arm = point.kind !== 'if' ? undefined : (undecided ?? -1) + 1;
    frame.previous = frame.current;
    frame.current = { index: this.index, point, effects: [], omitted: 0, arm };
    frame.variables = point.variables;
    const moment = { index: this.index, top: frame, state: this.state, printed: this.printed };
    const { steps } = budget;
    budget.steps = Infinity;
    while (this.edits[this.editsMade]?.index === this.index) this.edits[this.editsMade++].apply(moment, this);
    if (this.listener.moment?.(moment, frame)) throw HALT;
    budget.steps = steps;
    this.index++;
  }

  enter(callee: Callable, values: Frame): void {
    const id = this.top || callee.name !== 'main' ? ++this.calls : 0;
    if (id === 0)
      for (const [name, value] of this.state.globals.entries()) this.globals.set(name, this.kept(value));
    this.top = activation(id, callee, this.top, values);
    this.listener.enter?.(this.top);
  }

  leave(result: Value | null | undefined): void {
    const frame = this.top!;
    this.finish(frame);
    if ((result === undefined || !frame.parent) && frame.current) this.last ??= frame;
    this.top = frame.parent;
    this.listener.leave?.(frame, result);
  }

  read(variable: Variable | Global, value: Value): void {
    if (!this.top) return;
    // Changing a part begins by reading the whole, which is the last chance to see it as it was.
    const known = this.recall(variable);
    if (known === undefined || (known === value && partsOf(value))) this.remember(variable, value);
    this.listener.read?.(variable, value, this.top);
  }

  write(variable: Variable | Global, value: Value, frame = this.top, edit?: string): void {
    if (!frame) return;
    const declared = !isGlobal(variable) && edit === undefined && isDeclaredBy(frame, variable);
    const before = declared ? undefined : this.recall(variable, frame);
    if (declared) frame.variables = variable;
    if (declared && variable.storage === 'implicit' && !frame.implicit.includes(variable))
      frame.implicit = [variable, ...frame.implicit];
    this.remember(variable, value, frame);
    const whole = { kind: 'variable', variable, path: '' } as const;
    if (!partsOf(value))
      return this.emit({ kind: 'variable', variable, path: '', before, after: value }, frame, edit);
    if (declared) return this.emit({ ...whole, after: abridged(value) }, frame, edit);
    if (before === undefined || before === value || !this.isAffordable(value))
      return this.emit(whole, frame, edit);
    let count = 0;
    for (const part of changedParts(before, value, variable.type)) {
      if (count++ === PARTS_KEPT) return this.emit(whole, frame, edit);
      this.emit({ ...whole, ...part }, frame, edit);
    }
    if (count > 0) return;
    const unchanged = abridged(value);
    this.emit({ ...whole, before: unchanged, after: unchanged }, frame, edit);
  }

  branch(site: Site, arm: number): void {
    const current = this.top?.current;
    // A conditional expression begins inside the statement.
    if (current?.arm !== undefined && site.start <= current.point.site.start)
      this.decide(this.top!, arm === current.arm);
  }

  register(kind: 'read' | 'write', register: Register, edit?: string): void {
    if (!this.top) return;
    const after = register.get(this.state);
    if (kind === 'read') return this.listener.read?.(register, after, this.top);
    const before = this.registers.get(register) ?? register.get(this.start);
    this.registers.set(register, after);
    this.emit({ kind: 'register', register, before, after }, this.top, edit);
  }

  memory(access: MemoryAccess, edit?: string): void {
    if (this.top) this.emit({ kind: 'memory', access }, this.top, edit);
  }

  print(text: string): void {
    const tail = this.printed.tail + text;
    this.printed = {
      length: this.printed.length + text.length,
      tail: tail.length > 2 * OUTPUT_KEPT ? tail.slice(-OUTPUT_KEPT) : tail,
    };
    if (this.top) this.listener.effect?.({ kind: 'output', text }, this.top);
  }

  end(ending: Ending): Moment {
    const top = this.last ?? this.top;
    return { index: this.index, top, state: this.state, printed: this.printed, ending };
  }

  private decide(frame: Activation, passed: boolean): void {
    frame.current!.arm = undefined;
    this.emit({ kind: 'test', passed }, frame);
  }

  private emit(effect: Effect, frame: Activation, edit?: string): void {
    const { current } = frame.current ? frame : (frame.parent ?? frame);
    if (current && edit === undefined) keep(current, effect);
    this.listener.effect?.(effect, frame, edit);
  }

  /** Passes to the caller's statement whatever outlives the call. */
  private finish({ current, parent }: Activation): void {
    if (!current || !parent?.current) return;
    for (const effect of current.effects) {
      if (outlivesCall(effect)) keep(parent.current, effect);
    }
    parent.current.omitted += current.omitted;
  }

  private isAffordable(value: Value): boolean {
    const weight = weightOf(value);
    const distance = (this.listener.focus ?? Infinity) - this.index;
    return weight <= SMALL_AGGREGATE || distance <= Math.max(4, Math.min(1024, COMPARED_ITEMS / weight));
  }

  private recall(variable: Variable | Global, frame = this.top!): Value | undefined {
    return isGlobal(variable) ? this.globals.get(variable.name) : frame.shadow[variable.slot];
  }

  private kept(value: Value): Value | undefined {
    return !partsOf(value) ? value : this.isAffordable(value) ? snapshot(value) : undefined;
  }

  private remember(variable: Variable | Global, value: Value, frame = this.top!): void {
    const kept = this.kept(value);
    if (isGlobal(variable)) this.globals.set(variable.name, kept);
    else frame.shadow[variable.slot] = kept;
  }
}

function activation(
  id: number,
  callee: Callable | undefined,
  parent: Activation | undefined,
  values: Frame,
): Activation {
  return {
    id,
    depth: parent ? parent.depth + 1 : 0,
    callee,
    parent,
    values,
    shadow: values.slice(),
    variables: undefined,
    implicit: NONE,
    current: undefined,
    previous: undefined,
  };
}

/** A scope is a list with the latest declaration first, so a new variable leads to the scope that it joins. */
function isDeclaredBy({ variables }: Activation, variable: Variable): boolean {
  return variable.outer === variables;
}

/** A place that is written again keeps its first value and takes its last. */
export function keep(executed: Executed, effect: Effect): void {
  const { effects } = executed;
  for (let i = 0; effect.kind !== 'memory' && i < effects.length; i++) {
    const old = effects[i];
    if (old.kind === 'register' && effect.kind === 'register' && old.register === effect.register)
      return void (effects[i] = { ...effect, before: old.before });
    if (
      old.kind === 'variable' &&
      effect.kind === 'variable' &&
      old.variable === effect.variable &&
      old.path === effect.path
    )
      return void (effects[i] = { ...effect, before: old.before });
  }
  if (effects.length < EFFECTS_KEPT) effects.push(effect);
  else executed.omitted++;
}
