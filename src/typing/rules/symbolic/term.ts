/**
 * Symbolic integers in a normal form, so that `N + N` and `2 * N` have one key (TypingRule.Normalize).
 * A term that grows too large is given up as `undefined`, and the rules accuse nothing on its word.
 */
import { abs, fold, isHuge, SPELLINGS, type Operator } from './arithmetic.js';
import type { IntegerSet } from './integer-set.js';

/** A variable, or an operation that a polynomial cannot express. */
export interface Atom {
  readonly key: string;
  /** The variable's name, an Operator, `if`, a comparison's sign or a function's name. */
  readonly name: string;
  readonly operands?: readonly Term[];
  /** All that its type allows it to be. */
  readonly bounds?: IntegerSet;
}

/** A power is negative for a divisor. */
export type Factor = readonly [atom: Atom, power: number];

export interface Monomial {
  readonly coefficient: bigint;
  readonly factors: readonly Factor[];
}

/** The sum of the monomials, over the denominator. TRUE is 1 and FALSE is 0. */
export interface Term {
  readonly key: string;
  readonly monomials: readonly Monomial[];
  readonly denominator: bigint;
}

export type MaybeTerm = Term | undefined;

const LONGEST_KEY = 400;
const HIGHEST_POWER = 16;

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? abs(a) : gcd(b, a % b));
const keyOf = (factors: readonly Factor[]): string => factors.map(([{ key }, n]) => `*${key}^${n}`).join('');

export function constant(value: bigint): Term {
  const monomials = value === 0n ? [] : [{ coefficient: value, factors: [] }];
  return { key: value.toString(16), monomials, denominator: 1n };
}

export function termOfAtom(atom: Atom): MaybeTerm {
  return normalised([{ coefficient: 1n, factors: [[atom, 1]] }], 1n);
}

export function valueOf(term: MaybeTerm): bigint | undefined {
  if (term?.denominator !== 1n || term.monomials.length > 1) return undefined;
  const [only] = term.monomials;
  return !only ? 0n : only.factors.length === 0 ? only.coefficient : undefined;
}

export function atomsOf({ monomials }: Term): Atom[] {
  return monomials.flatMap(({ factors }) => factors.map(([atom]) => atom));
}

export function normalised(parts: readonly Monomial[], denominator: bigint): MaybeTerm {
  const sums = new Map<string, Monomial>();
  for (const { coefficient, factors } of parts) {
    const key = keyOf(factors);
    sums.set(key, { factors, coefficient: coefficient + (sums.get(key)?.coefficient ?? 0n) });
  }
  const kept = [...sums]
    .filter(([, { coefficient }]) => coefficient !== 0n)
    .sort(([a], [b]) => (a > b ? -1 : 1));
  const isTooLarge = ({ coefficient, factors }: Monomial): boolean =>
    isHuge(coefficient) || factors.some(([, power]) => Math.abs(power) > HIGHEST_POWER);
  if (isHuge(denominator) || kept.some(([, monomial]) => isTooLarge(monomial))) return undefined;
  const common = kept.reduce((divisor, [, { coefficient }]) => gcd(coefficient, divisor), denominator);
  const monomials = kept.map(([, { coefficient, factors }]) => ({
    coefficient: coefficient / common,
    factors,
  }));
  const term = { monomials, denominator: denominator / common, key: '' };
  const value = valueOf(term);
  if (value !== undefined) return constant(value);
  const key = `(${monomials.map(({ coefficient }, i) => coefficient + kept[i][0]).join('+')})/${term.denominator}`;
  return key.length > LONGEST_KEY ? undefined : { ...term, key };
}

export function product(a: Monomial, b: Monomial): Monomial {
  const powers = new Map<string, Factor>();
  for (const [atom, power] of [...a.factors, ...b.factors])
    powers.set(atom.key, [atom, power + (powers.get(atom.key)?.[1] ?? 0)]);
  const factors = [...powers.values()].filter(([, power]) => power !== 0);
  return {
    coefficient: a.coefficient * b.coefficient,
    factors: factors.sort(([x], [y]) => (x.key < y.key ? -1 : 1)),
  };
}

