/** TypingRule.AnnotateConstraintBinop: the constraints of an operator's result, from those of its operands. */
import type { SymbolicRange } from './approximation.js';
import type { Operator } from './arithmetic.js';
import { domainOf, rangesOf, VAGUE, type Constraints, type Domain } from './domain.js';
import { combine, losesPrecision, validRight } from './integer-set.js';
import { arithmetic, constant, valueOf } from './term.js';

const MOST_SYMBOLIC_PAIRS = 256;

/** The work waits until something asks for the values, which is seldom. */
export function combineDomains(operator: Operator, left: Domain, right: Domain): Domain {
  const [a, given] = [left.constraints, right.constraints];
  if (!a || !given) return VAGUE;
  const b = { ...given, known: validRight(operator, given.known) };
  let result: Domain | undefined;
  return {
    imprecise: left.imprecise || right.imprecise || losesPrecision(operator, a.known, b.known),
    get constraints() {
      return (result ??= combined(operator, a, b)).constraints;
    },
  };
}

function combined(operator: Operator, a: Constraints, b: Constraints): Domain {
  const numbers = combine(operator, a.known, b.known);
  if (!numbers) return VAGUE;
  if (a.symbolic.length + b.symbolic.length === 0) return { constraints: { known: numbers, symbolic: [] } };
  const count = ({ known, symbolic }: Constraints): number => known.length + symbolic.length;
  if (count(a) * count(b) > MOST_SYMBOLIC_PAIRS) return VAGUE;
  const cross = (lefts: readonly SymbolicRange[], rights: readonly SymbolicRange[]): SymbolicRange[] =>
    lefts.flatMap((x) => rights.flatMap((y) => extremities(operator, x, y)));
  const ofNumbers = rangesOf({ known: a.known, symbolic: [] });
  return domainOf([...cross(a.symbolic, rangesOf(b)), ...cross(ofNumbers, b.symbolic)], numbers);
}

const isSingle = ({ low, high }: SymbolicRange): boolean => low?.key === high?.key;
const isNatural = ({ low }: SymbolicRange): boolean => (valueOf(low) ?? -1n) >= 0n;

/** TypingRule.ApplyBinopExtremities. Where a sign is not known, the range is given both ways round. */
function extremities(operator: Operator, a: SymbolicRange, b: SymbolicRange): SymbolicRange[] {
  const apply = (x: SymbolicRange, y: SymbolicRange, by = operator): SymbolicRange => ({
    low: arithmetic(by, x.low, y.low),
    high: arithmetic(by, x.high, y.high),
  });
  const reversed = ({ low, high }: SymbolicRange): SymbolicRange => ({ low: high, high: low });
  const [zero, one] = [constant(0n), constant(1n)];
  if (operator === 'mod') return [{ low: zero, high: arithmetic('sub', b.high, one) }];
  if (operator === 'add' || (isSingle(a) && isSingle(b))) return [apply(a, b)];
  if (operator === 'sub') return [apply(a, reversed(b))];
  if (operator === 'pow') {
    const [above, below] = [a.high, arithmetic('sub', zero, a.low)].map((base) =>
      arithmetic('pow', base, b.high),
    );
    const negatives = isNatural(a) ? [] : [{ low: arithmetic('sub', zero, below), high: below }];
    return [{ low: zero, high: above }, { low: one, high: one }, ...negatives];
  }
  if (operator === 'mul') {
    if (isNatural(b) && (isSingle(b) || isNatural(a))) return [apply(a, b)];
    if (isNatural(a) && isSingle(a)) return [apply(a, b)];
    const orders = (range: SymbolicRange): SymbolicRange[] =>
      [range.low, range.high].flatMap((low) => [range.low, range.high].map((high) => ({ low, high })));
    return orders(a).flatMap((x) => orders(b).map((y) => apply(x, y)));
  }
  // A bound need not be a multiple of the divisor.
  const by = operator === 'exactDiv' && !isSingle(b) ? 'floorDiv' : operator;
  if (isSingle(b)) return [apply(a, b)];
  const rights = { low: operator === 'shl' || operator === 'shr' ? zero : one, high: b.high };
  return [apply(a, rights, by), apply(a, reversed(rights), by)];
}
