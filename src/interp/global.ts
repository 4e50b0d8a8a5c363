import type { GlobalDeclaration } from '../parser/ast.js';
import { fail, Failure } from '../runtime/failure.js';
import { ZERO_FILLER } from '../runtime/filler.js';
import type { Value } from '../runtime/value.js';
import { owned, type Check, type Run, type Term } from './code.js';
import { Context } from './compile/context.js';
import { compileExpression } from './compile/expression.js';
import { compileType } from './compile/type-code.js';
import type { Interpreter } from './interpreter.js';
import { located } from './interruption.js';
import type { Entry } from '../typing/layer.js';
import { isAggregate, type Type } from './types.js';

/** A global variable or constant. It takes its initial value when it is first read. */
export class Global {
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
  readonly constant?: Value;
  readonly check?: Check;
  readonly width?: Term;
  private value: Value | undefined;
  private initialising = false;
  private readonly initial: Run;

  constructor(
    private readonly interpreter: Interpreter,
    entry: Entry,
    declaration: GlobalDeclaration,
  ) {
    const { name, mutable } = declaration;
    const context = new Context(interpreter, entry.source);
    const declared = declaration.type && compileType(context, declaration.type);
    const code = declaration.value && compileExpression(context, declaration.value, declared?.type);
    const site = context.site(declaration);
    this.name = name;
    this.mutable = mutable;
    this.type = (declared ?? code)!.type;
    this.check = declared?.check;
    this.width = declared?.width;
    const make: Run = code ? owned(code).run : (frame) => declared!.initial(frame, ZERO_FILLER);
    this.initial = (frame) => {
      if (!code && entry.layer.traits.unsetIsUnmodelled) {
        throw new Failure('unsupported', `'${name}' is processor state that the platform does not model`);
      }
      try {
        const value = make(frame);
        this.check?.(value, frame);
        return value;
      } catch (error) {
        throw located(error, site);
      }
    };
    if (!mutable && code?.constant !== undefined && !isAggregate(this.type)) this.constant = this.initial([]);
  }

  get(): Value {
    if (this.value !== undefined) return this.value;
    if (this.initialising) fail(`'${this.name}' is read while its own initial value is computed`);
    this.initialising = true;
    try {
      const value = this.initial([]);
      this.set(value);
      return value;
    } finally {
      this.initialising = false;
    }
  }

  set(value: Value): void {
    if (this.value === undefined) this.interpreter.touchedGlobals.push(this);
    this.value = value;
  }

  reset(): void {
    this.value = undefined;
  }
}
