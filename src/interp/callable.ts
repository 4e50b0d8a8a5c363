import type { FunctionDeclaration } from '../parser/ast.js';
import { siteOf, type Site } from '../parser/source.js';
import { countNodes } from '../parser/walk.js';
import type { Primitive } from '../runtime/primitive.js';
import type { Exec } from './code.js';
import { compileBody } from './compile/body.js';
import { Context } from './compile/context.js';
import { parametersOf, type Parameter } from './compile/parameters.js';
import { staticType } from './compile/type-code.js';
import type { Interpreter } from './interpreter.js';
import type { Entry } from '../typing/layer.js';
import { INTEGER, type Type } from './types.js';

/** A function, getter or setter. Its frame holds the arguments, then the parameters, then the locals. */
export class Callable {
  readonly name: string;
  readonly site: Site;
  readonly parameters: readonly Parameter[];
  readonly argTypes: readonly Type[];
  readonly resultType: Type | undefined;
  readonly primitive: Primitive | undefined;
  /** Nodes in its body. */
  readonly size: number;
  frameSize: number;
  /** What a call costs against the step limit. */
  weight = 1;
  /** Resolves the body on the first call, and replaces itself. */
  run: Exec = (frame) => {
    const body = this.resolve();
    while (frame.length < this.frameSize) frame.push(undefined as never);
    return body(frame);
  };
  private body: Exec | undefined;

  constructor(
    private readonly interpreter: Interpreter,
    readonly entry: Entry,
    readonly declaration: FunctionDeclaration,
  ) {
    this.name = declaration.name;
    this.site = siteOf(entry.source, declaration);
    this.parameters = parametersOf(interpreter.library, declaration);
    const context = new Context(interpreter, entry.source);
    this.parameters.forEach(({ name }) => context.scope.declare(name, { type: INTEGER, mutable: false }));
    this.argTypes = declaration.args.map(
      ({ name, type }) =>
        context.scope.declare(name, { type: staticType(context, type), mutable: false }).type,
    );
    this.resultType = declaration.result && staticType(context, declaration.result);
    this.frameSize = this.argTypes.length + this.parameters.length;
    this.size = countNodes(declaration.body);
    this.primitive = primitiveOf(entry, declaration);
  }

  resolve(): Exec {
    if (!this.body) {
      const context = new Context(this.interpreter, this.entry.source);
      context.callers = [this];
      this.run = this.body = compileBody(context, this);
      this.frameSize = context.scope.size;
      this.weight = context.stepsSince(0);
    }
    return this.body;
  }
}

function primitiveOf({ layer }: Entry, { name, body }: FunctionDeclaration): Primitive | undefined {
  const [only] = body ?? [];
  if (only?.kind !== 'pragma' || only.name !== 'primitive' || !layer.traits.primitives) return undefined;
  const key = only.args[0]?.kind === 'string' ? only.args[0].value : name;
  const primitive = layer.traits.primitives.get(key);
  if (!primitive) throw new Error(`the ${layer.traits.name} has no primitive '${key}'`);
  return primitive;
}
