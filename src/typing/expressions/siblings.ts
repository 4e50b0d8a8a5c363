/** Widths that an operand takes from the one beside it, or from the whole. See ../inference.ts. */
import type { Context } from '../context.js';
import type { Expression, Type } from '../tree.js';
import { bitsType } from '../types.js';
import { arithmetic, typeLike } from '../widths.js';

type Join = (left: Expression, right: Expression) => Expression;

/** For two operands of one width, which is the result's too if that is a bitvector. */
export function withAlikeWidths(
  context: Context,
  left: Expression,
  right: Expression,
  join: Join,
): Expression {
  const { inference } = context;
  if (!inference.isFlexible(left) && !inference.isFlexible(right)) return join(left, right);
  return inference.offer((wanted) => {
    let [a, b] = [left, right].map((operand) => inference.fit(operand, wanted));
    if (inference.isOpen(a) || !inference.isFlexible(b)) a = inference.fit(a, typeLike(context, b));
    b = inference.fit(b, typeLike(context, a));
    const built = join(a, b);
    return { built, open: built.type.kind !== 'boolean' && (inference.isOpen(a) || inference.isOpen(b)) };
  });
}

/** For the two halves of a concatenation: one that is open takes what the other leaves of the whole. */
export function withSummedWidths(
  context: Context,
  left: Expression,
  right: Expression,
  join: Join,
): Expression {
  const { inference } = context;
  if (!inference.isOpen(left) && !inference.isOpen(right)) return join(left, right);
  const remainder = (whole: Type | undefined, other: Expression): Type | undefined => {
    const taken = typeLike(context, other);
    if (whole?.kind !== 'bits' || taken.kind !== 'bits' || !whole.width || !taken.width) return undefined;
    return bitsType(arithmetic('sub', whole.width, taken.width));
  };
  return inference.offer((wanted) => {
    const a = inference.isOpen(left) ? inference.fit(left, remainder(wanted, right)) : left;
    const b = inference.isOpen(right) ? inference.fit(right, remainder(wanted, left)) : right;
    return { built: join(a, b), open: inference.isOpen(a) || inference.isOpen(b) };
  });
}
