/** Which names a piece of code declares, reads and writes. */
import type { Line } from '../readers/blocks.js';
import { bracketChange, isWord, type Statement } from './statements.js';

export interface Usage {
  /** Each variable, and the line that declares it. */
  readonly declared: Map<string, Line>;
  readonly read: Set<string>;
  /** The names that are assigned to, variables or not. */
  readonly written: Set<string>;
  /** The procedures that are called, and such statements as UNDEFINED. */
  readonly performed: Set<string>;
}

const KEYWORD = /^(if|elsif|else|then|case|when|otherwise|for|while|until|assert|return|end|SEE|do|of)$/;

/** The simple statements in one, and the conditions around them. */
function clauses(tokens: readonly string[]): string[][] {
  const all: string[][] = [[]];
  tokens.forEach((token, i) => {
    const current = all[all.length - 1];
    const endsPattern =
      current[0] === 'when' &&
      current.length > 1 &&
      tokens[i - 1] !== ',' &&
      (isWord(token) || token === '(') &&
      isWord(tokens[i - 1]);
    if (endsPattern) all.push([token]);
    else if (
      token === ';' ||
      token === '=>' ||
      (/^(then|else|otherwise|do)$/.test(token) && !current.includes('='))
    )
      all.push([]);
    else current.push(token);
  });
  return all.filter(({ length }) => length > 0);
}

function afterBrackets(tokens: readonly string[], start: number): number {
  let at = start;
  for (let depth = 0; at < tokens.length && (depth += bracketChange(tokens[at])) > 0;) at++;
  return bracketChange(tokens[start] ?? ';') > 0 ? at + 1 : start;
}

/** The positions of the names that a clause declares. */
function declaredIn(tokens: readonly string[], end: number): number[] {
  let at = tokens[0] === 'constant' ? 1 : 0;
  if (tokens[0] === 'let' || tokens[0] === 'var' || (at === 1 && /^[:=]$/.test(tokens[2]))) at = 1;
  else {
    if (tokens[at] === 'array') at = tokens.indexOf('of') + 1;
    if (KEYWORD.test(tokens[at]) || !isWord(tokens[at] ?? '')) return [];
    at = /^(bits|integer)$/.test(tokens[at]) ? afterBrackets(tokens, at + 1) : at + 1;
    if (!isWord(tokens[at] ?? '')) return [];
  }
  const positions: number[] = [];
  for (; at < end && tokens[at] !== ':'; at++) if (/^[A-Za-z_]/.test(tokens[at])) positions.push(at);
  return positions;
}

/** The positions of the names that the left of an assignment writes. */
function targetsIn(tokens: readonly string[], end: number): number[] {
  const positions: number[] = [];
  const outermost = tokens[0] === '(' ? 1 : 0;
  for (let at = 0, depth = 0; at < end; depth += bracketChange(tokens[at++])) {
    if (depth !== outermost || (at > outermost && (outermost === 0 || tokens[at - 1] !== ','))) continue;
    let target = at;
    while (tokens[target] === 'Elem' && tokens[target + 1] === '[') target += 2;
    if (isWord(tokens[target] ?? '')) positions.push(target);
  }
  return positions;
}

export function usageOf(statements: readonly Statement[]): Usage {
  const usage: Usage = { declared: new Map(), read: new Set(), written: new Set(), performed: new Set() };
  for (const { tokens: all, lines } of statements) {
    for (const tokens of clauses(all)) {
      const equals = KEYWORD.test(tokens[0]) ? -1 : tokens.indexOf('=');
      const declared = declaredIn(tokens, equals < 0 ? tokens.length : equals);
      const targets = declared.length > 0 ? [] : targetsIn(tokens, equals);
      for (const at of declared) usage.declared.set(tokens[at], lines[0].line);
      for (const at of targets) usage.written.add(tokens[at]);
      if (equals < 0 && declared.length === 0 && !KEYWORD.test(tokens[0]))
        usage.performed.add(tokens[1] === '.' ? tokens[2] : tokens[0]);
      tokens.forEach((token, at) => {
        if (!declared.includes(at) && !targets.includes(at) && tokens[at - 1] !== '.') usage.read.add(token);
      });
    }
  }
  return usage;
}
