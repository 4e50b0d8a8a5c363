/** What `asl repl` keeps from one input to the next: a state, variables and declarations. */
import { createParser } from '../host/node-parser.js';
import type { TypeCode } from '../interp/code.js';
import { Context } from '../interp/compile/context.js';
import { compileExpression } from '../interp/compile/expression.js';
import type { Global } from '../interp/global.js';
import { Interpreter, type InterpreterOptions, type TypedValue } from '../interp/interpreter.js';
import { Layer, type Entry } from '../typing/layer.js';
import { Library, type NamedValue } from '../interp/library.js';
import { Scope, type Variable } from '../interp/scope.js';
import { AslError } from '../parser/diagnostic.js';
import type { Parser } from '../parser/parser.js';
import { siteOf, type Dialect, type Source } from '../parser/source.js';
import type { State } from '../runtime/state.js';
import type { Value } from '../runtime/value.js';
import { likelyDialects, specDialect } from './evaluate.js';
import type { Machine } from '../machine/machine.js';
import { readingsOf, type Reading } from './readings.js';

/** What outlasts an interpreter. */
interface Kept {
  /** A record that a variable holds must keep its type. */
  readonly types: Map<Entry, TypeCode>;
  variable(name: string): Global | undefined;
}

/** To a function that is declared at the prompt, the variables declared there are globals. */
class PromptLibrary extends Library {
  constructor(
    interpreter: Interpreter,
    private readonly kept: Kept,
  ) {
    super(interpreter, interpreter.options.layers);
  }

  override value(name: string, orGetter?: boolean): NamedValue | undefined {
    const named = super.value(name, orGetter);
    const global = named ? undefined : this.kept.variable(name);
    return global ? { kind: 'global', global } : named;
  }

  override declaredType(entry: Entry): TypeCode {
    const type = this.kept.types.get(entry) ?? super.declaredType(entry);
    this.kept.types.set(entry, type);
    return type;
  }
}

class PromptInterpreter extends Interpreter {
  override readonly library: PromptLibrary;

  constructor(options: InterpreterOptions, kept: Kept) {
    super(options);
    this.library = new PromptLibrary(this, kept);
  }
}

export class Workbench {
  /** What is typed stays out of the cache. */
  private readonly parser: Parser;
  private scope = new Scope();
  private readonly frame: Value[] = [];
  private declared: Layer[] = [];
  private readonly types = new Map<Entry, TypeCode>();
  private interpreter: Interpreter;
  private unresolved: AslError[] = [];

  constructor(
    readonly machine: Machine,
    public state: State,
    private readonly dialect?: Dialect,
  ) {
    this.parser = createParser(machine.limits, false);
    this.interpreter = this.newInterpreter([]);
  }

  /** Every way in which the text parses, the likeliest first; or the syntax error that got furthest. */
  read(text: string): Reading[] | AslError {
    const dialects = this.dialect ? [this.dialect] : likelyDialects(text, specDialect(this.machine));
    return readingsOf(this.parser, text, dialects);
  }

  /** Runs the first reading whose names and types resolve. Only an expression gives a value. */
  perform(readings: readonly Reading[]): TypedValue | undefined {
    this.machine.processor.state = this.state;
    this.machine.processor.accesses = [];
    const errors: AslError[] = [];
    for (const reading of readings) {
      let run: () => TypedValue | undefined;
      try {
        this.unresolved = [];
        run = this.prepare(reading);
        if (this.unresolved.length > 0) throw this.unresolved[0];
      } catch (error) {
        if (!(error instanceof AslError)) throw error;
        errors.push(error);
        continue;
      }
      return run();
    }
    const { message, details } = errors[0];
    if (details.missing && message.startsWith('the name') && this.interpreter.library.has(details.missing)) {
      const advice = `see how to use it with :show ${details.missing}`;
      throw new AslError('type', `'${details.missing}' is a function or a type, and has no value`, {
        site: details.site,
        advice,
      });
    }
    throw errors[0];
  }

  names(): string[] {
    const names = this.interpreter.library.layers.flatMap((layer) => [...layer.names()]);
    for (let variable = this.scope.innermost; variable; variable = variable.outer) names.push(variable.name);
    return [...new Set(names)];
  }

  private prepare(reading: Reading): () => TypedValue | undefined {
    const { interpreter, frame } = this;
    const { source } = reading;
    if (reading.kind === 'declarations') return this.prepareDeclarations(source);
    const scope = Scope.resume(this.scope.innermost, this.scope.size);
    const site = siteOf(source, { start: 0, end: source.text.length });
    if (reading.kind === 'expression') {
      const context = new Context(interpreter, source, scope);
      const { type, run } = interpreter.guarded(site, () => compileExpression(context, reading.expression));
      return () => ({ type, value: interpreter.guarded(site, () => run(frame)) });
    }
    const script = interpreter.guarded(site, () => interpreter.script([reading], scope));
    return () => {
      // Only statements that run to their end leave their variables behind.
      interpreter.guarded(site, () => script.run(frame));
      const declaresMore = scope.innermost !== this.scope.innermost;
      this.scope = scope;
      if (declaresMore && this.declared.length > 0) this.interpreter = this.newInterpreter(this.declared);
      return undefined;
    };
  }

  /** Names are bound once, so everything is resolved afresh, and each caller finds the new definition. */
  private prepareDeclarations(source: Source): () => undefined {
    const layer = new Layer({ name: 'prompt' }).addFile(this.parser, source);
    const declared = [layer, ...this.declared];
    const trial = this.newInterpreter(declared);
    for (const entry of layer.definitions().flatMap((parse) => parse())) trial.resolve(entry);
    // A function may call one that is still to be declared.
    this.unresolved = this.unresolved.filter(
      ({ message }) => !/^the function '\w+' is not defined/.test(message),
    );
    return () => {
      this.declared = declared;
      this.interpreter = trial;
      return undefined;
    };
  }

  private newInterpreter(declared: readonly Layer[]): Interpreter {
    const { options } = this.machine.interpreter;
    const onUnresolved = (error: AslError): void => void this.unresolved.push(error);
    const variable = (name: string): Global | undefined => {
      const found = this.scope.find(name);
      return found && this.asGlobal(found);
    };
    return new PromptInterpreter(
      { ...options, layers: [...declared, ...options.layers], onUnresolved },
      { types: this.types, variable },
    );
  }

  private asGlobal({ name, type, mutable, constant, check, slot }: Variable): Global {
    const { frame } = this;
    const view: Pick<Global, 'name' | 'type' | 'mutable' | 'constant' | 'check' | 'get' | 'set'> = {
      name,
      type,
      mutable,
      constant,
      check: check && ((value) => check(value, frame)),
      get: () => frame[slot],
      set: (value) => void (frame[slot] = value),
    };
    return view as Global;
  }
}
