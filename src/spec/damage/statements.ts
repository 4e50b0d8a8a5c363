/** Groups lines into statements by their tokens alone, since damaged text is just what a parser gives up on. */
import { withoutComments } from '../../parser/dialect.js';
import type { Dialect } from '../../parser/source.js';
import type { Line } from '../readers/blocks.js';
import { textOfLines } from '../sheet/sheet.js';

export interface CodeLine {
  readonly line: Line;
  readonly indent: number;
  readonly tokens: readonly string[];
}

export interface Statement {
  readonly lines: CodeLine[];
  readonly indent: number;
  readonly tokens: string[];
  /** It heads a block, as `for` does. */
  opens: boolean;
  /** The line that stops before the statement is whole. */
  cut?: Line;
}

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const TOKEN = /"(?:[^"\\]|\\.)*"|'[^']*'|\w+|[=!]=|\s[<>]=|=>|&&|\|\||\S/g;
const INFIX = words('AND OR EOR XOR DIV DIVRM MOD REM QUOT IN to downto do then else of as is where');
const PREFIX = words('NOT if elsif case when for while until assert return let var constant SEE array');
const BLOCK_LEADERS = words('if elsif else case when otherwise for while repeat try catch');
const BLOCK_ENDS = words('then else of do otherwise repeat try catch =>');
const BARE_HEADERS = words('for while when');
const HANGING = words(') ] } { then && ||');
const ASL1_LEADERS = words('let var end for while case when assert return constant otherwise');
const MOST_WRAPPED_LINES = 12;

export function isWord(token: string): boolean {
  return /^[\w'"]/.test(token);
}

export function bracketChange(token: string): number {
  return '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
}

function endsOperand(token: string): boolean {
  return isWord(token) ? !INFIX.has(token) && !PREFIX.has(token) : bracketChange(token) < 0;
}

function codeLines(lines: readonly Line[]): CodeLine[] {
  const blanked = withoutComments(
    textOfLines(lines).replace(/\/\/.*|"(?:[^"\\\n]|\\.)*"/g, (text) => (text[0] === '"' ? "'0'" : text)),
  );
  let afterBreak = false;
  return blanked.split('\n').flatMap((text, i) => {
    const tokens = (text.match(TOKEN) ?? []).map((token) => token.trim());
    afterBreak ||= lines[i]?.afterBreak === true;
    if (tokens.length === 0) return [];
    // A break before a comment is a break before the next statement.
    const line = afterBreak && !lines[i].afterBreak ? { ...lines[i], afterBreak } : lines[i];
    afterBreak = false;
    return [{ line, tokens, indent: /^\s*/.exec(text)![0].replaceAll('\t', '    ').length }];
  });
}

function isBalanced(tokens: readonly string[]): boolean {
  const count = (...wanted: string[]): number => tokens.filter((token) => wanted.includes(token)).length;
  return (
    tokens.reduce((depth, token) => depth + bracketChange(token), 0) === 0 &&
    count('if', 'elsif') === count('then') &&
    count("'", '"') === 0
  );
}

function opensBlock({ tokens }: Statement, next: CodeLine | undefined, dialect: Dialect): boolean {
  const last = tokens[tokens.length - 1];
  if (!BLOCK_LEADERS.has(tokens[0]) || !isBalanced(tokens)) return false;
  if (BLOCK_ENDS.has(last)) return true;
  const goesOn = next !== undefined && (INFIX.has(next.tokens[0]) || /^[-+*&|,:]/.test(next.tokens[0]));
  const hasRange = tokens[0] !== 'for' || tokens.includes('to') || tokens.includes('downto');
  return (
    dialect === 'asl0' &&
    BARE_HEADERS.has(tokens[0]) &&
    hasRange &&
    !tokens.includes('=', 3) &&
    (endsOperand(last) || last === '>') &&
    !goesOn
  );
}

function continues({ tokens, indent }: Statement, next: CodeLine, dialect: Dialect): boolean {
  const [first] = next.tokens;
  const last = tokens[tokens.length - 1];
  if (
    last === "'" ||
    last === '.' ||
    (endsOperand(last) && isWord(first) && !INFIX.has(first) && first !== 'elsif')
  )
    return false;
  if (dialect === 'asl1') return !ASL1_LEADERS.has(first);
  return (
    next.indent > indent ||
    HANGING.has(first) ||
    (first === 'else' && next.indent === indent && tokens.includes('if', 1))
  );
}

/** Whether the lines from `next` on close just the brackets that are open, as those of a wrapped call do. */
function closesBrackets({ tokens }: Statement, code: readonly CodeLine[], next: number): boolean {
  const change = (some: readonly string[]): number =>
    some.reduce((sum, token) => sum + bracketChange(token), 0);
  let depth = change(tokens);
  if (depth <= 0 || code[next].line.afterBreak || endsOperand(tokens[tokens.length - 1])) return false;
  for (const line of code.slice(next, next + MOST_WRAPPED_LINES)) {
    if ((depth += change(line.tokens)) <= 0 || line.tokens.includes(';')) return depth === 0;
  }
  return false;
}

/** ASL1's `if a then b; end;`, cut before its `end`. */
function lacksEnd({ tokens, lines, opens, indent }: Statement, next: CodeLine | undefined): boolean {
  const goesOn =
    next !== undefined &&
    (next.indent > indent || (next.indent === indent && /^(else|elsif|end)$/.test(next.tokens[0])));
  return tokens[0] === 'if' && !opens && lines.length === 1 && !tokens.includes('end') && !goesOn;
}

export function statementsOf(lines: readonly Line[], dialect: Dialect): Statement[] {
  const code = codeLines(lines);
  const statements: Statement[] = [];
  for (let i = 0; i < code.length;) {
    const statement: Statement = { lines: [], indent: code[i].indent, tokens: [], opens: false };
    let ended: boolean;
    do {
      statement.lines.push(code[i]);
      for (const token of code[i++].tokens) statement.tokens.push(token);
      statement.opens = statement.lines.length < 50 && opensBlock(statement, code[i], dialect);
      ended = statement.opens || statement.tokens.at(-1) === ';';
    } while (
      !ended &&
      i < code.length &&
      (continues(statement, code[i], dialect) || closesBrackets(statement, code, i))
    );
    const all = statement.lines.map(({ line }) => line);
    // One that ends and yet does not balance has joined up with the next line, over the cut.
    if (!ended) statement.cut = all.at(-1);
    else if (!isBalanced(statement.tokens))
      statement.cut = all.slice(0, -1).reduce((a, b) => (b.text.length > a.text.length ? b : a), all[0]);
    else if (dialect === 'asl1' && lacksEnd(statement, code[i])) statement.cut = all[0];
    statements.push(statement);
  }
  return statements;
}
