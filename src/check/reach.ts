/** Which text a user-level instruction can reach: from the pages, by name, stopping where the platform stands in. */
import type { Entry, Layer } from '../typing/layer.js';
import type { ParsedBlock } from '../interp/interpreter.js';
import type { Call, Expression, Statement } from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import type { Site, Source, Span } from '../parser/source.js';

/** None if one of them does not parse, which is reported in its own turn. */
export function entriesNamed(layer: Layer, name: string): Entry[] {
  try {
    return layer.find(name);
  } catch (error) {
    if (error instanceof AslError) return [];
    throw error;
  }
}

function endsInstruction({ name, args: [reason] }: Call): boolean {
  return (
    name === 'Undefined' || (name === 'EndOfDecode' && reason?.kind === 'name' && reason.name !== 'Decode_OK')
  );
}

/** Whether PSTATE's level or mode is the one named, given that it is EL0 and User. Undefined for any other comparison. */
function isLowest(left: Expression, right: Expression): boolean | undefined {
  if (left.kind !== 'field' || right.kind !== 'name') return undefined;
  if (left.name === 'EL' && /^EL\d$/.test(right.name)) return right.name === 'EL0';
  return left.name === 'M' && right.name.startsWith('M32_') ? right.name === 'M32_User' : undefined;
}

export class Reach {
  /** Each text that is reached, with the parts of it that cannot run at EL0. */
  private readonly ruledOut = new Map<Source, Span[]>();
  private readonly reached = new Set<Entry>();
  private readonly followed = new Set<string>();

  constructor(
    private readonly layers: readonly Layer[],
    private readonly platform: readonly Layer[],
    instructions: Iterable<readonly ParsedBlock[]>,
  ) {
    for (const blocks of instructions) {
      for (const { source, statements } of blocks) {
        if (this.ruledOut.has(source)) continue;
        if (this.visitBlock(statements, this.enter(source))) break;
      }
    }
    // The set grows as it is walked.
    for (const { source, declaration } of this.reached) this.visit(declaration, this.enter(source));
  }

  includes({ source, start }: Site): boolean {
    return this.ruledOut.get(source)?.every((span) => start < span.start || start >= span.end) ?? false;
  }

  private enter(source: Source): Span[] {
    const spans = this.ruledOut.get(source) ?? [];
    this.ruledOut.set(source, spans);
    return spans;
  }

  private definitions(name: string, layers = this.layers): Entry[] {
    const own = this.platform.find((layer) => layer.has(name));
    return (own ? [own] : layers).flatMap((layer) => entriesNamed(layer, name));
  }

  /** A bare name, such as the field `R`, does not lead to a function that takes arguments. */
  private follow(name: string, withArguments: boolean): void {
    const key = withArguments ? `${name}()` : name;
    if (this.followed.has(key)) return;
    this.followed.add(key);
    const entries = this.definitions(name);
    // ASL0 may have both `SP` and `SP[]`.
    const plain = entries.filter(({ declaration }) => declaration.kind === 'function' && declaration.bare);
    for (const entry of withArguments || plain.length === 0 ? entries : plain) {
      const { declaration } = entry;
      const isBare =
        declaration.kind !== 'function' ||
        declaration.args.length === (declaration.role === 'setter' ? 1 : 0);
      if (withArguments || isBare) this.reached.add(entry);
    }
  }

  /** True if the block always ends the instruction. */
  private visitBlock(statements: readonly Statement[], dead: Span[]): boolean {
    const last = statements.findIndex((statement) => this.visitStatement(statement, dead));
    if (last >= 0) dead.push(...statements.slice(last + 1));
    return last >= 0;
  }

