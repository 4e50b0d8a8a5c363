/** The expressions that have one value in every call, and take no steps, so that compiled code need not evaluate them. */
import { Interruption } from '../../interp/interruption.js';
import type { Walker } from '../../interp/walker.js';
import { Bits } from '../../runtime/bits.js';
import { budget } from '../../runtime/limits.js';
import { Real } from '../../runtime/real.js';
import type { Value } from '../../runtime/value.js';
import { isPurePrimitive } from '../../typing/effects.js';
import type { Expression, Type } from '../../typing/tree.js';

/** A wider bitvector keeps count of its reads, which bears on the steps that it costs. */
const WIDEST_SHARED = 64;

function canBeShared(value: Value): boolean {
  return value instanceof Bits
    ? value.width <= WIDEST_SHARED
    : typeof value !== 'object' || value instanceof Real;
}

function partsOfScalar(type: Type): readonly Expression[] | undefined {
  if (type.kind === 'bits') return [type.width!];
  if (type.kind === 'integer') return type.constraints?.flatMap(({ low, high }) => [low, high]) ?? [];
  return ['boolean', 'real', 'enumeration'].includes(type.kind) ? [] : undefined;
}

/** Undefined if the node's value depends on more than those. */
function operandsOf(node: Expression): readonly Expression[] | undefined {
  switch (node.kind) {
    case 'literal':
    case 'bits':
    case 'real':
      return [];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'initial':
      return node.arbitrary ? undefined : partsOfScalar(node.type);
    case 'call':
      return node.proven && isPurePrimitive(node.callee) ? [...node.args, ...node.params] : undefined;
    default:
      return undefined;
  }
}

export class KnownValues {
  private readonly values = new Map<Expression, Value | undefined>();

  constructor(private readonly walker: Walker) {}

  of(node: Expression): Value | undefined {
    if (!this.values.has(node)) this.values.set(node, this.evaluate(node));
    return this.values.get(node);
  }

  private evaluate(node: Expression): Value | undefined {
    if (!operandsOf(node)?.every((operand) => this.of(operand) !== undefined)) return undefined;
    const { steps } = budget;
    try {
      const value = this.walker.value(node, []);
      return budget.steps === steps && canBeShared(value) ? value : undefined;
    } catch (error) {
      // It fails only if it is reached.
      if (error instanceof Interruption) return undefined;
      throw error;
    } finally {
      budget.steps = steps;
    }
  }
}
