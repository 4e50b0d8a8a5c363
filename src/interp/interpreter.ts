import type * as syntax from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import { siteOf, type Site, type Source } from '../parser/source.js';
import { fail } from '../runtime/failure.js';
import { ZERO_FILLER, type Filler } from '../runtime/filler.js';
import { Globals } from '../runtime/globals.js';
import { budget, DEFAULT_RUN_LIMITS, withBudget, type RunLimits } from '../runtime/limits.js';
import type { Primitive } from '../runtime/primitive.js';
import type { Value } from '../runtime/value.js';
import type { Entry } from '../typing/layer.js';
import { Library, type ParsedBlock } from '../typing/library.js';
import type { TypingOptions } from '../typing/names.js';
import { Scope } from '../typing/scope.js';
import type { Script } from '../typing/tree-statements.js';
import type { Callable, Expression, Global, Type } from '../typing/tree.js';
import { enter } from './call.js';
import { evaluate } from './expression.js';
import { blankFrame, type Frame } from './frame.js';
import { Interruption, located, orError } from './interruption.js';
import type { Observer } from './observer.js';
import { executeBlock } from './statement.js';
import type { FunctionCompiler, Routine, Walker } from './walker.js';

export type { ParsedBlock, Script };

export interface InterpreterOptions extends Omit<TypingOptions, 'evaluate'> {
  readonly limits?: RunLimits;
  readonly observer?: Observer;
  /** Not used with an observer, which must see every statement. */
  readonly compiler?: FunctionCompiler;
  readonly print?: (text: string) => void;
  /** Its present state holds the global variables. Without one, the interpreter has a set of its own. */
  readonly processor?: { readonly state: { readonly globals: Globals } };
}

export interface TypedValue {
  readonly type: Type;
  readonly value: Value;
}

/** Types text against a library, and walks the typed tree. */
export class Interpreter implements Walker {
  readonly library: Library;
  readonly limits: RunLimits;
  readonly observer: Observer | undefined;
  filler: Filler = ZERO_FILLER;
  readonly value = evaluate;
  readonly block = executeBlock;
  private readonly processor: NonNullable<InterpreterOptions['processor']>;
  private readonly routines = new Map<Callable, Routine>();
  private readonly constants = new Map<Global, Value>();
  private readonly initialising = new Set<Global>();
  /** Undefined while they are being spent. */
  private stepsForConstants: number | undefined;

  constructor(
    readonly options: InterpreterOptions,
    makeLibrary = (typing: TypingOptions) => new Library(typing),
  ) {
    this.limits = options.limits ?? DEFAULT_RUN_LIMITS;
    this.stepsForConstants = Math.max(this.limits.steps, DEFAULT_RUN_LIMITS.steps);
    this.observer = options.observer;
    this.processor = options.processor ?? { state: { globals: new Globals() } };
    this.library = makeLibrary({
      // Whoever can watch a variable change is a debugger, and can change it too.
      editable: options.observer?.write !== undefined,
      ...options,
      evaluate: (expression) => this.guarded(expression, () => this.value(expression, [])),
    });
  }

  /** The blocks run in order and share their variables. Those already in `scope` keep their slots. */
  script(blocks: readonly ParsedBlock[], scope = new Scope()): Script {
    return withBudget(this.limits, () => this.library.script(blocks, scope));
  }

  /** Throws an Interruption if the ASL does not run to its end. */
  run(script: Script, frame: Frame = []): void {
    withBudget(this.limits, () => this.block(script.block, frame));
  }

  /** Types an expression, or throws an AslError. */
  expression(source: Source, node: syntax.Expression, scope = new Scope()): Expression {
    return this.guarded(siteOf(source, node), () => this.library.expression(source, node, scope));
  }

  evaluate(source: Source, node: syntax.Expression, scope = new Scope(), frame: Frame = []): TypedValue {
    const expression = this.expression(source, node, scope);
    return { type: expression.type, value: this.guarded(expression, () => this.value(expression, frame)) };
  }

  /** Types one definition now. What is wrong inside a body goes to `onUnresolved`, and the rest is thrown. */
  resolve(entry: Entry): void {
    const { library } = this;
    this.guarded(siteOf(entry.source, entry.declaration), () => {
      if (entry.declaration.kind === 'function') library.body(library.callable(entry));
      else if (entry.declaration.kind === 'global') library.global(entry);
      else library.declaredType(entry);
    });
  }

  /** Runs within the limits, and turns whatever interrupts it into an AslError. */
  guarded<T>(site: Site, run: () => T): T {
    return orError(() =>
      withBudget(this.limits, () => {
        try {
          return run();
        } catch (error) {
          throw error instanceof AslError || error instanceof Interruption ? error : located(error, site);
        }
      }),
    );
  }

  /** `operands` are the arguments and then the parameters. It becomes the callee's frame. */
  call(callable: Callable, operands: Frame, site = callable.site): Value | null {
    return enter(this, this.routine(callable), operands, site, false);
  }

  primitive({ primitive, entry }: Callable): Primitive | undefined {
    return primitive === undefined ? undefined : entry.layer.traits.primitives!.get(primitive);
  }

  routine(callable: Callable): Routine {
    return this.routines.get(callable) ?? this.prepare(callable);
  }

  compile(routine: Routine): void {
    routine.compiled = this.options.compiler?.compile(this, routine.body);
  }

  read(global: Global): Value {
    const known = global.fixed ? this.constants.get(global) : this.processor.state.globals.get(global.name);
    return known ?? this.initialise(global);
  }

  write(global: Global, value: Value): void {
    this.processor.state.globals.set(global.name, value);
  }

  constant<T extends Value>(compute: () => T): T {
    const { stepsForConstants: left } = this;
    if (left === undefined) return compute();
    const { steps } = budget;
    const allowed = Math.min(left, this.limits.steps);
    [budget.steps, this.stepsForConstants] = [allowed, undefined];
    try {
      const value = compute();
      this.stepsForConstants = left - (allowed - budget.steps);
      return value;
    } finally {
      this.stepsForConstants ??= left;
      budget.steps = steps;
    }
  }

  print(text: string): void {
    this.options.print?.(text);
  }

  /** Typing has a budget of its own, so that a run costs the same whether or not it is the first. */
  private prepare(callable: Callable): Routine {
    const body = withBudget(this.limits, () => this.library.body(callable));
    const primitive = this.primitive(callable)?.run as Routine['primitive'];
    const isPlain = !primitive && !body.recursionLimit && callable.declaration.body !== undefined;
    const callsLeft = isPlain && !this.observer ? (this.options.compiler?.atCall ?? 0) : 0;
    const routine = { callable, body, primitive, isPlain, active: 0, callsLeft, compiled: undefined };
    this.routines.set(callable, routine);
    return routine;
  }

  private initialise(global: Global): Value {
    const { name, initial } = global;
    // The error belongs to the text that reads it.
    if (initial.kind === 'unresolved') throw initial.error;
    if (this.initialising.has(global)) fail(`'${name}' is read while its own initial value is computed`);
    this.initialising.add(global);
    try {
      const compute = (): Value => this.value(initial, blankFrame(global.frameSize));
      const value = global.fixed ? this.constant(compute) : compute();
      if (global.fixed) this.constants.set(global, value);
      else this.processor.state.globals.set(name, value);
      return value;
    } finally {
      this.initialising.delete(global);
    }
  }
}
