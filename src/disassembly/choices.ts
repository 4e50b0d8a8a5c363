/** Operands that are one of several names: by a table, or by a list whose items say how each is encoded. */
import { fitsDigits } from './formula.js';
import { registerName } from './registers.js';
import { ABSENT, type Question, type Rule } from './rule.js';
import type { Operand } from './template.js';

export const CONDITIONS = 'EQ NE CS CC MI PL VS VC HI LS GE LT GT LE AL NV'.split(' ');

const IS_FORMULA = /UInt\(|\w:\w|\w[<[]\d/i;
const NOTHING = /^(\[absent\]|\[no specifier\]|\(omitted\))$/;

function fromTable(question: Question): Operand | undefined {
  const { symbol, read, explanation } = question;
  const [heading, ...rows] = explanation.table!;
  const column = heading.findIndex((cell, i) => i > 0 && (cell === symbol || read(cell) === undefined));
  const selectors = heading.slice(0, Math.max(0, column)).map(read);
  const fitting = rows.map((row) => selectors.map((bits, i) => fitsDigits(bits, row[i] ?? '')));
  if (column < 1 || fitting.flat().includes(undefined)) return undefined;
  const cell = rows.find((row, i) => fitting[i].every(Boolean) && !/^(RESERVED|SEE )/.test(row[column]))?.[
    column
  ];
  if (!cell || cell === 'UNPREDICTABLE') return undefined;
  if (NOTHING.test(cell)) return ABSENT;
  if (cell === '[present]') return { text: symbol };
  if (/^#uimm\d$/.test(cell)) return selectors.length === 1 ? { text: `#${selectors[0]!.value}` } : undefined;
  if (cell.includes('|')) return preferred(question, cell.split('|'));
  // `H` is a size in one table and a field in another, and only the rest of the column tells which.
  if (!rows.some((row) => IS_FORMULA.test(row[column] ?? ''))) return { text: cell };
  const value = read(cell)?.value;
  return value === undefined ? undefined : { text: registerName(question, value) ?? String(value), value };
}

/** A cell with two spellings, of which the first is preferred when some register is SP. */
function preferred({ words, read }: Question, [first, second]: string[]): Operand | undefined {
  const [, fields, digits, name] =
    /If ("\w+"(?: or "\w+")?) is '([01]+)'.*? then (\w+) is preferred/.exec(words) ?? [];
  if (name !== first) return fields ? undefined : { text: second };
  const applies = fields.split(' or ').some((field) => fitsDigits(read(field.slice(1, -1)), digits));
  return applies ? { text: first, isDefault: true } : { text: second };
}

/** Undefined where the item does not say how it is encoded, in words that are known. */
function itemApplies({ read }: Question, description: string): boolean | undefined {
  const inField = /encoded in the "([^"]+)" fields? as (?:0b)?([01]+)\.(?: Can be omitted\.)?$/i.exec(
    description,
  );
  if (inField) return fitsDigits(read(inField[1]), inField[2]);
  const equations = /encoded as (.*?)\.(?: |$)/i.exec(description)?.[1].split(/,? and |, (?![^[]*\])/) ?? [
    '',
  ];
  const results = equations.map((equation) => {
    const [, field, digits] = /^(.+) = (?:0b|')?([01x]+)'?$/.exec(equation) ?? [];
    return field ? fitsDigits(read(field.replace(/^\[(\w+), (\w+)\]$/, '$1:$2')), digits) : undefined;
  });
  return results.includes(undefined) ? undefined : results.every(Boolean);
}

/** The term of the item that applies, and its description. */
export function listedItem(question: Question, text = question.explanation.text): string[] | undefined {
  const lines = text.split('\n');
  const at = lines.findIndex(
    (term, i) => /^\S+$|^\{.*\}$/.test(term) && itemApplies(question, lines[i + 1] ?? ''),
  );
  return at < 0 ? undefined : lines.slice(at, at + 2);
}

function fromList(question: Question): Operand | undefined {
  const [term, description] = listedItem(question) ?? [];
  return /^\w+$/.test(term ?? '') ? { text: term, isDefault: /Can be omitted/.test(description) } : undefined;
}

/** Such as PLDL1KEEP, of which each part has its own list. */
function fromParts(question: Question, [, parts]: readonly string[]): Operand | undefined {
  const lists = question.explanation.text.split(/(?=<\w+> is one of:)/);
  const terms = parts.match(/<\w+>/g)!.map((part) => {
    const list = lists.find((each) => each.startsWith(part));
    return list && listedItem(question, list)?.[0];
  });
  return terms.every(Boolean) ? { text: terms.join('') } : undefined;
}

export const CHOICE_RULES: readonly Rule[] = [
  { fits: ({ explanation }) => explanation.table !== undefined, derive: fromTable },
  { fits: /defined as ((?:<\w+>){2,})\./, derive: fromParts },
  { fits: /(Values are|one of):/, derive: fromList },
  {
    fits: /standard conditions.*encoded in the "(\w+)" field (in the standard way|with its least significant bit inverted)/,
    derive({ read }, [, field, how]) {
      const bits = read(field);
      return bits?.width === 4
        ? { text: CONDITIONS[bits.value ^ Number(how.endsWith('inverted'))] }
        : undefined;
    },
  },
  {
    fits: /must be (\S+), encoded in "(\w+)" as 0 if omitted, or as 1 if present/,
    derive: ({ read }, [, text, field]) => read(field) && (read(field)!.value ? { text } : ABSENT),
  },
  { fits: /^is the [\w ]*specifier, ([BHSDQ])\.$/i, derive: (_, [, text]) => ({ text }) },
];
