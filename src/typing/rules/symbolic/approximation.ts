/** TypingRule.ApproxExpr: a set that holds every value that a term can have. */
import type { Operator } from './arithmetic.js';
import { combine, greatest, least, onlyValue, setOf, type IntegerSet } from './integer-set.js';
import { isOperator, product, type Atom, type MaybeTerm, type Monomial } from './term.js';

type Bounds = IntegerSet | undefined;

const joined = (operator: Operator, a: Bounds, b: Bounds): Bounds => a && b && combine(operator, a, b);

/** Undefined where nothing bounds it. */
export function possibleValues(term: MaybeTerm): Bounds {
  if (!term) return undefined;
  // A part of a sum need not be whole, so the division comes last.
  const divisors = new Map<string, readonly [Atom, number]>();
  for (const [atom, power] of term.monomials.flatMap(({ factors }) => factors)) {
    if (-power > (divisors.get(atom.key)?.[1] ?? 0)) divisors.set(atom.key, [atom, -power]);
  }
  const factors = [...divisors.values()];
  const sum = term.monomials.reduce<Bounds>(
    (total, monomial) => joined('add', total, ofMonomial(product(monomial, { coefficient: 1n, factors }))),
    [[0n, 0n]],
  );
  const divisor = ofMonomial({ coefficient: term.denominator, factors });
  return onlyValue(divisor) === 1n ? sum : joined('exactDiv', sum, divisor);
}

function ofMonomial({ coefficient, factors }: Monomial): Bounds {
  let values: Bounds = [[coefficient, coefficient]];
  for (const [atom, power] of factors) {
    const own = ofAtom(atom);
    for (let i = 0; i < power; i++) values = onlyValue(values) === 1n ? own : joined('mul', values, own);
  }
  return values;
}

function ofAtom({ name, operands, bounds }: Atom): Bounds {
  if (!operands || !(name === 'if' || isOperator(name))) return bounds;
  const [a, b] = operands.slice(-2).map(possibleValues);
  return name === 'if' ? a && b && setOf([...a, ...b]) : joined(name, a, b);
}

export interface SymbolicRange {
  readonly low: MaybeTerm;
  readonly high: MaybeTerm;
}

/** TypingRule.ApproxConstraint, from above: all that may lie in the range. */
export function mayHold({ low, high }: SymbolicRange): Bounds {
  const lows = possibleValues(low);
  if (low?.key === high?.key) return lows;
  const highs = possibleValues(high);
  return lows?.length && highs?.length ? setOf([[least(lows), greatest(highs)]]) : undefined;
}

/** And from below: all that is certain to lie in it. */
export function mustHold({ low, high }: SymbolicRange): IntegerSet {
  const [lows, highs] = [low, high].map(possibleValues);
  return lows?.length && highs?.length ? setOf([[greatest(lows), least(highs)]]) : [];
}

/** TypingRule.BitwidthEqual. Where a term was given up, they pass. */
export function sameValue(a: MaybeTerm, b: MaybeTerm): boolean {
  if (!a || !b || a.key === b.key) return true;
  const value = onlyValue(possibleValues(a));
  return value !== undefined && value === onlyValue(possibleValues(b));
}
