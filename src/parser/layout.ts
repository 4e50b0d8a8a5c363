/** ASL0's indentation, turned into tokens that a grammar can match. */
import { AslError } from './diagnostic.js';
import type { Token } from './lexer.js';
import { siteOf, type Source } from './source.js';

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const OPENERS = words('( [ {');
const CLOSERS = words(') ] }');
const BEFORE_STATEMENT = words('; then else do otherwise repeat try');
/** Lines that these lead can end in an operand, with no mark that they are complete. */
const HEADERS = words('for while when catch');
const OPERAND_ENDS = words(
  '<identifier> <integer> <bits> <mask> <real> <string> TRUE FALSE ) ] } > type array signal string',
);
const CONTINUERS = words('&& || + * / : , == != = AND OR EOR DIV MOD IN to downto do then is {');
const MAY_HANG = words(') ] } { then && ||');
const AWAITS_OPERAND = words('( , && || + - * == != AND OR EOR');
const LONGEST_WRAP = 200;

/** Tabs have no agreed width, so text that uses them must mean the same at each width that reads. */
export function withLayout(source: Source, tokens: Token[], declarations: boolean): Token[][] {
  const hasTabs = tokens.some((token) => token.indentation?.includes('\t'));
  const readings: Token[][] = [];
  let firstError: unknown;
  for (const tabWidth of hasTabs ? [4, 8] : [4]) {
    try {
      readings.push(new Layout(source, tabWidth, declarations).apply(tokens));
    } catch (error) {
      firstError ??= error;
    }
  }
  if (readings.length === 0) throw firstError;
  const shape = (reading: Token[]): string => reading.map((token) => token.terminal).join(' ');
  return readings.length === 2 && shape(readings[0]) === shape(readings[1]) ? [readings[0]] : readings;
}

class Layout {
  private readonly output: Token[] = [];
  private readonly levels: number[] = [];
  private brackets = 0;
  /** The `if` expressions, outside brackets, that still await their `else`. */
  private openConditionals = 0;
  /** Whether a statement could begin after the last token. */
  private atBoundary = true;
  private leader = '';

  constructor(
    private readonly source: Source,
    private readonly tabWidth: number,
    private readonly declarations: boolean,
  ) {}

  apply(tokens: Token[]): Token[] {
    tokens.forEach((token, i) => {
      if (token.indentation !== undefined) {
        const column = this.columnOf(token.indentation);
        if (i === 0 || (this.beginsLine(token, tokens[i - 1], column) && !this.isWrapped(tokens, i)))
          this.beginLine(token, column);
      }
      this.track(token, tokens[i - 1]);
      this.output.push(token);
    });
    for (let i = 1; i < this.levels.length; i++) this.mark('<dedent>');
    return this.output;
  }

  private columnOf(indentation: string): number {
    let column = 0;
    for (const character of indentation.replace(/[\u200b\ufeff\r]/g, '')) {
      column += character === '\t' ? this.tabWidth - (column % this.tabWidth) : 1;
    }
    return column;
  }

  private beginsLine(token: Token, previous: Token, column: number): boolean {
    const deeper = column > (this.levels.at(-1) ?? 0);
    if (this.atBoundary) return !(deeper && (token.terminal === 'else' || token.terminal === 'elsif'));
    // A statement goes on only on a deeper line. This keeps a cut line from swallowing the next.
    if (!deeper)
      return !MAY_HANG.has(token.terminal) && !(this.openConditionals > 0 && token.terminal === 'else');
    if (this.brackets > 0) return false;
    if (previous.terminal === 'of') return this.leader === 'case' || token.terminal === 'when';
    const isHeader = HEADERS.has(this.leader) || (this.declarations && this.levels.length === 1);
    return isHeader && OPERAND_ENDS.has(previous.terminal) && !CONTINUERS.has(token.terminal);
  }

  /** Some of Arm's pages wrap a line and do not indent the rest. That rest closes what is open, and assigns nothing. */
  private isWrapped(tokens: Token[], first: number): boolean {
    if (this.atBoundary || !AWAITS_OPERAND.has(tokens[first - 1].terminal)) return false;
    let depth = this.brackets;
    const mayBeProcedure = depth === 0 && tokens[first + 1]?.terminal === '(';
    for (const { terminal } of tokens.slice(first, first + LONGEST_WRAP)) {
      if (terminal === ';') return depth === 0 && !mayBeProcedure;
      if (terminal === 'then' && depth === 0) return true;
      if (terminal === '=' || (terminal === 'if' && depth === 0)) return false;
      depth += OPENERS.has(terminal) ? 1 : CLOSERS.has(terminal) ? -1 : 0;
    }
    return false;
  }

  private beginLine(token: Token, column: number): void {
    const { levels } = this;
    if (levels.length === 0) levels.push(column);
    if (column > levels[levels.length - 1]) {
      levels.push(column);
      this.mark('<indent>', token);
    }
    while (column < levels[levels.length - 1]) {
      levels.pop();
      this.mark('<dedent>');
    }
    if (column !== levels.at(-1)) {
      throw new AslError('syntax', 'the indentation of this line matches no enclosing block', {
        site: siteOf(this.source, token),
      });
    }
    this.mark('<newline>', token);
    this.leader = token.terminal;
    this.atBoundary = true;
    this.brackets = this.openConditionals = 0;
  }

  private track({ terminal }: Token, previous: Token | undefined): void {
    if (OPENERS.has(terminal)) this.brackets++;
    else if (CLOSERS.has(terminal)) this.brackets = Math.max(0, this.brackets - 1);
    const inConditional = this.openConditionals > 0;
    if (this.brackets === 0) {
      const followsOperand = previous !== undefined && OPERAND_ENDS.has(previous.terminal);
      const followsValueElse = previous?.terminal === 'else' && !this.atBoundary;
      if (terminal === 'if' && (followsValueElse || !(this.atBoundary || followsOperand)))
        this.openConditionals++;
      else if (terminal === 'else' && inConditional) this.openConditionals--;
    }
    if (terminal === ';') this.openConditionals = 0;
    this.atBoundary =
      terminal === ';' || (this.brackets === 0 && !inConditional && BEFORE_STATEMENT.has(terminal));
  }

  private mark(terminal: string, before?: Token): void {
    const at = before?.start ?? this.output.at(-1)?.end ?? 0;
    this.output.push({ terminal, text: '', start: at, end: at });
  }
}
