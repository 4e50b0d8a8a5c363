/** The fields of a page that has no diagram, found from how its code uses them. */
import { withoutComments } from '../../parser/dialect.js';
import type { Dialect } from '../../parser/source.js';
import { statementsOf } from '../damage/statements.js';
import { usageOf } from '../damage/usage.js';
import type { Encoding } from '../model.js';
import type { Line } from '../readers/blocks.js';
import { usualWidths, widthInDecode } from './field-widths.js';
import { textOfLines } from './sheet.js';

/** Fields have short names, and no global that a page reads has one like them. */
const FIELD_NAME = /^([A-Z]|[RZPV][a-z]{1,3}\d?|(PN|ZA|CR)[a-z]{1,2}|[a-z][a-zA-Z\d]{0,7})$/;
const KEYWORD =
  /^(if|then|else|elsif|end|case|of|when|otherwise|for|to|downto|do|while|repeat|until|assert|return|constant|let|var|integer|boolean|real|bits?|array|as|pass|try|catch|looplimit)$/;
/** Where only a field's number is read, any width that holds it gives the same result. */
const REGISTER_NUMBER_BITS = 5;

function widthOf(name: string, code: string): number | undefined {
  const compared = new RegExp(
    `(?<![\\w.:'] ?)${name} (?:[=!]= |IN \\{)'([01x]+)'|case ${name} of\\s+when '([01x]+)'`,
  ).exec(code.replace(/\b(if|elsif) /g, '('));
  if (compared) return (compared[1] ?? compared[2]).length;
  const usual = usualWidths(name);
  const isOnlyNumber = !new RegExp(`(?<![\\w.])${name}\\b`).test(code.replaceAll(`UInt(${name})`, ''));
  if (isOnlyNumber) return usual.length > 0 ? Math.max(...usual) : REGISTER_NUMBER_BITS;
  return usual.length === 1 ? usual[0] : widthInDecode(name, code);
}

export function undrawnFields(lines: readonly Line[], dialect: Dialect): Encoding['undrawnFields'] {
  const { declared, written } = usageOf(statementsOf(lines, dialect));
  // With the record fields, strings, bitvectors and loop heads gone, a name that is not called is a value.
  const code = withoutComments(textOfLines(lines)).replace(/\.[<[][\w, ]*[>\]]|\.\w+|\bSEE\b.*/g, '');
  const counters = new Set([...code.matchAll(/\bfor (\w+)/g)].map(([, name]) => name));
  const values = code
    .replace(/'[^'\n]*'/g, '')
    .match(dialect === 'asl0' ? /\b[A-Za-z]\w*\b(?! ?[([])/g : /\b[A-Za-z]\w*\b(?![({])/g);
  return [...new Set(values)]
    .filter((name) => FIELD_NAME.test(name) && !KEYWORD.test(name))
    .filter((name) => !declared.has(name) && !written.has(name) && !counters.has(name))
    .map((name) => ({ name, width: widthOf(name, code) }));
}
