/** The interpreter behind `asl repl`. To a function that is declared at the prompt, the variables declared there are globals. */
import { holdTo } from '../interp/check.js';
import type { Frame } from '../interp/frame.js';
import { Interpreter, type InterpreterOptions } from '../interp/interpreter.js';
import type { Value } from '../runtime/value.js';
import { Layer, type Entry } from '../typing/layer.js';
import { Library } from '../typing/library.js';
import type { NamedValue, TypingOptions } from '../typing/names.js';
import { initial } from '../typing/nodes.js';
import type { Global, Type, Variable } from '../typing/tree.js';
import { loosened } from '../typing/widths.js';

/** What outlasts an interpreter. */
export interface Kept {
  /** A record that a variable holds must keep its type. */
  readonly types: Map<Entry, Type>;
  readonly frame: Frame;
  variable(name: string): Variable | undefined;
}

const PROMPT = new Layer({ name: 'prompt' });
const VARIABLES = new WeakMap<Global, Variable>();

function asGlobal(variable: Variable): Global {
  const { name, mutable } = variable;
  const site = variable.site!;
  // Its widths may name other variables of the prompt's frame, which a function does not have.
  const type = loosened(variable.type);
  const declaration = { kind: 'global', start: site.start, end: site.end, name, mutable } as const;
  const entry = { declaration, source: site.source, layer: PROMPT };
  const global = {
    name,
    type,
    mutable,
    fixed: false,
    initial: initial(site, type, false),
    frameSize: 0,
    entry,
    declaration,
  };
  VARIABLES.set(global, variable);
  return global;
}

class PromptLibrary extends Library {
  constructor(
    options: TypingOptions,
    private readonly kept: Kept,
  ) {
    super(options);
  }

  override value(name: string, orGetter?: boolean): NamedValue | undefined {
    const named = super.value(name, orGetter);
    const variable = named ? undefined : this.kept.variable(name);
    return variable ? { kind: 'global', global: asGlobal(variable) } : named;
  }

  override declaredType(entry: Entry): Type {
    const type = this.kept.types.get(entry) ?? super.declaredType(entry);
    this.kept.types.set(entry, type);
    return type;
  }
}

export class PromptInterpreter extends Interpreter {
  constructor(
    options: InterpreterOptions,
    private readonly kept: Kept,
  ) {
    super(options, (typing) => new PromptLibrary(typing, kept));
  }

  override read(global: Global): Value {
    const variable = VARIABLES.get(global);
    return variable ? this.kept.frame[variable.slot] : super.read(global);
  }

  override write(global: Global, value: Value): void {
    const variable = VARIABLES.get(global);
    if (!variable) return super.write(global, value);
    const { frame } = this.kept;
    if (variable.annotated && variable.type.kind === 'integer') holdTo(this, variable.type, value, frame);
    frame[variable.slot] = value;
  }
}
