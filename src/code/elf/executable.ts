/** An executable or a shared library, loaded alone: relocated against itself, with no dynamic loader and no constructors. */
import { littleEndianBytes, littleEndianValue } from '../../host/bytes.js';
import type { ByteRun } from '../../runtime/memory.js';
import { inOrder, marksOfElf } from '../aarch32/marks.js';
import { alignUp, rangeOf, type Image } from '../image.js';
import { symbolsOfElf } from '../symbols.js';
import { Imports } from './imports.js';
import { PF, PT, SHF, SHN, SHT, STB, STT, type ElfSymbol, type Relocation } from './model.js';
import type { Elf } from './reader.js';
import { RELOCATIONS } from './relocations.js';

const PAGE = 0x1000n;
/** Where gdb's users are used to finding a position-independent program. */
const USUAL_BASE = { aarch64: 0xaaaa_aaaa_0000n, arm: 0x40_0000n };

function dynamicRelocations(elf: Elf): [Relocation, ElfSymbol | undefined][] {
  if (elf.sections.length === 0 && elf.segments.some(({ type }) => type === PT.DYNAMIC))
    elf.damaged('it needs relocating, and has no section headers to say how');
  return elf.sections
    .filter(({ type, flags }) => (type === SHT.RELA || type === SHT.REL) && flags & SHF.ALLOC)
    .flatMap((section) => {
      const symbols = section.link === 0 ? [] : elf.symbols(elf.sections[section.link]);
      return elf
        .relocations(section)
        .map((relocation): [Relocation, ElfSymbol | undefined] => [relocation, symbols[relocation.symbol]]);
    });
}

export function imageOfExecutable(elf: Elf): Image {
  const { wordSize, threadHeader, dynamic, branches } = RELOCATIONS[elf.architecture];
  const bias = elf.type === 'shared' ? USUAL_BASE[elf.architecture] : 0n;
  const segments = elf.segments.filter(({ type }) => type === PT.LOAD);
  if (segments.length === 0) elf.damaged('it has no segment to load');
  const loaded = segments.map(({ address, bytes }): ByteRun => ({ address: address + bias, bytes }));
  const end =
    segments.reduce((most, { address, size }) => (address + size > most ? address + size : most), 0n) + bias;

  // The C library keeps its own data for the thread below the thread pointer.
  const threadPointer = alignUp(end, PAGE) + 16n * PAGE;
  const local = elf.segments.find(({ type }) => type === PT.TLS);
  const localOffset = alignUp(threadHeader, local?.alignment ?? 1n);
  const imports = new Imports(alignUp(threadPointer + localOffset + (local?.size ?? 0n), PAGE));

  const words: ByteRun[] = [];
  const indirections: { slot: bigint; resolver: bigint }[] = [];
  const unsupported = new Set<string>();
  const stored = (place: bigint): bigint => {
    const run = loaded.find(
      ({ address, bytes }) => address <= place && place < address + BigInt(bytes.length),
    );
    return run
      ? littleEndianValue(run.bytes.subarray(Number(place - run.address)).subarray(0, wordSize))
      : 0n;
  };
  const addressOf = (symbol: ElfSymbol | undefined, type: number): bigint => {
    if (symbol && symbol.section !== SHN.UNDEF) return symbol.value + bias;
    if (!symbol?.name || (symbol.binding === STB.WEAK && !branches.has(type))) return 0n;
    return imports.addressOf(symbol.name, branches.has(type) || symbol.type === STT.FUNC);
  };
  for (const [{ type, offset, addend }, symbol] of dynamicRelocations(elf)) {
    const slot = offset + bias;
    const kind = dynamic.get(type);
    if (!kind) {
      if (type !== 0) unsupported.add(symbol?.name || 'thread-local data');
      continue;
    }
    const origin =
      kind === 'symbol'
        ? addressOf(symbol, type)
        : kind === 'thread'
          ? localOffset + (symbol?.value ?? 0n)
          : bias;
    const value = origin + (addend ?? (branches.has(type) ? 0n : stored(slot)));
    const isIndirect =
      kind === 'indirect' || (symbol?.type === STT.GNU_IFUNC && symbol.section !== SHN.UNDEF);
    if (isIndirect) indirections.push({ slot, resolver: value });
    else
      words.push({ address: slot, bytes: littleEndianBytes(BigInt.asUintN(8 * wordSize, value), wordSize) });
  }
  for (const name of unsupported) imports.addressOf(name, false);

  return {
    isa: elf.architecture === 'aarch64' ? 'a64' : elf.entry % 2n === 1n ? 't32' : 'a32',
    contents: [
      ...loaded,
      ...words,
      ...(local ? [{ address: threadPointer + localOffset, bytes: local.bytes }] : []),
    ],
    ranges: loaded.filter((_, i) => segments[i].flags & PF.X).map(rangeOf),
    entry: (elf.entry & ~1n) + bias,
    symbols: [...symbolsOfElf(elf, ({ value }) => value + bias), ...imports.symbols],
    marks: inOrder(marksOfElf(elf, ({ value }) => value + bias)),
    isPlaced: true,
    needsMemory: true,
    gaps: imports.gaps,
    threadPointer: local && threadPointer,
    indirections,
    notes: imports.notes(),
  };
}
