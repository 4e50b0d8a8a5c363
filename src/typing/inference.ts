/**
 * Early ASL0 leaves widths to the context, as in `bits(64) x = X[n]`. Typing goes from the operands upwards, so such an
 * expression is first typed with a gap, and is built again when a destination, a sibling or a callee supplies the width.
 */
import type { AslError } from '../parser/diagnostic.js';
import type { Expression, Type } from './tree.js';
import { visit, type TypedNode } from './visit.js';

/** Builds an expression, to fit `wanted` if that is given. It is `open` if it still needs a width. */
export type Builder = (wanted: Type | undefined) => { readonly built: Expression; readonly open: boolean };

export class Inference {
  private readonly flexible = new Map<Expression, { readonly build: Builder; readonly open: boolean }>();
  private readonly gaps = new Set<TypedNode>();

  /** Whether the context can change its width. */
  isFlexible(expression: Expression): boolean {
    return this.flexible.size > 0 && this.flexible.has(expression);
  }

  /** Whether only the context can give it a width. */
  isOpen(expression: Expression): boolean {
    return this.flexible.size > 0 && this.flexible.get(expression)?.open === true;
  }

  /** Builds it now, and keeps the means of building it again. */
  offer(build: Builder, wanted?: Type): Expression {
    const { built, open } = build(wanted);
    if (open || !wanted) this.flexible.set(built, { build, open });
    return built;
  }

  fit(expression: Expression, wanted: Type | undefined): Expression {
    if (this.flexible.size === 0 || !wanted || !givesWidth(wanted)) return expression;
    const known = this.flexible.get(expression);
    return known ? this.offer(known.build, wanted) : expression;
  }

  /** Notes an `unresolved` node that stands for a width, which is an error only if it is still there in the end. */
  gap(node: Expression): Expression {
    this.gaps.add(node);
    return node;
  }

  settle(tree: object, report: ((error: AslError) => void) | undefined): void {
    if (!report || this.gaps.size === 0) return;
    visit(tree, (node) => {
      if (node.kind === 'unresolved' && this.gaps.delete(node)) report(node.error);
    });
  }
}

function givesWidth(type: Type): boolean {
  return type.kind === 'tuple' ? type.items.some(givesWidth) : type.kind === 'bits' && !!type.width;
}
