/** The lines of a listing that show no opcode, and so must be assembled. Their targets are addresses, not offsets. */
import { littleEndianBytes } from '../../host/bytes.js';
import { AslError } from '../../parser/diagnostic.js';
import type { ByteRun } from '../../runtime/memory.js';
import { alignUp } from '../image.js';
import { assembleObject, TAKES_ADDRESS } from './assemble.js';
import { admitted } from './directives.js';
import type { Listing, ListingLine } from './listing-lines.js';
import { refuse, type Statement } from './statements.js';

export const SHOW_OPCODES = 'have the disassembler show opcodes, which need no assembler';
const DATA_SIZES = new Map(
  Object.entries({
    dcb: 1,
    dcw: 2,
    dcd: 4,
    dcq: 8,
    '.byte': 1,
    '.short': 2,
    '.hword': 2,
    '.word': 4,
    '.long': 4,
    '.inst': 4,
    '.quad': 8,
    '.xword': 8,
  }),
);
/** The names that tools make from an address, such as `loc_400178`, `LAB_00100720` and `data_4001c0`. */
const NAMED_BY_ADDRESS =
  /^(?:j_)?(?:loc|locret|sub|unk|off|byte|word|[dq]word|xmmword|stru|asc|dbl|flt|def|jpt|LAB|FUN|SUB|DAT|PTR_\w+|data)_([0-9a-fA-F]+)$/;

function addressNamed({ labels }: Listing, name: string): bigint | undefined {
  const digits = NAMED_BY_ADDRESS.exec(name)?.[1];
  return labels.get(name) ?? (digits === undefined ? undefined : BigInt(`0x${digits}`));
}

/** The bytes of a line such as `DCD 1, 2` or `.word 0x11223344`. */
export function dataOf(listing: Listing, { text }: ListingLine): Uint8Array | undefined {
  const [, directive = '', items] = /^(?:[\w.$]+\s+(?=DC))?(DC[BWDQ]|\.\w+)\s+(.*)/i.exec(text) ?? [];
  const size = DATA_SIZES.get(directive.toLowerCase());
  if (!size) return undefined;
  const pieces = (items.match(/"[^"]*"|[^\s,]+/g) ?? []).map((item) => {
    if (item.startsWith('"')) return new TextEncoder().encode(item.slice(1, -1));
    const value = /^(0x[0-9a-f]+|\d+)$/i.test(item) ? BigInt(item) : addressNamed(listing, item);
    return value === undefined ? undefined : littleEndianBytes(BigInt.asUintN(8 * size, value), size);
  });
  return pieces.every((piece) => piece !== undefined)
    ? Uint8Array.from(pieces.flatMap((piece) => [...piece]))
    : undefined;
}

