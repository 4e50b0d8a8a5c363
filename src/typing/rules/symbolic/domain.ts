/** The values that a constrained integer type allows. */
import { mayHold, mustHold, type SymbolicRange } from './approximation.js';
import { firstOutside, setOf, type IntegerSet, type Interval } from './integer-set.js';
import { constant, valueOf, type MaybeTerm } from './term.js';

export interface Constraints {
  readonly known: IntegerSet;
  readonly symbolic: readonly SymbolicRange[];
}

export interface Domain {
  /** Undefined where they are too many to follow. The rules accuse nothing on the word of such a domain. */
  readonly constraints: Constraints | undefined;
  /** An operator had too many values to take one by one, so these are only its bounds. */
  readonly imprecise?: boolean;
}

export const VAGUE: Domain = { constraints: undefined };

export function domainOf(ranges: readonly SymbolicRange[], numbers: IntegerSet = []): Domain {
  const known: Interval[] = [...numbers];
  const symbolic = new Map<string, SymbolicRange>();
  for (const range of ranges) {
    if (!range.low || !range.high) return VAGUE;
    const [low, high] = [valueOf(range.low), valueOf(range.high)];
    if (low !== undefined && high !== undefined) known.push([low, high]);
    else symbolic.set(keyOf(range), range);
  }
  return { constraints: { known: setOf(known), symbolic: [...symbolic.values()] } };
}

const keyOf = ({ low, high }: SymbolicRange): string => `${low?.key}..${high?.key}`;

export function exactly(term: MaybeTerm): Domain {
  return domainOf([{ low: term, high: term }]);
}

export function rangesOf({ known, symbolic }: Constraints): SymbolicRange[] {
  return [...known.map(([low, high]) => ({ low: constant(low), high: constant(high) })), ...symbolic];
}

export function union(a: Domain, b: Domain): Domain {
  const [x, y] = [a.constraints, b.constraints];
  const both = x && y ? domainOf([...x.symbolic, ...y.symbolic], [...x.known, ...y.known]) : VAGUE;
  return { constraints: both.constraints, imprecise: a.imprecise || b.imprecise };
}

/** Undefined where nothing bounds it. */
export function boundsOf({ constraints }: Domain): IntegerSet | undefined {
  if (!constraints || constraints.symbolic.length === 0) return constraints?.known;
  const parts = constraints.symbolic.map(mayHold);
  return parts.every((part) => part !== undefined)
    ? setOf([...constraints.known, ...parts.flat()])
    : undefined;
}

/** TypingRule.SymdomSubset: whether `part` is certain to lie within `whole`. */
export function isWithin({ constraints: part }: Domain, { constraints: whole }: Domain): boolean {
  if (!part || !whole || part === whole) return true;
  const named = new Set(whole.symbolic.map(keyOf));
  const unnamed = part.symbolic.filter((range) => !named.has(keyOf(range)));
  const holds = (certain: IntegerSet): boolean =>
    [part.known, ...unnamed.map(mayHold)].every((set) => set && firstOutside(set, certain) === undefined);
  return (
    holds(whole.known) ||
    (named.size > 0 && holds(setOf([...whole.known, ...whole.symbolic.flatMap(mustHold)])))
  );
}
