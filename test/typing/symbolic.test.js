/** The symbolic arithmetic, against plain evaluation. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { possibleValues } from '../../src/typing/rules/symbolic/approximation.js';
import { combineDomains } from '../../src/typing/rules/symbolic/domain-arithmetic.js';
import { domainOf, exactly, rangesOf } from '../../src/typing/rules/symbolic/domain.js';
import {
  arithmetic,
  constant,
  substituted,
  termOfAtom,
  valueOf,
} from '../../src/typing/rules/symbolic/term.js';

const floor = (a, b) => Math.floor(a / b);
/** NaN where the operator fails. */
const MODEL = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  exactDiv: (a, b) => (b > 0 && a % b === 0 ? a / b : NaN),
  floorDiv: (a, b) => (b > 0 ? floor(a, b) : NaN),
  mod: (a, b) => (b > 0 ? a - b * floor(a, b) : NaN),
  shl: (a, b) => (b >= 0 ? a * 2 ** b : NaN),
  shr: (a, b) => (b >= 0 ? floor(a, 2 ** b) : NaN),
  pow: (a, b) => (b >= 0 && !Number.isNaN(a) ? a ** b : NaN),
};
const operator = fc.constantFrom(...Object.keys(MODEL));
const small = fc.integer({ min: -3, max: 4 });
const formula = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    small,
    fc.constantFrom('x', 'y'),
    fc.tuple(operator, tie('any'), tie('any')),
  ),
})).any;

const variable = (name) => termOfAtom({ key: name, name, bounds: [[-3n, 4n]] });
const number = (value) => constant(BigInt(value));
const termOf = (node) =>
  Array.isArray(node)
    ? arithmetic(node[0], termOf(node[1]), termOf(node[2]))
    : typeof node === 'string'
      ? variable(node)
      : number(node);
function evaluate(node, values) {
  const value = Array.isArray(node)
    ? MODEL[node[0]](evaluate(node[1], values), evaluate(node[2], values))
    : (values[node] ?? node);
  return Math.abs(value) < 1000 ? value : NaN;
}
const at = (term, { x, y }) =>
  valueOf(
    substituted(
      term,
      new Map([
        ['x', number(x)],
        ['y', number(y)],
      ]),
    ),
  );
const point = fc.record({ x: small, y: small });
const SEEDED = { seed: 10, numRuns: 600 };

test('a normal form has the value of its formula, and its bounds hold that value', () => {
  const property = fc.property(formula, point, (node, values) => {
    const [term, value] = [termOf(node), evaluate(node, values)];
    fc.pre(term !== undefined && !Number.isNaN(value));
    expect(at(term, values)).toBe(BigInt(value));
    expect(possibleValues(term)?.some(([low, high]) => low <= value && value <= high)).not.toBe(false);
  });
  fc.assert(property, SEEDED);
});

test("an operator's constraints hold each result that it can give", () => {
  const bound = fc.oneof(small, fc.constantFrom('x', 'y'));
  const range = fc.tuple(bound, bound);
  const members = ([low, high], values) => {
    const from = evaluate(low, values);
    return Array.from({ length: Math.max(0, evaluate(high, values) - from + 1) }, (_, i) => from + i);
  };
  const domain = ([low, high]) =>
    low === high ? exactly(termOf(low)) : domainOf([{ low: termOf(low), high: termOf(high) }]);
  const property = fc.property(operator, range, range, point, (name, a, b, values) => {
    const ranges = rangesOf(combineDomains(name, domain(a), domain(b)).constraints);
    // A bound that is not whole, or that fails, limits nothing.
    const holds = (value) =>
      ranges.some(
        ({ low, high }) => (at(low, values) ?? value) <= value && value <= (at(high, values) ?? value),
      );
    const results = members(a, values).flatMap((x) => members(b, values).map((y) => MODEL[name](x, y)));
    expect(results.filter((value) => !Number.isNaN(value) && !holds(value))).toEqual([]);
  });
  fc.assert(property, SEEDED);
});