/** The address that the last operand means. Each tool has its own way to write one. */
export function targetOf(
  listing: Listing,
  line: ListingLine,
  mnemonic: string,
  operand: string,
  hasSymbol: boolean,
): bigint {
  const { address, isFromDebugger, site } = line;
  const [, hash, minus, number] = /^(#?)(-?)(0x[0-9a-f]+|\d+)$/i.exec(operand) ?? [];
  const value = number === undefined ? undefined : minus ? -BigInt(number) : BigInt(number);
  const origin = mnemonic === 'adrp' ? address & ~0xfffn : address;
  const isDecimal = !/^0x/i.test(number ?? '');
  // LLVM once gave offsets after `#`. Capstone gives addresses there, in decimal only below 10.
  if (value !== undefined && hash)
    return isFromDebugger || hasSymbol || minus || (isDecimal && value >= 10n) ? origin + value : value;
  if (value !== undefined && isDecimal && isFromDebugger && mnemonic === 'adrp')
    return origin + (value << 12n);
  const [, sign, offset] = /^[.$]\s*([+-])\s*(0x[0-9a-f]+|\d+)$/i.exec(operand) ?? [];
  if (sign || operand === '.') return address + (sign === '-' ? -1n : 1n) * BigInt(offset ?? 0);
  const name = operand.replace(/^#|@PAGE$/g, '');
  if (/^(0x)?[0-9a-f]+$/i.test(name) && (hasSymbol || !listing.labels.has(name)))
    return BigInt(`0x${name.replace(/^0x/i, '')}`);
  return (
    addressNamed(listing, name) ?? refuse(site, `the listing does not say where ${name} is`, SHOW_OPCODES)
  );
}

/** IDA joins some pairs of instructions into one line. `room` is the distance to the next line. */
function expanded(mnemonic: string, operands: string, room: bigint | undefined): string[] {
  const [register, source = ''] = operands.split(/\s*,\s*/);
  if (mnemonic === 'adrl') return [`adrp ${operands}`, `add ${register}, ${register}, #${source}@PAGEOFF`];
  if (
    mnemonic !== 'mov' ||
    !/^#0x[0-9a-f]+$/i.test(source) ||
    !/^[wx]/i.test(register) ||
    !room ||
    room <= 4n ||
    room > 16n
  )
    return [`${mnemonic} ${operands}`];
  const moves = [0n, 16n, 32n, 48n]
    .map((shift) => [(BigInt(source.slice(1)) >> shift) & 0xffffn, shift])
    .filter(([part]) => part > 0n);
  if (BigInt(4 * moves.length) !== room) return [`${mnemonic} ${operands}`];
  return moves.map(([part, shift], i) => `${i === 0 ? 'movz' : 'movk'} ${register}, #${part}, lsl #${shift}`);
}

/** IDA shows a literal's value in place of its address, so it is given one, a little beyond the listing. */
function pooled(listing: Listing, { site }: ListingLine, literal: string, pool: ByteRun[]): bigint {
  const value = /^(0x[0-9a-f]+|\d+)$/i.test(literal) ? BigInt(literal) : addressNamed(listing, literal);
  if (value === undefined) refuse(site, `the listing does not give the value of ${literal}`);
  const address = alignUp(listing.lines.at(-1)!.address, 0x1000n) + 0x1000n + 16n * BigInt(pool.length);
  pool.push({ address, bytes: littleEndianBytes(value, 16) });
  return address;
}

/** The text as an assembler takes it, with a target as an offset from the instruction. */
function assemblable(
  listing: Listing,
  line: ListingLine,
  text: string,
  hasSymbol: boolean,
  pool: ByteRun[],
): string {
  const resolved = text.replace(/([\w.$]+)@PAGEOFF/g, (all, name) =>
    String(
      (addressNamed(listing, name) ??
        refuse(line.site, `the listing does not say where ${name} is`, SHOW_OPCODES)) & 0xfffn,
    ),
  );
  const [, mnemonic, head, last] = /^(\S+) ?(.*,\s*|)(.*)$/.exec(resolved)!;
  if (!TAKES_ADDRESS.test(mnemonic) || resolved.includes('[')) return resolved;
  const target = last.startsWith('=')
    ? pooled(listing, line, last.slice(1), pool)
    : targetOf(listing, line, mnemonic, last, hasSymbol);
  if (mnemonic !== 'adrp') return `${mnemonic} ${head}.+(${BigInt.asIntN(64, target - line.address)})`;
  // Assemblers leave ADRP to a linker, or disagree on what its number means.
  const pages = BigInt.asIntN(52, (target >> 12n) - (line.address >> 12n));
  const register = /^x(\d+|zr)\s*,/i.exec(head)?.[1].replace(/zr/i, '31');
  if (register === undefined || Number(register) > 31 || BigInt.asIntN(21, pages) !== pages)
    refuse(line.site, 'this ADRP cannot be encoded', SHOW_OPCODES);
  return `.inst ${0x9000_0000n | ((pages & 3n) << 29n) | (BigInt.asUintN(19, pages >> 2n) << 5n) | BigInt(register)}`;
}

/** A line that names what the listing does not give is added to `gaps`, and is an error only if the run comes to it. */
export function assembleLines(
  listing: Listing,
  wanted: ReadonlySet<ListingLine>,
  gaps: Map<bigint, string>,
): ByteRun[] {
  const pool: ByteRun[] = [];
  const bodyOf = (line: ListingLine, text: string): string => {
    try {
      return assemblable(listing, line, text, line.text.endsWith('>'), pool);
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      gaps.set(line.address, `'${line.text.replace(/\s+/g, ' ')}' cannot be run: ${error.message}`);
      return '.inst 0';
    }
  };
  const constants = new Map<string, string>();
  const definitions = listing.constants.toReversed();
  const statements = listing.lines.flatMap((line, i): (Statement & { address: bigint })[] => {
    for (; definitions.at(-1)?.at === i; definitions.pop())
      constants.set(definitions.at(-1)!.name, definitions.at(-1)!.value);
    if (!wanted.has(line)) return [];
    const plain = line.text
      .replace(/\s*<.*>$|=>\S+?(?=,|$)|\s+\{(?!\s*(?:[vzp]\d|z[at]|\}))[^}]*\}/g, '')
      .replace(/\s+/g, ' ')
      .replace(/\w+/g, (name) => (constants.has(name) ? `(${constants.get(name)})` : name));
    const [mnemonic] = plain.split(' ');
    const next = listing.lines[i + 1]?.address;
    return expanded(
      mnemonic.toLowerCase(),
      plain.slice(mnemonic.length).trim(),
      next && next - line.address,
    ).map((text, n) => {
      const address = line.address + BigInt(4 * n);
      return {
        address,
        labels: '',
        body: bodyOf({ ...line, address }, text.trim()),
        site: line.site,
      };
    });
  });
  if (statements.length === 0) return [];
  const object = assembleObject(admitted(statements, Infinity), 'a64', undefined, SHOW_OPCODES);
  const { bytes } = object.sections.find(({ name }) => name === '.text')!;
  if (bytes.length !== 4 * statements.length || object.sections.some(({ name }) => name.startsWith('.rel')))
    refuse(
      statements[0].site,
      'the text of this listing names something that it does not give',
      SHOW_OPCODES,
    );
  return [
    ...statements.map(({ address }, i) => ({ address, bytes: bytes.subarray(4 * i, 4 * i + 4) })),
    ...pool,
  ];
}
