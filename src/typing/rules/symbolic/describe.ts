/** Terms and domains, spelt as ASL. */
import { abs, SPELLINGS } from './arithmetic.js';
import type { Domain } from './domain.js';
import { isOperator, type Atom, type Factor, type MaybeTerm, type Monomial } from './term.js';

const RANGES_SHOWN = 6;

export function describeTerm(term: MaybeTerm): string {
  if (!term) return '…';
  // What is added comes first, as in N - M.
  const monomials = [...term.monomials].sort(
    (a, b) => Number(a.coefficient < 0n) - Number(b.coefficient < 0n),
  );
  const signed = monomials.map((each) => `${each.coefficient < 0n ? '-' : '+'} ${describeMonomial(each)}`);
  const sum = signed.join(' ').replace(/^\+ |(?<=^-) /, '') || '0';
  return term.denominator === 1n ? sum : `${monomials.length > 1 ? `(${sum})` : sum} DIV ${term.denominator}`;
}

function describeMonomial({ coefficient, factors }: Monomial): string {
  const repeated = ([atom, power]: Factor): string[] =>
    Array<string>(Math.abs(power)).fill(describeAtom(atom));
  const above = factors.filter(([, power]) => power > 0).flatMap(repeated);
  if (abs(coefficient) !== 1n || above.length === 0) above.unshift(describeNumber(abs(coefficient)));
  return [above.join(' * '), ...factors.filter(([, power]) => power < 0).flatMap(repeated)].join(' DIV ');
}

function describeAtom({ name, operands }: Atom): string {
  if (!operands) return name;
  const parts = operands.map(describeTerm);
  if (name === 'if') return `(if ${parts[0]} then ${parts[1]} else ${parts[2]})`;
  if (!isOperator(name) && /^\w/.test(name)) return `${name.replace('()', '')}(${parts.join(', ')})`;
  const enclosed = parts.map((part) => (part.includes(' ') ? `(${part})` : part));
  return `(${enclosed.join(` ${isOperator(name) ? SPELLINGS[name] : name} `)})`;
}

function describeNumber(value: bigint): string {
  const digits = String(value);
  return digits.length > 40 ? `${digits.slice(0, 12)}…` : digits;
}

export function describeDomain({ constraints }: Domain): string {
  if (!constraints) return '{…}';
  const { known, symbolic } = constraints;
  const ranges = [
    ...known.slice(0, RANGES_SHOWN).map((interval) => interval.map(describeNumber)),
    ...symbolic.slice(0, RANGES_SHOWN).map(({ low, high }) => [low, high].map(describeTerm)),
  ].map(([low, high]) => (low === high ? low : `${low}..${high}`));
  const isCut = known.length > RANGES_SHOWN || symbolic.length > RANGES_SHOWN;
  return `{${ranges.join(', ')}${isCut ? ', …' : ''}}`;
}
