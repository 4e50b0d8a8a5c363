import { AslError } from './diagnostic.js';
import type { Source, Span } from './source.js';
import { vocabulary } from './vocabulary.js';

export interface Token extends Span {
  /** The grammars' name for it: its spelling, or a class such as `<identifier>`. */
  readonly terminal: string;
  /** The spelling; for a string or a bitvector, the content. */
  readonly text: string;
  /** On the first token of a line, the text that precedes it there. */
  readonly indentation?: string;
}

const BLANK = /(?:[ \t\r\n\f\u00a0\u2000-\u200b\u202f\ufeff]+|\/\/[^\n]*|\/\*[^]*?\*\/)/y;
const WORD = /[A-Za-z_]\w*/y;
const QUALIFIED_WORD = /(?:AArch(?:32|64)\.(?=[A-Za-z_]))?[A-Za-z_]\w*/y;
const NUMBER = /0x[\da-fA-F][\da-fA-F_]*|\d[\d_]*(\.\d[\d_]*)?/y;
const BITS = /['‘’]([01x() \u00a0]*)['‘’]/y;
const STRING = /"((?:[^"\\\n]|\\.)*)"|[“”]((?:[^"“”\\\n]|\\.)*)["“”]/y;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', '\\': '\\', '"': '"' }));
const SPACE = /\s/;

export function tokenize(source: Source): Token[] {
  return new Lexer(source).tokens();
}

class Lexer {
  private at = 0;
  private readonly text: string;
  private readonly terminals: ReadonlySet<string>;
  private readonly isAsl0: boolean;

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.terminals = vocabulary().terminals[source.dialect];
    this.isAsl0 = source.dialect === 'asl0';
  }

  tokens(): Token[] {
    const tokens: Token[] = [];
    for (;;) {
      const previousEnd = this.at;
      while (this.take(BLANK));
      const start = this.at;
      if (start >= this.text.length) return tokens;
      const gap = this.text.slice(previousEnd, start);
      const lineStart = gap.lastIndexOf('\n') + 1;
      const indentation = lineStart > 0 || tokens.length === 0 ? gap.slice(lineStart) : undefined;
      const [terminal, text] = this.word() ?? this.number() ?? this.quoted() ?? this.symbol();
      tokens.push({ terminal, text, start, end: this.at, indentation });
    }
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private error(message: string, start: number, end = this.at): AslError {
    return new AslError('syntax', message, { site: { source: this.source, start, end } });
  }

  private word(): [string, string] | undefined {
    const match = this.take(this.isAsl0 ? QUALIFIED_WORD : WORD);
    if (!match) return undefined;
    const [word] = match;
    if (this.terminals.has(word)) return [word, word];
    // JavaScript's own such names stay ordinary, so that nothing about them is special here.
    if (!this.isAsl0 && word.startsWith('__') && !word.endsWith('__')) {
      throw this.error(`'${word}' is reserved: an ASL1 name cannot begin with two underscores`, match.index);
    }
    return ['<identifier>', word.replace('.', '_')];
  }

  private number(): [string, string] | undefined {
    const match = this.take(NUMBER);
    if (!match) return undefined;
    if (this.take(WORD)) throw this.error('a letter cannot follow a number', match.index);
    return [match[1] ? '<real>' : '<integer>', match[0].replaceAll('_', '')];
  }

  private quoted(): [string, string] | undefined {
    const bits = this.take(BITS);
    if (bits) {
      const digits = bits[1]
        .replace(/\s/g, '')
        .replace(/\(([01]+)\)/g, (_, d: string) => 'x'.repeat(d.length));
      if (/[()]/.test(digits)) throw this.error('parentheses in a mask must enclose 0s and 1s', bits.index);
      return [digits.includes('x') ? '<mask>' : '<bits>', digits];
    }
    const string = this.take(STRING);
    if (!string) return undefined;
    const content = (string[1] ?? string[2]).replaceAll('\u00a0', ' ');
    if (content.includes('\t')) throw this.error('write a tab in a string as \\t', string.index);
    const unescape = (escape: string, letter: string): string => {
      const meaning = ESCAPES.get(letter);
      if (meaning === undefined) throw this.error(`unknown escape ${escape} in a string`, string.index);
      return meaning;
    };
    return ['<string>', content.replace(/\\(.)/g, unescape)];
  }

  private symbol(): [string, string] {
    const { text, at } = this;
    if (text.startsWith('/*', at)) throw this.error('this comment is never closed', at, at + 2);
    const spaceBefore = at > 0 && SPACE.test(text[at - 1]);
    // An ASL0 '>' may close a slice, as in x<y<1:0>> or x<0>='1', so the grammar joins it up.
    const longest = this.isAsl0 && text[at] === '>' && !spaceBefore ? 1 : 3;
    for (let length = longest; length > 0; length--) {
      const symbol = text.slice(at, at + length);
      if (!this.terminals.has(symbol)) continue;
      this.at += symbol.length;
      const mayOpenSlice = this.isAsl0 && symbol === '<' && !(spaceBefore && SPACE.test(text[at + 1] ?? ''));
      return [mayOpenSlice ? '<slice>' : symbol, symbol];
    }
    throw this.error(describeStray(String.fromCodePoint(text.codePointAt(at) ?? 0)), at, at + 1);
  }
}

function describeStray(character: string): string {
  if (/['‘’]/.test(character)) return 'a bitvector holds only 0, 1 and x, and ends with a quote on its line';
  if (/["“”]/.test(character)) return 'this string is not closed on its line';
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return `unexpected character '${character}' (U+${code})`;
}
