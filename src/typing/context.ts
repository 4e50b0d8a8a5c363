import type * as syntax from '../parser/ast.js';
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { siteOf, type Site, type Source, type Span } from '../parser/source.js';
import { Failure } from '../runtime/failure.js';
import { Inference } from './inference.js';
import type { Layer } from './layer.js';
import type { Names } from './names.js';
import { Scope } from './scope.js';
import type { Block, Point } from './tree-statements.js';
import type { Expression, Type, Variable } from './tree.js';
import { accepts, describeType } from './types.js';

/** The three ways into the rules. They are handed to each rule, so that no rule imports another that uses it. */
export interface Dispatcher {
  expression(context: Context, node: syntax.Expression): Expression;
  statements(context: Context, nodes: readonly syntax.Statement[]): Block;
  type(context: Context, node: syntax.TypeNode): Type;
}

const NODES_PER_STEP = 6;

/** What is known while one body is typed. */
export class Context {
  /** The function being typed. */
  function: { readonly result: Type | undefined; readonly body: readonly syntax.Statement[] } | undefined;
  /** Inside a type. It may be evaluated in any frame, so it can have no temporaries. */
  inType = false;
  /** The statements and expressions of the current block so far, by which it is charged against the step limit. */
  nodeCount = 0;
  readonly assignedArguments = new Set<Variable>();
  readonly inference = new Inference();

  constructor(
    private readonly dispatcher: Dispatcher,
    readonly library: Names,
    readonly source: Source,
    readonly scope = new Scope(),
    /** Where the text is defined, unless it is a script. */
    readonly layer?: Layer,
  ) {}

  expression(node: syntax.Expression, wanted?: Type): Expression {
    this.nodeCount++;
    const typed = this.dispatcher.expression(this, node);
    if (!wanted) return typed;
    this.expectType(node, wanted, typed.type);
    return this.inference.fit(typed, wanted);
  }

  /** For an operand that may never be evaluated: what is wrong with it matters only if it is. */
  lazily(node: syntax.Expression, wanted: Type): Expression {
    try {
      return this.expression(node, wanted);
    } catch (caught) {
      return this.unresolved(node, wanted, this.defer(node, caught));
    }
  }

  /** What they declare stays in scope. */
  statements(nodes: readonly syntax.Statement[]): Block {
    return this.dispatcher.statements(this, nodes);
  }

  block(nodes: readonly syntax.Statement[]): Block {
    return this.scope.block(() => this.statements(nodes));
  }

  type(node: syntax.TypeNode): Type {
    const { inType } = this;
    this.inType = true;
    try {
      return this.dispatcher.type(this, node);
    } finally {
      this.inType = inType;
    }
  }

  stepsSince(nodeCount: number): number {
    return Math.floor((this.nodeCount - nodeCount) / NODES_PER_STEP);
  }

  site(span: Span): Site {
    return siteOf(this.source, span);
  }

  point(span: Span, kind: Point['kind']): Point {
    return { site: this.site(span), kind, variables: this.scope.innermost };
  }

  typeError(span: Span, message: string, advice?: string): AslError {
    return new AslError('type', message, { site: this.site(span), advice });
  }

  expectType(span: Span, wanted: Type, given: Type): void {
    if (!accepts(wanted, given))
      throw this.typeError(span, `expected ${describeType(wanted)}, found ${describeType(given)}`);
  }

  missing(span: Span, what: string, name: string): AslError {
    const { library } = this;
    const { innermost } = this.scope;
    return new AslError('unsupported', `${what} '${name}' is not defined`, {
      site: this.site(span),
      missing: name,
      // Most such errors are never reached, and the search is long.
      get advice() {
        const locals: string[] = [];
        for (let variable = innermost; variable; variable = variable.outer) locals.push(variable.name);
        const closest = closestName(name, locals) ?? library.closestName(name);
        const advice = [library.options.adviseMissing?.(name), closest && `a similar name is '${closest}'`];
        return advice.filter(Boolean).join('; ') || undefined;
      },
    });
  }

  /** Reports what a rule threw, and gives it as the error for an `unresolved` node. A fault of this program passes on. */
  defer(span: Span, caught: unknown): AslError {
    const error =
      caught instanceof Failure && (caught.kind === 'limit' || caught.kind === 'runtime')
        ? new AslError(caught.kind, caught.message, { site: this.site(span), advice: caught.advice })
        : caught;
    if (!(error instanceof AslError)) throw error;
    this.library.options.onUnresolved?.(error);
    return error;
  }

  unresolved(span: Span, type: Type, error: AslError): Expression {
    return { kind: 'unresolved', ...this.site(span), type, error };
  }

  /** Reports the widths in `tree` that nothing has given. Until a statement is whole, something still may. */
  settle<T extends object>(tree: T): T {
    this.inference.settle(tree, this.library.options.onUnresolved);
    return tree;
  }
}
