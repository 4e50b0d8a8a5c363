import type { Expression, Statement } from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import { siteOf, type Site, type Source } from '../parser/source.js';
import { ZERO_FILLER, type Filler } from '../runtime/filler.js';
import { DEFAULT_RUN_LIMITS, withBudget, type RunLimits } from '../runtime/limits.js';
import type { Value } from '../runtime/value.js';
import type { Exec, Frame } from './code.js';
import { Context } from './compile/context.js';
import { compileExpression } from './compile/expression.js';
import { compileStatements, sequence } from './compile/statement.js';
import type { Global } from './global.js';
import { Interruption, located, orError } from './interruption.js';
import type { Entry, Layer } from '../typing/layer.js';
import { Library } from './library.js';
import type { Observer } from './observer.js';
import { Scope } from './scope.js';
import type { Type } from './types.js';

export interface InterpreterOptions {
  /** The first to define a name wins. */
  readonly layers: readonly Layer[];
  readonly limits?: RunLimits;
  readonly observer?: Observer;
  readonly print?: (text: string) => void;
  /** What to tell the user when no layer defines a name. */
  readonly adviseMissing?: (name: string) => string | undefined;
  /**
   * Hears of each statement that cannot be resolved. Such a statement fails only if it runs, because
   * Arm's text names much that a user-level instruction never reaches. With a listener, branches
   * that can never run are resolved too.
   */
  readonly onUnresolved?: (error: AslError) => void;
}

export interface ParsedBlock {
  readonly source: Source;
  readonly statements: Statement[];
}

/** Statements outside any function, such as an instruction's decode and Operation. */
export interface Script {
  readonly frameSize: number;
  readonly run: Exec;
}

export interface TypedValue {
  readonly type: Type;
  readonly value: Value;
}

export class Interpreter {
  readonly library: Library;
  readonly limits: RunLimits;
  filler: Filler = ZERO_FILLER;
  readonly touchedGlobals: Global[] = [];

  constructor(readonly options: InterpreterOptions) {
    this.library = new Library(this, options.layers);
    this.limits = options.limits ?? DEFAULT_RUN_LIMITS;
  }

  /** The blocks run in order and share their variables. Those already in `scope` keep their slots. */
  script(blocks: readonly ParsedBlock[], scope = new Scope(), inlining = false): Script {
    const steps = withBudget(this.limits, () =>
      blocks.map(({ source, statements }) => {
        const context = new Context(this, source, scope);
        if (!inlining) context.allowance.nodes = 0;
        return compileStatements(context, statements);
      }),
    );
    return { run: sequence(steps), frameSize: scope.size };
  }

  /** Throws an Interruption if the ASL does not run to its end. */
  run(script: Script, frame: Frame = []): void {
    withBudget(this.limits, () => script.run(frame));
  }

  evaluate(source: Source, expression: Expression, scope = new Scope(), frame: Frame = []): TypedValue {
    return this.guarded(siteOf(source, expression), () => {
      const { type, run } = compileExpression(new Context(this, source, scope), expression);
      return { type, value: run(frame) };
    });
  }

  /** Resolves one definition now. What is wrong inside a body goes to `onUnresolved`, and the rest is thrown. */
  resolve(entry: Entry): void {
    const { library } = this;
    this.guarded(siteOf(entry.source, entry.declaration), () => {
      if (entry.declaration.kind === 'function') library.callable(entry).resolve();
      else if (entry.declaration.kind === 'global') library.global(entry);
      else library.declaredType(entry);
    });
  }

  resetGlobals(): void {
    for (let global = this.touchedGlobals.pop(); global; global = this.touchedGlobals.pop()) global.reset();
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
}