function scaled({ monomials }: Term, by: Monomial): Monomial[] {
  return monomials.map((monomial) => product(monomial, by));
}

const plain = (coefficient: bigint): Monomial => ({ coefficient, factors: [] });

export function arithmetic(operator: Operator, a: MaybeTerm, b: MaybeTerm): MaybeTerm {
  if (!a || !b) return undefined;
  const [left, right] = [valueOf(a), valueOf(b)];
  const folded = left === undefined || right === undefined ? undefined : fold(operator, left, right);
  if (folded !== undefined) return constant(folded);
  const denominator = a.denominator * b.denominator;
  if (operator === 'add' || operator === 'sub') {
    const sign = operator === 'add' ? 1n : -1n;
    return normalised(
      [...scaled(a, plain(b.denominator)), ...scaled(b, plain(sign * a.denominator))],
      denominator,
    );
  }
  if (operator === 'mul')
    return normalised(
      b.monomials.flatMap((each) => scaled(a, each)),
      denominator,
    );
  if (operator === 'shl') return arithmetic('mul', a, arithmetic('pow', constant(2n), b));
  const [divisor] = b.monomials;
  if (operator === 'exactDiv' && b.monomials.length === 1 && divisor.coefficient > 0n) {
    const factors = divisor.factors.map(([atom, power]): Factor => [atom, -power]);
    return normalised(
      scaled(a, { coefficient: b.denominator, factors }),
      a.denominator * divisor.coefficient,
    );
  }
  return opaque(operator, [a, b]);
}

function opaque(name: string, operands: readonly Term[], bounds?: IntegerSet): MaybeTerm {
  return termOfAtom({ key: `${name}(${operands.map(({ key }) => key)})`, name, operands, bounds });
}

export function isOperator(name: string): name is Operator {
  return Object.hasOwn(SPELLINGS, name);
}

const TESTS = new Map<string, (a: bigint, b: bigint) => boolean>([
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

/** Any operation, by the name that its atom would have. */
export function applied(name: string, operands: readonly MaybeTerm[], bounds?: IntegerSet): MaybeTerm {
  const [a, b, c] = operands;
  if (isOperator(name)) return arithmetic(name, a, b);
  if (name === 'if' && valueOf(a) !== undefined) return valueOf(a) === 0n ? c : b;
  if (name === 'if' && b?.key === c?.key) return b;
  if (!operands.every((operand) => operand !== undefined)) return undefined;
  const [test, left, right] = [TESTS.get(name), valueOf(a), valueOf(b)];
  if (test && left !== undefined && right !== undefined) return constant(test(left, right) ? 1n : 0n);
  return opaque(name, operands, bounds);
}

/** Puts terms in place of variables, which are given by their atoms' keys. */
export function substituted(term: MaybeTerm, values: ReadonlyMap<string, MaybeTerm>): MaybeTerm {
  if (!term || values.size === 0 || valueOf(term) !== undefined) return term;
  const replaced = (atom: Atom): MaybeTerm => {
    if (!atom.operands) return values.has(atom.key) ? values.get(atom.key) : termOfAtom(atom);
    return applied(
      atom.name,
      atom.operands.map((operand) => substituted(operand, values)),
      atom.bounds,
    );
  };
  let sum: MaybeTerm = constant(0n);
  for (const { coefficient, factors } of term.monomials) {
    let part: MaybeTerm = constant(coefficient);
    for (const [atom, power] of factors) {
      const value = replaced(atom);
      for (let i = 0; i < Math.abs(power); i++)
        part = arithmetic(power > 0 ? 'mul' : 'exactDiv', part, value);
    }
    sum = arithmetic('add', sum, part);
  }
  return arithmetic('exactDiv', sum, constant(term.denominator));
}
