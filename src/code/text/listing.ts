/** A listing as an image. Its addresses and opcodes win over its text. */
import { concatBytes, littleEndianValue } from '../../host/bytes.js';
import type { ByteRun } from '../../runtime/memory.js';
import type { Spec } from '../../spec/spec.js';
import { assembleLines32, marksOfListing } from '../aarch32/listing.js';
import { inOrder } from '../aarch32/marks.js';
import { hexOf, rangeOf, type Image } from '../image.js';
import type { Listing, ListingLine } from './listing-lines.js';
import { assembleLines, dataOf } from './listing-text.js';
import { refuse } from './statements.js';

/** The mnemonics that have no operand. Any other lone word is a label. */
const LONE_MNEMONIC =
  /^(nop|e?ret(a[ab])?|yield|wf[ei]|sevl?|isb|sb|p?ssbb|csdb|esb|dgh|clrex|clrbhb|bti|drps|(pac|aut)i[ab](sp|z|1716|sppc|171615)|pacm|xpaclri|cfinv|[ax]+flag|setffr|smst(art|op))$/i;
/** IDA's directives, and the lines in which Binary Ninja declares a function. */
const NOT_AN_INSTRUCTION =
  /^(EXPORT|IMPORT|WEAK|AREA|ALIGN|CODE(16|32|64)|END)\b|^[^#[,]*\w\(|^\S+\s+DC[BWDQ]\b|^DC[BWDQ]\b|^[^a-z]/i;

function isInstruction({ text }: ListingLine): boolean {
  return /\s/.test(text) ? !NOT_AN_INSTRUCTION.test(text) : LONE_MNEMONIC.test(text);
}

/** Whether the spec knows these bytes by the mnemonic that the line gives. */
function agrees(spec: Spec, bytes: Uint8Array, { text }: ListingLine): boolean {
  const opcode = Number(littleEndianValue(bytes));
  const mnemonic = (words: string): string => /^\w*/.exec(words)![0].toLowerCase();
  return [...spec.table.candidates(opcode), ...spec.aliases.candidates(opcode)].some(
    ({ encoding }) => mnemonic(encoding.syntax) === mnemonic(text),
  );
}

/** Eight digits are taken the other way round only if most of the text then makes sense. */
function isReversed(spec: Spec, lines: readonly ListingLine[]): boolean {
  const sample = lines.filter(({ mayBeReversed }) => mayBeReversed).slice(0, 64);
  const score = (turn: (bytes: Uint8Array) => Uint8Array): number =>
    sample.filter((line) => agrees(spec, turn(line.bytes!), line)).length;
  return (
    score((bytes) => bytes.toReversed()) >
    Math.max(
      sample.length / 2,
      score((bytes) => bytes),
    )
  );
}

function joined(pieces: readonly ByteRun[]): ByteRun[] {
  const runs: { address: bigint; end: bigint; parts: Uint8Array[] }[] = [];
  for (const piece of pieces.toSorted((a, b) => Number(a.address - b.address))) {
    const { start, end } = rangeOf(piece);
    if (runs.at(-1)?.end !== start) runs.push({ address: start, end, parts: [] });
    runs.at(-1)!.parts.push(piece.bytes);
    runs.at(-1)!.end = end;
  }
  return runs.map(({ address, parts }) => ({ address, bytes: concatBytes(parts) }));
}

export function imageOfListing(spec: Spec, listing: Listing): Image {
  const { lines, labels } = listing;
  const reversed = isReversed(spec, lines);
  const given = new Map<bigint, Uint8Array>();
  const data = new Set<bigint>();
  for (const line of lines) {
    const values = dataOf(listing, line);
    const column = reversed && line.mayBeReversed ? line.bytes!.toReversed() : line.bytes;
    // IDA shows only the first bytes of a long line of data.
    const bytes = values && values.length > (column?.length ?? 0) ? values : column;
    if (!bytes) continue;
    if (given.has(line.address) && given.get(line.address)!.join() !== bytes.join())
      refuse(
        line.site,
        `the listing has two different lines at ${hexOf(line.address)}`,
        'give one section of it, or the object file itself',
      );
    given.set(line.address, bytes);
    if (values && !line.text.startsWith('.inst')) data.add(line.address);
  }
  const unencoded = new Map<bigint, ListingLine>();
  for (const line of lines.filter((each) => !given.has(each.address) && isInstruction(each))) {
    if (unencoded.has(line.address) && unencoded.get(line.address)!.text !== line.text)
      refuse(
        line.site,
        `the listing has two different lines at ${hexOf(line.address)}`,
        'give one section of it, or the object file itself',
      );
    unencoded.set(line.address, line);
  }
  const marks = spec.isa === 'a64' ? undefined : inOrder(marksOfListing(listing, spec.isa));
  const wanted = new Set(unencoded.values());
  const gaps = new Map<bigint, string>();
  const pieces = [
    ...[...given].map(([address, bytes]) => ({ address, bytes })),
    ...(marks ? assembleLines32(listing, wanted, marks) : assembleLines(listing, wanted, gaps)),
  ];
  const first =
    lines.find(({ address }) => (given.has(address) && !data.has(address)) || unencoded.has(address)) ??
    refuse(lines[0].site, 'the listing has no instruction');
  const unread = lines.find(
    (line) => !given.has(line.address) && !unencoded.has(line.address) && /\bDC[BWDQ]\b/.test(line.text),
  );
  const stray = listing.others
    .map(({ source, start, end }) => source.text.slice(start, end))
    .find((text) => /^[a-z][a-z0-9.]*\s+[wxvzqdsp]\d+\b.*,[^;]*$/i.test(text));
  const contents = joined(pieces);
  return {
    isa: spec.isa,
    marks,
    contents,
    ranges: contents.map(rangeOf),
    entry: first.address,
    symbols: [...labels]
      .filter(([name]) => !LONE_MNEMONIC.test(name))
      .map(([name, address]) => ({ name, address, size: 0n, kind: 'label' })),
    isPlaced: true,
    isExcerpt: true,
    gaps,
    needsMemory: false,
    hasData: data.size > 0,
    notes: [
      ...(listing.hasRelocations
        ? [
            'the listing has relocations, which are not applied; give the object file itself to have them applied',
          ]
        : []),
      ...(unread
        ? [`the data at ${hexOf(unread.address)} cannot be read from the listing, and is left as zeros`]
        : []),
      ...(stray ? [`'${stray}' has no address, and is left out of the listing`] : []),
    ],
  };
}
