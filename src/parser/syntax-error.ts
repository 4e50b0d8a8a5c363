/** Words a failed match for the person who wrote, or pasted, the text. */
import { AslError } from './diagnostic.js';
import type { Token } from './lexer.js';
import { siteOf, type Source } from './source.js';

const CLASS_NAMES = new Map(
  Object.entries({
    '<identifier>': 'a name',
    '<integer>': 'a number',
    '<string>': 'a string',
    '<newline>': 'a new line',
    '<indent>': 'an indented block',
  }),
);
/** Tokens that could extend any complete expression, and so tell the reader nothing. */
const EXTENDERS = new Set(
  '+ - * / ^ << >> DIV DIVRM MOD QUOT REM AND OR EOR XOR ++ == != && || < <= >= :: ==> <=> IN as IFF IMPLIES . [ [[ { ( <slice> UNKNOWN IMPLEMENTATION_DEFINED'.split(
    ' ',
  ),
);
const MOST_LISTED = 5;

export function syntaxError(source: Source, tokens: Token[], index: number, expected: Set<string>): AslError {
  const found = tokens[index];
  const next = tokens.slice(index).find((token) => token.end > token.start);
  const previous = tokens.slice(0, index).findLast((token) => token.end > token.start);
  const fail = (message: string, start: number, end: number): AslError =>
    new AslError('syntax', message, { site: siteOf(source, { start, end }) });

  if (found?.terminal === '<indent>' && next) {
    return fail('this line is indented, but the line before it opens no block', next.start, next.end);
  }
  const wanted = describeExpected(expected);
  const atLineEnd = found === undefined || found.end === found.start || found.indentation !== undefined;
  const lineIsComplete = previous === undefined || previous.terminal === ';' || expected.has('return');
  if (next && !(atLineEnd && !lineIsComplete)) {
    return fail(
      `expected ${wanted}, found '${source.text.slice(next.start, next.end).slice(0, 40)}'`,
      next.start,
      next.end,
    );
  }
  const end = previous?.end ?? 0;
  return fail(`expected ${wanted}, but the ${next ? 'line' : 'text'} ends here`, end, end + 1);
}

function describeExpected(expected: Set<string>): string {
  if (expected.has('<indent>') && expected.has('return'))
    return 'a statement on this line or an indented block';
  if (expected.has('return')) return expected.has('end') ? "a statement or 'end'" : 'a statement';
  if (expected.has('func') || expected.has('enumeration'))
    return expected.has('record') ? 'a type' : 'a declaration';
  if (expected.has('<real>')) return 'an expression';
  if (expected.has('boolean')) return 'a type';
  const afterOperand = expected.has('+') || expected.has('.');
  const telling = [...expected].filter((terminal) => {
    if (expected.has('<identifier>') && /^(type|is|array|signal|string|as)$/.test(terminal)) return false;
    if (expected.has('==') && (terminal === '>' || (terminal === ':' && expected.has('EOR')))) return false;
    return terminal !== '<dedent>' && !(afterOperand && EXTENDERS.has(terminal));
  });
  const names = telling.slice(0, MOST_LISTED).map((terminal) => CLASS_NAMES.get(terminal) ?? `'${terminal}'`);
  if (names.length === 0) return afterOperand ? 'an operator' : 'the end of the text';
  return names.length === 1 ? names[0] : `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
}