  private visitStatement(node: Statement, dead: Span[]): boolean {
    if (node.kind !== 'if') {
      this.visit(node, dead);
      if (node.kind === 'perform') return endsInstruction(node.call) || this.alwaysEnds(node.call.name);
      return node.kind === 'signal';
    }
    let ends = true;
    for (const [i, { test, body }] of node.branches.entries()) {
      this.visit(test, dead);
      const truth = this.truthOf(test);
      if (truth === false) dead.push(...body);
      else ends = this.visitBlock(body, dead) && ends;
      if (truth === true) {
        dead.push(...node.branches.slice(i + 1), ...(node.otherwise ?? []));
        return ends;
      }
    }
    return this.visitBlock(node.otherwise ?? [], dead) && ends;
  }

  /** Whether a procedure of the release does nothing at EL0 but end the instruction, as the check for SMC does. */
  private alwaysEnds(name: string): boolean {
    const entries = this.definitions(name);
    const [only, other] = entries
      .filter(({ layer }) => layer === entries[0].layer)
      .map(({ declaration }) => declaration);
    const first = only?.kind === 'function' && !other ? only.body?.[0] : undefined;
    if (first?.kind !== 'if' || this.truthOf(first.branches[0].test) !== true) return false;
    const [end] = first.branches[0].body;
    return end?.kind === 'signal' || (end?.kind === 'perform' && endsInstruction(end.call));
  }

  private visit(tree: unknown, dead: Span[]): void {
    if (typeof tree !== 'object' || tree === null) return;
    if (Array.isArray(tree)) return tree.forEach((item) => this.visit(item, dead));
    const node = tree as Expression | { kind: 'named'; name: string };
    if (node.kind === 'call' || node.kind === 'named') this.follow(node.name, true);
    else if (node.kind === 'name') this.follow(node.name, false);
    else if (node.kind === 'subscript' && node.base.kind === 'name') this.follow(node.base.name, true);
    const skipped = node.kind === 'named' ? undefined : this.skippedPart(node);
    if (skipped) dead.push(skipped);
    for (const key in tree) {
      const child = (tree as Record<string, unknown>)[key];
      if (typeof child !== 'object') continue;
      if (key === 'body' && Array.isArray(child)) this.visitBlock(child, dead);
      else if (child !== skipped) this.visit(child, dead);
    }
  }

  private skippedPart(node: Expression): Expression | undefined {
    if (node.kind === 'binary' && (node.operator === 'and' || node.operator === 'or'))
      return this.truthOf(node.left) === (node.operator === 'or') ? node.right : undefined;
    if (node.kind !== 'conditional') return undefined;
    const truth = this.truthOf(node.test);
    return truth === undefined ? undefined : truth ? node.otherwise : node.then;
  }

  /** The value of a test that is the same for every instruction on this platform. */
  private truthOf(node: Expression): boolean | undefined {
    if (node.kind === 'call' || node.kind === 'name') return this.fixedAnswer(node.name);
    if (node.kind === 'unary' && node.operator === 'not') {
      const operand = this.truthOf(node.operand);
      return operand === undefined ? undefined : !operand;
    }
    if (node.kind === 'matches') {
      const options = node.pattern.kind === 'oneOf' ? node.pattern.options : [node.pattern];
      const truths = options.map((each) =>
        each.kind === 'equal' ? isLowest(node.value, each.value) : undefined,
      );
      return truths.includes(true) ? true : truths.includes(undefined) ? undefined : false;
    }
    if (node.kind !== 'binary') return undefined;
    const { operator, left, right } = node;
    if (operator === 'eq' || operator === 'ne') {
      const truth = isLowest(left, right);
      return truth === undefined ? undefined : truth === (operator === 'eq');
    }
    if (operator !== 'and' && operator !== 'or') return undefined;
    const deciding = operator === 'or';
    const operands = [this.truthOf(left), this.truthOf(right)];
    return operands.includes(deciding) ? deciding : operands.includes(undefined) ? undefined : !deciding;
  }

  private fixedAnswer(name: string): boolean | undefined {
    const [only, ...others] = this.definitions(name, []).map(({ declaration }) => declaration);
    const first = only?.kind === 'function' && others.length === 0 ? only.body?.[0] : undefined;
    return first?.kind === 'return' && first.value?.kind === 'boolean' ? first.value.value : undefined;
  }
}
