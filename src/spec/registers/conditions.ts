/** The conditions of the register release, which are English around a little ASL: "When A, B, and (C or !D)". */

export type Condition =
  | { readonly kind: 'fact'; readonly text: string }
  | { readonly kind: 'not'; readonly operand: Condition }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] };

/** Undefined where it cannot be told. */
export type Truth = boolean | undefined;

const LONGEST = 2000;
const SEPARATOR = /^(?:,? (and|or) | (&&|\|\|) |, )/;

/** What it cannot take apart stays whole, as one fact. */
export function parseCondition(given: string): Condition {
  const text = given.trim().replace(/^when /i, '');
  if (text.length > LONGEST) return { kind: 'fact', text };
  const { items, joins } = split(text);
  if (items.length === 1) {
    if (text.startsWith('!')) return { kind: 'not', operand: parseCondition(text.slice(1)) };
    return /^\(.*\)$/.test(text) ? parseCondition(text.slice(1, -1)) : { kind: 'fact', text };
  }
  const groups: Condition[][] = [[]];
  items.forEach((item, i) => {
    groups.at(-1)!.push(parseCondition(item));
    // A bare comma means what the next conjunction does.
    if (joins.slice(i).find(Boolean) === 'or') groups.push([]);
  });
  return { kind: 'or', operands: groups.map((operands) => ({ kind: 'and', operands })) };
}

function split(text: string): { items: string[]; joins: (string | undefined)[] } {
  const items: string[] = [];
  const joins: (string | undefined)[] = [];
  let [depth, start] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    if ('({'.includes(text[at])) depth++;
    if (')}'.includes(text[at])) depth--;
    const match = depth === 0 && SEPARATOR.exec(text.slice(at, at + 6));
    if (!match) continue;
    items.push(text.slice(start, at));
    joins.push(match[2] ? (match[2] === '||' ? 'or' : 'and') : match[1]);
    start = at + match[0].length;
    at = start - 1;
  }
  return { items: [...items, text.slice(start)], joins };
}

export function truthOf(condition: Condition, fact: (text: string) => Truth): Truth {
  if (condition.kind === 'fact') return fact(condition.text);
  if (condition.kind === 'not') return negated(truthOf(condition.operand, fact));
  const truths = condition.operands.map((operand) => truthOf(operand, fact));
  return condition.kind === 'or' ? anyOf(truths) : negated(anyOf(truths.map(negated)));
}

export function negated(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function anyOf(truths: readonly Truth[]): Truth {
  return truths.includes(true) ? true : truths.includes(undefined) ? undefined : false;
}
