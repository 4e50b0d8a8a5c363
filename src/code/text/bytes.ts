/** Machine code written out as bytes or words: in plain hexadecimal, or as a literal of Python or C. */
import { concatBytes, hexToBytes, littleEndianBytes } from '../../host/bytes.js';
import { opcodeBytes, type Isa } from '../../runtime/isa.js';

const STRING = /b?"((?:[^"\\\n]|\\[^])*)"|b?'((?:[^'\\\n]|\\[^])*)'/;
const ESCAPE = /\\(?:x([0-9a-f]{2})|([0-7]{1,3})|([^]))|([^])/gi;
const SIMPLE_ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 }));
/** Such as `static const uint8_t code[] =`, `CODE =` or `#define CODE`. */
const DECLARATION = /^(?:[\w\s*:<>,[\]]{1,200}=|#\s*define\s+\w+)/;
/** What `xxd -i` adds. */
const LENGTH_VARIABLE = /;\s*unsigned int \w+ = \d+;$/;

function unescaped(text: string): number[] {
  return [...text.matchAll(ESCAPE)].flatMap(([, hex, octal, letter, plain]) => {
    if (hex ?? octal) return [hex ? parseInt(hex, 16) : parseInt(octal, 8)];
    if (plain !== undefined) return [...new TextEncoder().encode(plain)];
    return letter === '\n' ? [] : [SIMPLE_ESCAPES.get(letter) ?? letter.charCodeAt(0)];
  });
}

/** Eight digits are a word, as objdump prints one. Any other run of digits is bytes in order of address. */
function bytesOfToken(token: string, isa: Isa, inList: boolean): Uint8Array | undefined {
  const [, prefix, digits] = /^(0x|\\x)?([0-9a-f]+)u?$/i.exec(token) ?? [];
  if (digits === undefined) return undefined;
  if (inList && !prefix && /^(0|[1-9]\d{0,2})$/.test(digits) && Number(digits) < 256)
    return Uint8Array.of(Number(digits));
  if (prefix && digits.length <= 2) return Uint8Array.of(parseInt(digits, 16));
  if (digits.length === 8 || (digits.length === 4 && isa === 't32') || (prefix && digits.length < 8)) {
    const word = parseInt(digits, 16);
    return isa === 't32' ? opcodeBytes(isa, word) : littleEndianBytes(word, 4);
  }
  return prefix || digits.length % 2 !== 0 ? undefined : hexToBytes(digits);
}

function bytesOfTokens(text: string, isa: Isa, inList: boolean): Uint8Array | undefined {
  const tokens = text.split(/[\s,]+|(?=\\x)/).filter(Boolean);
  // `fadd d0, d1, d2` is all hexadecimal digits too.
  if (/^[a-f]{3,}$/i.test(tokens[0] ?? '') && tokens.some((token) => /^[bd]\d$|^[bd][0-3]\d$/i.test(token)))
    return undefined;
  // Pairs of digits are hexadecimal even in brackets, unless they are a list that Python printed.
  const isDecimal = inList && !tokens.every((token) => /^[0-9a-f]{2}$/i.test(token));
  const pieces = tokens.map((token) => bytesOfToken(token, isa, isDecimal));
  return pieces.length > 0 && pieces.every((piece) => piece !== undefined) ? concatBytes(pieces) : undefined;
}

/** The rows of `xxd` and of `hexdump -C`: an offset, the bytes, and the same as characters. */
const DUMP_ROW = /^[0-9a-f]{7,16}(?:: ((?:[0-9a-f]{4} )+) .*| {2}((?:[0-9a-f]{2} {1,2})+) *\|.*\||)$/i;

function bytesOfDump(text: string): Uint8Array | undefined {
  const rows = text
    .trim()
    .split('\n')
    .map((line) => DUMP_ROW.exec(line));
  if (!rows.every((row) => row !== null) || !(rows[0][1] ?? rows[0][2])) return undefined;
  return hexToBytes(
    rows
      .map((row) => row[1] ?? row[2] ?? '')
      .join('')
      .replaceAll(' ', ''),
  );
}

const OPCODE_AND_TEXT =
  /^\s*((?:0x)?[0-9a-f]{8}|(?:[0-9a-f]{2} ){3}[0-9a-f]{2})\s+(?![0-9a-f]{2}\s[0-9a-f]{2}\b|[0-9a-f]{8}\b)[a-z]/i;

/** Lines of an opcode and its text, with no address. Addresses would go up by 4, and most begin with zeros. */
function bytesOfOpcodeLines(text: string, isa: Isa): Uint8Array | undefined {
  const opcodes = text
    .trim()
    .split(/\n\s*/)
    .map((line) => OPCODE_AND_TEXT.exec(line)?.[1]);
  if (isa === 't32' || !opcodes.every((opcode) => opcode !== undefined)) return undefined;
  const values = opcodes.map((opcode) => parseInt(opcode, 16));
  const areAddresses = !opcodes[0].includes(' ') && (values[0] < 0x100_0000 || values[1] - values[0] === 4);
  return areAddresses ? undefined : bytesOfTokens(opcodes.join(' '), isa, false);
}

/** Undefined if the text is anything else. */
export function parseBytes(text: string, isa: Isa): Uint8Array | undefined {
  const dump = bytesOfDump(text) ?? bytesOfOpcodeLines(text, isa);
  if (dump) return dump;
  const strings: string[] = [];
  const outline = text
    .replace(
      new RegExp(`${STRING.source}|//.*|/\\*[^]*?\\*/|#(?!\\s*define).*`, 'g'),
      (_, double, single) => {
        if ((double ?? single) === undefined) return ' ';
        strings.push(double ?? single);
        return '""';
      },
    )
    .replace(/\\\n/g, ' ')
    .trim()
    .replace(LENGTH_VARIABLE, '')
    .replace(DECLARATION, '')
    .replace(/;$/, '')
    .trim();
  if (strings.length > 0) {
    const around = outline.replace(/""|[\s()+]/g, '');
    const digits = strings.join('').replace(/\s/g, '');
    if (/^(\w+\.)?(fromhex|unhexlify)$/.test(around))
      return /^([0-9a-f]{2})+$/i.test(digits) ? hexToBytes(digits) : undefined;
    if (around !== '' && around !== 'bytearray') return undefined;
    const isBinary = /\\[x0-7]|\bb["']/.test(text);
    return isBinary
      ? Uint8Array.from(strings.flatMap(unescaped))
      : bytesOfTokens(strings.join(''), isa, false);
  }
  const list = /^(?:bytes|bytearray)?\(?[[{]([^]*)[\]}]\)?$/.exec(outline)?.[1];
  // A kernel's oops puts the word that failed in parentheses.
  return bytesOfTokens(list ?? outline.replace(/^Code:([^]*)\((\w+)\)/, '$1$2'), isa, list !== undefined);
}
