import { AslError } from '../../parser/diagnostic.js';
import { siteOf, type Site, type Source, type Span } from '../../parser/source.js';
import type { Callable } from '../callable.js';
import type { TypeCode } from '../code.js';
import type { Interpreter } from '../interpreter.js';
import { Interruption, located } from '../interruption.js';
import type { Library } from '../library.js';
import type { Observer } from '../observer.js';
import { Scope } from '../scope.js';
import { accepts, describeType, type Type } from '../types.js';
import { closestName } from '../../parser/closest-name.js';

const INLINE_ALLOWANCE = 5000;
const NODES_PER_STEP = 6;

/** What is known while one body is resolved. */
export class Context {
  readonly library: Library;
  readonly observer: Observer | undefined;
  /** The declared result of the function being resolved. */
  result: TypeCode | undefined;
  /** The statements and expressions resolved so far, by which a loop or a call is charged against the step limit. */
  nodeCount = 0;
  /** The function being resolved, after those that it is being inlined into. */
  callers: readonly Callable[] = [];
  /** How much more may be inlined into this frame. */
  allowance = { nodes: INLINE_ALLOWANCE };
  /** Evaluating one operand may change a variable that another reads, through an `&` parameter. */
  operandsAssign = false;

  constructor(
    readonly interpreter: Interpreter,
    readonly source: Source,
    readonly scope = new Scope(),
  ) {
    this.library = interpreter.library;
    this.observer = interpreter.options.observer;
  }

  /** Whether code that a constant test rules out may be left unresolved. */
  get prunes(): boolean {
    return !this.interpreter.options.onUnresolved;
  }

  /** An observer must see each call, and a listener each fault once. */
  get inlines(): boolean {
    return this.prunes && !this.observer;
  }

  inlining(callee: Callable): Context {
    const inner = new Context(this.interpreter, callee.entry.source, new Scope(this.scope.frame));
    inner.callers = [...this.callers, callee];
    inner.allowance = this.allowance;
    return inner;
  }

  stepsSince(nodeCount: number): number {
    return 1 + Math.ceil((this.nodeCount - nodeCount) / NODES_PER_STEP);
  }

  site(span: Span): Site {
    return siteOf(this.source, span);
  }

  typeError(span: Span, message: string, advice?: string): AslError {
    return new AslError('type', message, { site: this.site(span), advice });
  }

  expectType(span: Span, wanted: Type, given: Type): void {
    if (!accepts(wanted, given))
      throw this.typeError(span, `expected ${describeType(wanted)}, found ${describeType(given)}`);
  }

  missing(span: Span, what: string, name: string): AslError {
    const locals: string[] = [];
    for (let variable = this.scope.innermost; variable; variable = variable.outer) locals.push(variable.name);
    const closest = closestName(name, locals) ?? this.library.closestName(name);
    const advice = [
      this.interpreter.options.adviseMissing?.(name),
      closest && `a similar name is '${closest}'`,
    ];
    return new AslError('unsupported', `${what} '${name}' is not defined`, {
      site: this.site(span),
      advice: advice.filter(Boolean).join('; ') || undefined,
      missing: name,
    });
  }

  /** What `resolve` gives; or, if it cannot be resolved, what `instead` makes of a closure that says why. */
  deferring<T>(span: Span, resolve: () => T, instead: (fail: () => never, error: AslError) => T): T {
    try {
      return resolve();
    } catch (caught) {
      const site = this.site(span);
      const stop =
        caught instanceof AslError || caught instanceof RangeError ? caught : located(caught, site);
      const error = stop instanceof Interruption ? stop.toError() : stop;
      if (!(error instanceof AslError)) throw error;
      this.interpreter.options.onUnresolved?.(error);
      return instead(() => {
        throw located(error, site);
      }, error);
    }
  }
}
