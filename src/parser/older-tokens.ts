/** The tokens of older ASL1, respelt as today's grammar reads them. Each new token has the place of the one it stands for. */
import type { Token } from './lexer.js';

const ENDS_OPERAND = /^(<identifier>|<integer>|<bits>|<real>|[)\]}.])$/;

const spelt = (at: Token, terminals: string): Token[] =>
  terminals.split(' ').map((terminal) => ({ terminal, text: terminal, start: at.start, end: at.end }));

interface Group {
  close?: number;
  readonly commas: number[];
}

/** By the index of each opening bracket. */
function groupsOf(tokens: readonly Token[]): Map<number, Group> {
  const groups = new Map<number, Group>();
  const open: Group[] = [];
  tokens.forEach(({ terminal }, i) => {
    if (terminal === ',') open.at(-1)?.commas.push(i);
    if (/^[)\]}]$/.test(terminal) && open.length > 0) open.pop()!.close = i;
    for (let count = terminal === '[[' ? 2 : Number(/^[([{]$/.test(terminal)); count > 0; count--)
      open.push(groups.set(i, { commas: [] }).get(i)!);
  });
  return groups;
}

/** `A[i]` was an element of an array, the call of a getter or a slice. Only the file's declarations tell which. */
function namesOf(tokens: readonly Token[]): Record<'accessors' | 'indexed' | 'arrays', Set<string>> {
  const where = (test: (i: number) => boolean): Set<string> =>
    new Set(
      tokens.filter(({ terminal }, i) => terminal === '<identifier>' && test(i)).map(({ text }) => text),
    );
  return {
    accessors: where((i) => isAccessorWord(tokens[i - 1]) && tokens[i + 1]?.terminal !== '('),
    indexed: where((i) => isAccessorWord(tokens[i - 1]) && /^[[{]$/.test(tokens[i + 1]?.terminal)),
    arrays: where((i) => tokens[i + 1]?.terminal === ':' && tokens[i + 2]?.terminal === 'array'),
  };
}

function isAccessorWord(token: Token | undefined): boolean {
  return token?.terminal === 'getter' || token?.terminal === 'setter';
}

export function modernTokens(tokens: readonly Token[]): Token[] {
  const groups = groupsOf(tokens);
  const { accessors, indexed, arrays } = namesOf(tokens);
  const result = tokens.map((token) => [token]);
  const terminalAt = (i: number): string => tokens[i]?.terminal ?? '';
  const respell = (i: number, terminals: string): void => void (result[i] = spelt(tokens[i], terminals));
  const rebracket = (i: number, opening: string, closing: string): void => {
    respell(i, opening);
    respell(groups.get(i)!.close!, closing);
  };
  const isGroup = (i: number, opening: string): boolean =>
    terminalAt(i) === opening && groups.get(i)!.close !== undefined;

  /** `F[x]` and a bare `F` become `F(x)` and `F()`. A setter's `= value: T` becomes its last argument. */
  const asCall = (name: number): void => {
    const list = isGroup(name + 1, '{') ? groups.get(name + 1)!.close! + 1 : name + 1;
    const hasList = indexed.has(tokens[name].text) && isGroup(list, '[');
    const last = hasList ? groups.get(list)!.close! : list - 1;
    if (hasList) rebracket(list, '(', ')');
    else if (terminalAt(list) !== '(') result[last].push(...spelt(tokens[last], '( )'));
    if (terminalAt(name - 1) !== 'setter' || terminalAt(last + 1) !== '=') return;
    result[last].pop();
    result[last + 1] = last > list + 1 ? spelt(tokens[last + 1], ',') : [];
    let end = last + 1;
    while (end < tokens.length - 1 && terminalAt(end) !== 'begin' && terminalAt(end) !== ';') end++;
    result[end].unshift(...spelt(tokens[end], ')'));
  };

  tokens.forEach((token, i) => {
    const { terminal, text } = token;
    if (text === 'UNKNOWN' && terminalAt(i + 1) === ':') respell(i, 'ARBITRARY');
    else if (terminal === 'end' && terminalAt(i + 1) !== ';')
      result[i].push({ terminal: ';', text: ';', start: token.end, end: token.end });
    else if (isAccessorWord(token) && accessors.has(tokens[i + 1]?.text)) respell(i, 'func');
    else if (terminal === '<identifier>' && accessors.has(text) && terminalAt(i - 1) !== '.') asCall(i);
    else if (isGroup(i, '[') && result[i][0] === token) {
      const { close, commas } = groups.get(i)!;
      if (terminalAt(i - 1) === 'array' || arrays.has(tokens[i - 1]?.text)) return rebracket(i, '[[', '] ]');
      // What is left is a slice, the bits of a bitfield, or a concatenation.
      if (ENDS_OPERAND.test(terminalAt(i - 1)) || terminalAt(close! + 1) === '<identifier>') return;
      rebracket(i, '( (', ') )');
      for (const comma of commas) respell(comma, ') :: (');
    }
  });
  return result.flat();
}
