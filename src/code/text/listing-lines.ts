/** The lines of a disassembler's listing: of objdump, llvm-objdump, gdb, lldb, Ghidra, IDA, Binary Ninja or Capstone. */
import { concatBytes, hexToBytes, littleEndianBytes } from '../../host/bytes.js';
import type { Site, Source } from '../../parser/source.js';
import { looksLikeAArch32 } from '../aarch32/syntax.js';

export interface ListingLine {
  readonly address: bigint;
  /** What its column of opcodes holds, in order of address, if it has one. */
  readonly bytes?: Uint8Array;
  /** The column was eight digits, which some tools mean as a word, and others as four bytes. */
  readonly mayBeReversed?: boolean;
  /** The column is one word, or one or two halfwords, as tools print A32 and T32. */
  readonly isWord?: boolean;
  readonly isHalfwords?: boolean;
  /** Without any comment. */
  readonly text: string;
  /** It has gdb's or lldb's `<+8>`. */
  readonly isFromDebugger: boolean;
  /** Its address could be a label of plain assembly. */
  readonly isDoubtful: boolean;
  readonly site: Site;
}

export interface Listing {
  readonly lines: ListingLine[];
  readonly labels: Map<string, bigint>;
  /** IDA's `var_8 = -8`, as each line sees them. */
  readonly constants: { readonly name: string; readonly value: string; readonly at: number }[];
  /** Lines that have no address, and are none of the tools' headings. */
  readonly others: Site[];
  hasRelocations: boolean;
}

