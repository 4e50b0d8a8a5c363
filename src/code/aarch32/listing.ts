/** Listings of A32 and T32: which set each line is in, and the bytes of the lines that show none. */
import { beginsWideT32, type Isa } from '../../runtime/isa.js';
import type { ByteRun } from '../../runtime/memory.js';
import { link } from '../elf/link.js';
import type { Mark } from '../image.js';
import { assembleObject } from '../text/assemble.js';
import { admitted } from '../text/directives.js';
import type { Listing, ListingLine } from '../text/listing-lines.js';
import { dataOf, SHOW_OPCODES, targetOf } from '../text/listing-text.js';
import { refuse, type Statement } from '../text/statements.js';
import { REGISTER_32, TAKES_ADDRESS_32 } from './syntax.js';

type Set32 = Exclude<Isa, 'a64'>;

const ONLY_T32 = /^(it[te]{0,3}|cbn?z|tb[bh]|\w+\.[nw])\s/i;

function evidenceOf({ address, bytes, text, isWord, isHalfwords }: ListingLine): Set32 | undefined {
  if (isHalfwords || address % 4n !== 0n || bytes?.length === 2 || ONLY_T32.test(text)) return 't32';
  if (isWord || (bytes?.length === 4 && !beginsWideT32(bytes[0] | (bytes[1] << 8)))) return 'a32';
  return undefined;
}

/** The two idioms that change the set within a function: BX PC to A32, and an odd address made from PC to T32. */
function changesSet(lines: readonly ListingLine[], i: number): boolean {
  const isVeneer = [1, 2].some(
    (back) =>
      /^bx\s+pc$/i.test(lines[i - back]?.text ?? '') && lines[i].address === lines[i - back].address + 4n,
  );
  return (
    isVeneer ||
    (/^bx\s/i.test(lines[i - 1]?.text ?? '') && /^add\s+\w+, pc, #(0x)?1$/i.test(lines[i - 2]?.text ?? ''))
  );
}

/** A line that does not show its set takes that of its function, which begins at a label. `usual` is for when none does. */
export function marksOfListing(listing: Listing, usual: Isa): Mark[] {
  const starts = new Set(listing.labels.values());
  const functions: ListingLine[][] = [];
  for (const [i, line] of listing.lines.entries()) {
    if (i === 0 || starts.has(line.address) || changesSet(listing.lines, i)) functions.push([]);
    functions.at(-1)!.push(line);
  }
  const isData = (line: ListingLine): boolean => dataOf(listing, line) !== undefined;
  return functions.flatMap((lines) => {
    const shown = lines.filter((line) => !isData(line)).map(evidenceOf);
    const common = shown.includes('t32') ? 't32' : (shown.find(Boolean) ?? (usual as Set32));
    return lines.map((line) => ({
      address: line.address,
      isa: isData(line) ? undefined : line.isWord ? 'a32' : common,
    }));
  });
}

/** The text as an assembler takes it, with a target as an offset from the instruction. */
function assemblable(listing: Listing, line: ListingLine, isa: Set32): string {
  const text = line.text.replace(/\s*<.*>$/, '').replace(/\s+/g, ' ');
  const { source, start, end } = line.site;
  // GNU objdump prints the eight bits that encode a floating-point immediate, and its value in the comment.
  const float = /vmov\w*\.f\d+.*#\d+\s+[@;] 0x\w+\s+(-?\d+\.\d+)/.exec(source.text.slice(start, end))?.[1];
  if (float) return text.replace(/#\d+$/, `#${float}`);
  const [, mnemonic, head, last] = /^(\S+) ?(.*,\s*|)(.*)$/.exec(text)!;
  if (!TAKES_ADDRESS_32.test(mnemonic.toLowerCase()) || REGISTER_32.test(last)) return text;
  // After `#`, an offset counts from PC as the instruction reads it.
  const pc = line.address + (isa === 'a32' ? 8n : 4n);
  const origin = !last.startsWith('#') ? line.address : /^(blx|adr)/i.test(mnemonic) ? pc & ~3n : pc;
  const target = targetOf(listing, { ...line, address: origin }, mnemonic, last, line.text.endsWith('>'));
  return `${mnemonic} ${head}.+(${BigInt.asIntN(32, target - line.address)})`;
}

/** Each line has a slot of its own, at which PC is aligned as it is in the listing. */
const SLOT = 8n;

export function assembleLines32(
  listing: Listing,
  wanted: ReadonlySet<ListingLine>,
  marks: readonly Mark[],
): ByteRun[] {
  const sets = new Map(marks.map(({ address, isa }) => [address, isa ?? 'a32']));
  const lines = listing.lines.flatMap((line, i) => {
    const room = Number((listing.lines[i + 1]?.address ?? 0n) - line.address);
    return wanted.has(line) ? { line, isa: sets.get(line.address)!, room } : [];
  });
  if (lines.length === 0) return [];
  const offsetOf = (i: number): bigint => BigInt(i) * SLOT + (lines[i].line.address % 4n);
  const assemble = (widened: ReadonlySet<number>): Uint8Array[] => {
    const statements = lines.flatMap(({ line, isa }, i): Statement[] => {
      const text = assemblable(listing, line, isa);
      const mode = isa === lines[i - 1]?.isa ? [] : [isa === 't32' ? '.thumb' : '.arm'];
      const bodies = [...mode, `.org ${offsetOf(i)}`, widened.has(i) ? text.replace(/^\w+/, '$&.w') : text];
      return bodies.map((body) => ({ labels: '', body, site: line.site }));
    });
    const object = assembleObject(admitted(statements, Infinity), lines[0].isa, undefined, SHOW_OPCODES);
    const onUndefined = (name: string): never =>
      refuse(statements[0].site, `the listing does not say where ${name} is`, SHOW_OPCODES);
    const [{ bytes }] = link([object], { code: 0n, onUndefined, keepsBranches: true }).contents;
    return lines.map(({ isa }, i) => {
      const slot = bytes.subarray(Number(offsetOf(i)));
      return slot.subarray(0, isa === 'a32' || beginsWideT32(slot[0] | (slot[1] << 8)) ? 4 : 2);
    });
  };
  const misfits = (pieces: readonly Uint8Array[]): number[] =>
    lines.flatMap(({ room }, i) => ((room === 2 || room === 4) && room !== pieces[i].length ? i : []));
  // An assembler takes the short encoding where there is one, and the addresses show which the listing had.
  let pieces = assemble(new Set());
  if (misfits(pieces).length > 0)
    pieces = assemble(new Set(misfits(pieces).filter((i) => lines[i].room === 4)));
  const [misfit] = misfits(pieces);
  if (misfit !== undefined)
    refuse(
      lines[misfit].line.site,
      'this does not assemble to the length that its address shows',
      SHOW_OPCODES,
    );
  return lines.map(({ line: { address } }, i) => ({ address, bytes: pieces[i] }));
}
