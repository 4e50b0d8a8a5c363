/** What `asl repl` keeps from one input to the next: a state, variables and declarations. */
import { createParser } from '../host/node-parser.js';
import type { Interpreter, TypedValue } from '../interp/interpreter.js';
import { Layer, type Entry } from '../typing/layer.js';
import { Scope } from '../typing/scope.js';
import type { Type } from '../typing/tree.js';
import { AslError } from '../parser/diagnostic.js';
import type { Parser } from '../parser/parser.js';
import { siteOf, type Dialect, type Source } from '../parser/source.js';
import type { State } from '../runtime/state.js';
import type { Value } from '../runtime/value.js';
import { likelyDialects, specDialect } from './evaluate.js';
import type { Machine } from '../machine/machine.js';
import { PromptInterpreter } from './prompt-interpreter.js';
import { readingsOf, type Reading } from './readings.js';

export class Workbench {
  /** What is typed stays out of the cache. */
  private readonly parser: Parser;
  private scope = new Scope();
  private readonly frame: Value[] = [];
  private declared: Layer[] = [];
  private readonly types = new Map<Entry, Type>();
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
      const expression = interpreter.expression(source, reading.expression, scope);
      return () => ({
        type: expression.type,
        value: interpreter.guarded(site, () => interpreter.value(expression, frame)),
      });
    }
    const script = interpreter.guarded(site, () => interpreter.script([reading], scope));
    return () => {
      // Only statements that run to their end leave their variables behind.
      interpreter.guarded(site, () => interpreter.run(script, frame));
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
      // The type of a global that was declared here may have changed with this.
      for (const name of declared.flatMap((each) => [...each.names()])) this.state.globals.reset(name);
      this.declared = declared;
      this.interpreter = trial;
      return undefined;
    };
  }

  private newInterpreter(declared: readonly Layer[]): Interpreter {
    const { options } = this.machine.interpreter;
    const onUnresolved = (error: AslError): void => void this.unresolved.push(error);
    return new PromptInterpreter(
      { ...options, layers: [...declared, ...options.layers], onUnresolved },
      { types: this.types, frame: this.frame, variable: (name) => this.scope.find(name) },
    );
  }
}
