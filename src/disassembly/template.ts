/** Assembler templates, such as `LDR <Xt>, [<Xn|SP>{, #<pimm>}]`. */

export type Piece =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'symbol'; readonly symbol: string }
  | { readonly kind: 'optional'; readonly pieces: readonly Piece[] }
  | { readonly kind: 'choice'; readonly options: readonly (readonly Piece[])[] };

export interface Operand {
  readonly text: string;
  /** It has the value that an assembler takes when it is left out. */
  readonly isDefault?: boolean;
  /** The number that it stands for, if it is one. */
  readonly value?: number;
  /** The address that it names. */
  readonly target?: bigint;
}

const LONGEST = 400;
/** A brace between spaces is written as it stands, round a list of registers. */
const TOKEN = /<[^<>]+>|(?<= )\{ |[{}(|)]|[^<{}(|)]+|</g;
/** Releases before 2024 give a choice between two whole operands with no parentheses. */
const BARE_CHOICE = /(?<=[ {])(<\w+>\|#<\w+>)/g;

/** Undefined if its brackets do not match. */
export function parseTemplate(template: string): Piece[] | undefined {
  if (template === '' || template.length > LONGEST) return undefined;
  const tokens = template.replace(BARE_CHOICE, '($1)').match(TOKEN)!;
  let next = 0;
  let sound = true;
  const expect = (closer: string): void => void (sound &&= tokens[next++] === closer);
  const sequence = (): Piece[] => {
    const pieces: Piece[] = [];
    while (sound && next < tokens.length && !'})|'.includes(tokens[next])) {
      const token = tokens[next++];
      if (token === '{ ') {
        pieces.push({ kind: 'text', text: token }, ...sequence(), { kind: 'text', text: '}' });
        expect('}');
      } else if (token === '{') {
        pieces.push({ kind: 'optional', pieces: sequence() });
        expect('}');
      } else if (token === '(') {
        const options = [sequence()];
        while (tokens[next] === '|' && ++next) options.push(sequence());
        pieces.push({ kind: 'choice', options });
        expect(')');
      } else
        pieces.push(/^<.+>$/.test(token) ? { kind: 'symbol', symbol: token } : { kind: 'text', text: token });
    }
    return pieces;
  };
  const pieces = sequence();
  return sound && next === tokens.length ? pieces : undefined;
}

export interface Symbols {
  explains(symbol: string): boolean;
  /** Undefined if it cannot be derived. */
  operand(symbol: string): Operand | undefined;
}

interface Filled {
  readonly text: string;
  /** Every symbol in it may be left out. */
  readonly isDefault: boolean;
}

/** Arm prefers that disassembly shows the size of a vector group. */
const PREFERRED_WORDS = /\bVGx\d/;

function fillPiece(piece: Piece, symbols: Symbols): Filled | undefined {
  switch (piece.kind) {
    case 'text':
      return { text: piece.text, isDefault: !PREFERRED_WORDS.test(piece.text) };
    case 'symbol': {
      const operand = symbols.operand(piece.symbol);
      return operand && { text: operand.text, isDefault: operand.isDefault === true };
    }
    case 'choice':
      return piece.options.map((option) => fillAll(option, symbols)).find(Boolean);
    case 'optional': {
      // Such as the 2 of `UMULL{2}`, which is a symbol though it has no angle brackets.
      const [only] = piece.pieces;
      const bare = piece.pieces.length === 1 && only.kind === 'text' && symbols.explains(only.text);
      const filled = fillAll(bare ? [{ kind: 'symbol', symbol: only.text }] : piece.pieces, symbols);
      return filled?.isDefault ? { text: '', isDefault: true } : filled;
    }
  }
}

function fillAll(pieces: readonly Piece[], symbols: Symbols): Filled | undefined {
  const whole = { text: '', isDefault: true };
  for (const piece of pieces) {
    const filled = fillPiece(piece, symbols);
    if (!filled) return undefined;
    whole.text += filled.text;
    whole.isDefault &&= filled.isDefault;
  }
  return whole;
}

/** In lower case, with what is optional left out. Undefined unless every operand can be derived. */
export function fillTemplate(template: string, symbols: Symbols): string | undefined {
  const pieces = parseTemplate(template);
  return (pieces && fillAll(pieces, symbols))?.text
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/ (?=[,\]]|$)/g, '')
    .replace(/\bxsp\b/g, 'sp');
}
