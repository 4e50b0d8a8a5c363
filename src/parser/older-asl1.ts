/** ASL1 as it was drafted before 2025: no `;` after `end`, UNKNOWN for ARBITRARY, and parameters left implicit. */
import type { Call, FunctionDeclaration } from './ast.js';
import { withoutComments } from './dialect.js';
import type { Token } from './lexer.js';
import type { Source } from './source.js';
import { walk } from './walk.js';

/** One `end` that lacks its semicolon among many is a slip, and not an older text. */
export function looksOlder({ text, dialect }: Source): boolean {
  const ends = dialect === 'asl1' ? (withoutComments(text).match(/\bend\b\s*;?/g) ?? []) : [];
  return ends.filter((end) => !end.endsWith(';')).length > ends.length / 2;
}

export function modernTokens(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token, i) => {
    const next = tokens[i + 1]?.terminal;
    if (token.text === 'UNKNOWN' && next === ':') return { ...token, terminal: 'ARBITRARY' };
    if (token.terminal !== 'end' || next === ';') return token;
    return [token, { terminal: ';', text: ';', start: token.end, end: token.end }];
  });
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Marks the tree as passing widths in ASL0's way, as in `Zeros(64)`. */
export function withImplicitParameters(tree: unknown): unknown {
  walk(tree, (node) => {
    const [call, callee] = [node as Mutable<Call>, node as Mutable<FunctionDeclaration>];
    if (node.kind === 'call' && call.params.length === 0) call.widthLast = true;
    if (node.kind === 'function' && callee.params?.length === 0) callee.params = undefined;
  });
  return tree;
}