const MARKER = /^\s*(?:(?:=>|->|[*>►•→│┌└╎]+)\s*)?/;
const ADDRESS = new RegExp(
  [
    /(?:\S+\[0x(?<lldb>[0-9a-f]+)\])/,
    /(?:[\w.$]+:(?<segmented>[0-9a-f]{8,16})(?![\w:]))/,
    /(?:0x(?<prefixed>[0-9a-f]{1,16})(?![\w,]))/,
    /(?:(?<plain>[0-9a-f]{1,16})(?=[:\s]))/,
  ]
    .map(({ source }) => source)
    .join('|')
    .replace(/.*/, '^(?:$&)(?: +<(?<place>.*?)>(?=:|\\s))?(?<colon>:)?'),
  'i',
);
const HEADINGS = [
  /^Dump of assembler code for function (.+):$/,
  /^\S+`([^:]+):$/,
  /^\s*([\w.$@]+):$/,
  /^\s+([A-Za-z_][\w.$@]*)(?:\s+XREF\[.*)?$/,
];
const NOISE =
  /^\s*(\.\.\.|[;#]|\*\*|\/[/*]|\((gdb|lldb)\)|Disassembly of section|End of assembler dump)|file format |^\s*$/;
const SPACED_BYTES =
  /^(?:[0-9a-f]{2} ){3}[0-9a-f]{2}(?: (?:[0-9a-f]{2} ){3}[0-9a-f]{2})*(?![\w.])[+…]?|^(?:[0-9a-f]{2} )*[0-9a-f]{2}(?=\s\s|\t|$)/i;
/** A 32-bit instruction of T32, or a 16-bit one. FADD and FABD are not halfwords. */
const HALFWORDS =
  /^(?:(?:e[89a-f]|f[0-9a-f])[0-9a-f]{2} [0-9a-f]{4}|(?!e[89a-f]|f)[0-9a-f]{4})(?=\s+[a-z@;]|\s*$)/i;

/** Splits the column of opcodes from the text. */
function opcodeColumn(
  rest: string,
  hasColon: boolean,
): Pick<ListingLine, 'bytes' | 'mayBeReversed' | 'isWord' | 'isHalfwords' | 'text'> {
  // gdb's `x` prints several words or bytes to a line, and no text.
  const values = /^(?:(?:0x)?[0-9a-f]{8}\s+)+(?:0x)?[0-9a-f]{8}$|^(?:0x[0-9a-f]{2}\s*)+$/i.test(rest)
    ? rest.split(/\s+/)
    : [];
  if (values.length > 0)
    return {
      bytes: concatBytes(
        values.map((value) => littleEndianBytes(parseInt(value, 16), value.length > 4 ? 4 : 1)),
      ),
      text: '',
    };
  const [word, prefix, digits] = /^(0x)?([0-9a-f]{8})(?![\w.])/i.exec(rest) ?? [];
  if (word) {
    const isWord = hasColon || Boolean(prefix);
    const bytes = isWord ? littleEndianBytes(parseInt(digits, 16), 4) : hexToBytes(digits);
    return {
      bytes,
      isWord: hasColon && /^\w+ +\t/.test(rest),
      mayBeReversed: !prefix && !/^\w+ +\t/.test(rest),
      text: rest.slice(word.length),
    };
  }
  const [short, half] = /^([0-9a-f]{4})\s+(?=\.(short|hword))/i.exec(rest) ?? [];
  if (short) return { bytes: littleEndianBytes(parseInt(half, 16), 2), text: rest.slice(short.length) };
  const [halves] = HALFWORDS.exec(rest) ?? [];
  if (halves) {
    const pieces = halves.split(' ').map((digits) => littleEndianBytes(parseInt(digits, 16), 2));
    return { bytes: concatBytes(pieces), isHalfwords: true, text: rest.slice(halves.length) };
  }
  const [spaced] = SPACED_BYTES.exec(rest) ?? [];
  // DC is an instruction as well as a byte.
  if (!spaced || /^dc\s+[a-z]+\w*,/i.test(rest)) return { text: rest };
  return { bytes: hexToBytes(spaced.replace(/[^0-9a-f]/gi, '')), text: rest.slice(spaced.length) };
}

function readLine(listing: Listing, line: string, site: Site, pendingLabels: string[]): boolean {
  const unmarked = line.replace(MARKER, '');
  const match = ADDRESS.exec(unmarked);
  if (!match) return false;
  const { lldb, segmented, prefixed, plain, place, colon } = match.groups!;
  // objdump can draw jumps as lines before the opcodes.
  const rest = unmarked
    .slice(match[0].length)
    .replace(/^[\s|/\\,'+X>-]*[\s|>-](?=\S)/, '')
    .trim();
  const column = opcodeColumn(rest, colon !== undefined);
  const isLong = plain !== undefined && /^\d\w{5}|^\w{8}/.test(plain);
  // Without more to go on, `add x0, …` and `b 1f` would be addresses.
  if (plain !== undefined && !colon && !isLong && !column.bytes && !/^\d/.test(plain)) return false;
  const address = BigInt(`0x${lldb ?? segmented ?? prefixed ?? plain}`);
  const text = column.text.replace(/(;|\/\/|\s@\s).*/, '').trim();
  const [, constant, value] = /^(\w+)\s*=\s*(-?\w+)$/.exec(text) ?? [];
  const label =
    (!text && !column.bytes && place) ||
    (segmented && !column.bytes && /^([\w.$@?]+):?$|^([\w.$@?]+)\s+DC[BWDQ]\b/.exec(text));
  const ownName = place && !/[+-](0x)?\w+$/.test(place) ? place : undefined;
  for (const name of [
    ...pendingLabels.splice(0),
    ownName,
    typeof label === 'object' && (label?.[1] ?? label?.[2]),
  ])
    if (name && !listing.labels.has(name)) listing.labels.set(name, address);
  if (constant) listing.constants.push({ name: constant, value, at: listing.lines.length });
  else if (/^R_(AARCH64|ARM)_/.test(text)) listing.hasRelocations = true;
  else if (text || column.bytes) {
    const isDoubtful =
      plain !== undefined && !isLong && !(column.bytes && text) && !/^ +\w+:\s*\t/.test(line);
    listing.lines.push({
      ...column,
      address,
      text,
      isFromDebugger: /^\+\d/.test(place ?? ''),
      isDoubtful,
      site,
    });
  }
  return true;
}

function isListing({ lines, others }: Listing): boolean {
  // Words and bytes alone are not addresses.
  if (!lines.some(({ text }) => /^[a-z.]/i.test(text) && !/^([0-9a-f]{2,8}\b\s*)+$/i.test(text)))
    return lines.some(
      ({ bytes, site }) => bytes && /^\s*\w+( <.*>)?:/.test(site.source.text.slice(site.start, site.end)),
    );
  if (lines.some(({ isDoubtful, text }) => !isDoubtful && !/\b\d+[bf]$/.test(text.replace(/0x\w+|#.*/g, ''))))
    return true;
  const steps = lines.slice(1).map(({ address }, i) => address - lines[i].address);
  const unit = looksLikeAArch32(lines.map(({ text }) => text)) ? 2n : 4n;
  const hasLocalLabel = lines.some(({ text }) => /[ ,]\d+[bf]$/.test(text));
  return (
    others.length === 0 &&
    !hasLocalLabel &&
    steps.some((step) => step === 4n || step === unit) &&
    steps.every((step) => step > 0n && step % unit === 0n) &&
    lines[0].address % unit === 0n
  );
}

/** Undefined if the text is not a listing. Assembly's `1:` looks like an address, so a listing must show more than that. */
export function readListing(source: Source): Listing | undefined {
  const listing: Listing = { lines: [], labels: new Map(), constants: [], others: [], hasRelocations: false };
  const pendingLabels: string[] = [];
  let start = 0;
  for (const line of source.text.split('\n')) {
    const site = {
      source,
      start: start + line.length - line.trimStart().length,
      end: start + line.trimEnd().length,
    };
    start += line.length + 1;
    const kept = line.slice(0, 1000).trimEnd();
    if (NOISE.test(kept) || readLine(listing, kept, site, pendingLabels)) continue;
    const heading = HEADINGS.map((pattern) => pattern.exec(kept)?.[1]).find(Boolean);
    if (heading) pendingLabels.push(heading);
    if (!heading || /^\s+\w+$/.test(kept)) listing.others.push(site);
  }
  return isListing(listing) ? listing : undefined;
}
