/** A small linker: it lays out the sections of object files, and relocates them against each other. */
import { concatBytes, littleEndianBytes, littleEndianValue } from '../../host/bytes.js';
import { AslError } from '../../parser/diagnostic.js';
import { inOrder, marksOfElf } from '../aarch32/marks.js';
import { alignUp, isWithin, markAt, rangeOf, type Image, type Mark } from '../image.js';
import { symbolsOfElf } from '../symbols.js';
import { Imports } from './imports.js';
import { SHF, SHN, SHT, STB, type ElfSymbol, type Relocation, type Section } from './model.js';
import type { Elf } from './reader.js';
import { RELOCATIONS } from './relocations.js';
import type { RelocationSet } from './relocator.js';

export interface Layout {
  /** Where the first section of code goes, whatever its alignment. */
  readonly code: bigint;
  /** The least address for the data, which otherwise follows the code on a page of its own. */
  readonly data?: bigint;
  /** Hears of each use of a symbol that no file defines, with the section and the offset of the use. */
  readonly onUndefined?: (name: string, section: Section, offset: bigint) => void;
  /** The targets of branches are not these objects' code, and say nothing of which instruction set is there. */
  readonly keepsBranches?: boolean;
}

interface Placed {
  readonly address: bigint;
  readonly bytes: Uint8Array;
}

const PAGE = 0x1000n;
const LARGEST_IMAGE = 1n << 31n;
/** Of no use to code that runs without a C library. */
const UNUSED = /^\.(eh_frame|note|gcc_except_table|ARM\.ex(idx|tab))/;

const isLoaded = ({ flags, name }: Section): boolean => (flags & SHF.ALLOC) !== 0 && !UNUSED.test(name);
const isCode = ({ flags }: Section): boolean => (flags & SHF.EXECINSTR) !== 0;
const isThreadLocal = ({ flags }: Section): boolean => (flags & SHF.TLS) !== 0;

class Linker {
  private readonly set: RelocationSet;
  private readonly tables: Map<Elf, ElfSymbol[]>;
  private readonly placed = new Map<Section, Placed>();
  private readonly globals = new Map<string, { address: bigint; isStrong: boolean }>();
  private readonly slots = new Map<bigint, bigint>();
  private readonly veneers = new Map<bigint, bigint>();
  private readonly veneerArea: bigint;
  private readonly marks: Mark[];
  private next: bigint;
  private readonly threadPointer: bigint;
  private readonly table: bigint;
  private readonly imports: Imports;
  private hasRelocations = false;

  constructor(
    private readonly objects: readonly Elf[],
    private readonly layout: Layout,
  ) {
    this.set = RELOCATIONS[objects[0].architecture];
    this.tables = new Map(objects.map((elf) => [elf, elf.symbols()]));
    const sections = objects.flatMap((elf) => elf.sections.filter(isLoaded));
    this.next = layout.code;
    for (const section of sections.filter(isCode)) this.place(section);
    this.next = alignUp(this.next > (layout.data ?? 0n) ? this.next : layout.data!, PAGE);
    for (const section of sections.filter((each) => !isCode(each) && !isThreadLocal(each)))
      this.place(section);
    this.threadPointer = this.reserve(this.set.threadHeader, PAGE);
    for (const section of sections.filter((each) => !isCode(each) && isThreadLocal(each)))
      this.place(section);
    for (const elf of objects) this.defineGlobals(elf);
    const mostSlots = objects
      .flatMap((elf) => elf.sections)
      .reduce((sum, { type, size }) => (type === SHT.RELA || type === SHT.REL ? sum + size : sum), 0n);
    this.table = this.reserve(mostSlots, PAGE);
    this.globals.set('_GLOBAL_OFFSET_TABLE_', { address: this.table, isStrong: true });
    this.veneerArea = this.reserve(objects[0].architecture === 'arm' ? mostSlots : 0n, 4n);
    this.marks = inOrder(objects.flatMap((elf) => marksOfElf(elf, (symbol) => this.ownAddress(elf, symbol))));
    this.imports = new Imports(this.reserve(0n, PAGE));
  }

  image(): Image {
    for (const elf of this.objects) {
      for (const section of elf.sections.filter(({ type }) => type === SHT.RELA || type === SHT.REL)) {
        const patched = elf.sections[section.info];
        if (this.placed.has(patched))
          for (const relocation of elf.relocations(section)) this.relocate(elf, patched, relocation);
      }
    }
    const loaded = [...this.placed].filter(([{ size }]) => size > 0n);
    const ranges = loaded.filter(([section]) => isCode(section)).map(([, placed]) => rangeOf(placed));
    const table = concatBytes(
      [...this.slots.keys()].map((value) => littleEndianBytes(BigInt.asUintN(64, value), this.set.wordSize)),
    );
    const veneers = [...this.veneers].map(([code, address]) => ({
      address,
      bytes: littleEndianBytes(code, 8),
    }));
    const symbols = this.objects.flatMap((elf) =>
      symbolsOfElf(elf, (symbol) => this.ownAddress(elf, symbol)),
    );
    return {
      isa: this.objects[0].architecture === 'arm' ? 'a32' : 'a64',
      contents: [...loaded.map(([, placed]) => placed), { address: this.table, bytes: table }, ...veneers],
      ranges: [...ranges, ...veneers.map(rangeOf)],
      marks: this.marks,
      entry: ranges[0]?.start ?? this.layout.code,
      symbols: [...symbols, ...this.imports.symbols],
      isPlaced: false,
      needsMemory: this.hasRelocations || loaded.length > ranges.length,
      hasData: [...this.tables.values()].flat().some(({ name }) => name.startsWith('$d')),
      gaps: this.imports.gaps,
      threadPointer: loaded.some(([section]) => isThreadLocal(section)) ? this.threadPointer : undefined,
      notes: this.imports.notes(),
    };
  }

  private reserve(size: bigint, alignment: bigint): bigint {
    const address = alignUp(this.next, alignment);
    this.next = address + size;
    const start =
      this.layout.data !== undefined && this.layout.data > this.layout.code
        ? this.layout.data
        : this.layout.code;
    if (this.next - start > LARGEST_IMAGE)
      throw new AslError('input', `the sections of ${this.objects[0].name} take more than 2 GiB`);
    return address;
  }

  private place(section: Section): void {
    const address = this.reserve(section.size, this.next === this.layout.code ? 1n : section.alignment);
    this.placed.set(section, { address, bytes: Uint8Array.from(section.bytes) });
  }

  /** Undefined for a symbol that this file only uses. */
  private ownAddress(elf: Elf, { section, value, name }: ElfSymbol): bigint | undefined {
    if (section === SHN.ABS) return value;
    if (section === SHN.COMMON) return this.globals.get(name)?.address;
    const placed = this.placed.get(elf.sections[section]);
    return placed && placed.address + value;
  }

  private defineGlobals(elf: Elf): void {
    for (const symbol of this.tables
      .get(elf)!
      .filter(({ binding, section }) => binding !== STB.LOCAL && section !== SHN.UNDEF)) {
      const { name, binding, section, size, value } = symbol;
      const isStrong = binding === STB.GLOBAL && section !== SHN.COMMON;
      const known = this.globals.get(name);
      if (known?.isStrong && isStrong)
        throw new AslError('input', `${elf.name} defines ${name} a second time`);
      if (known && !isStrong) continue;
      const address = section === SHN.COMMON ? this.reserve(size, value) : this.ownAddress(elf, symbol);
      if (address !== undefined) this.globals.set(name, { address, isStrong });
    }
  }

  private addressOf(
    elf: Elf,
    section: Section,
    { symbol: index, type, offset }: Relocation,
    place: bigint,
  ): bigint {
    if (index === 0) return 0n;
    const symbol =
      this.tables.get(elf)![index] ?? elf.damaged('a relocation names a symbol that is not there');
    const address =
      symbol.binding === STB.LOCAL ? this.ownAddress(elf, symbol) : this.globals.get(symbol.name)?.address;
    if (address !== undefined) return address;
    const isCalled = this.set.branches.has(type);
    // A weak symbol that nothing defines is null, and a call to it does nothing.
    if (symbol.binding === STB.WEAK) return isCalled ? place + 4n : 0n;
    this.layout.onUndefined?.(symbol.name, section, offset);
    return this.imports.addressOf(symbol.name, isCalled);
  }

  private isCodeAt(address: bigint): boolean {
    return [...this.placed].some(
      ([section, placed]) => isCode(section) && isWithin([rangeOf(placed)], address),
    );
  }

  private relocate(elf: Elf, section: Section, relocation: Relocation): void {
    const { type, offset, addend = 0n, symbol } = relocation;
    if (type === 0) return;
    const { address, bytes } = this.placed.get(section)!;
    const place = address + offset;
    const name = this.tables.get(elf)![symbol]?.name ?? '';
    const relocator = this.set.linking.get(type);
    if (!relocator) {
      const problem = this.imports.cannotRelocate(place, type, name);
      if (!isCode(section)) throw new AslError('unsupported', `${elf.name}: ${problem}`);
      return void this.imports.gaps.set(place, problem);
    }
    if (offset + BigInt(relocator.size) > bytes.length)
      elf.damaged(`a relocation lies outside ${section.name}`);
    const field = bytes.subarray(Number(offset), Number(offset) + relocator.size);
    const target = this.addressOf(elf, section, relocation, place) + addend;
    const slotFor = (value: bigint): bigint => {
      if (!this.slots.has(value))
        this.slots.set(value, this.table + BigInt(this.set.wordSize * this.slots.size));
      return this.slots.get(value)!;
    };
    const operands = {
      target,
      place,
      slotFor,
      table: this.table,
      isaAt: (at: bigint) =>
        this.layout.keepsBranches || !this.isCodeAt(at) ? undefined : markAt(this.marks, at)?.isa,
      veneerFor: (code: bigint) => {
        if (!this.veneers.has(code)) this.veneers.set(code, this.veneerArea + BigInt(8 * this.veneers.size));
        return this.veneers.get(code)!;
      },
      threadOffset: () => target - this.threadPointer,
    };
    const value = relocator.apply(littleEndianValue(field), operands);
    if (value === undefined)
      throw new AslError(
        'input',
        `${elf.name}: ${section.name}+0x${offset.toString(16)} cannot reach ${name || 'its target'}, which is too far away or not aligned`,
      );
    field.set(littleEndianBytes(BigInt.asUintN(8 * relocator.size, value), relocator.size));
    this.hasRelocations ||= !this.set.branches.has(type);
  }
}

export function link(objects: readonly Elf[], layout: Layout): Image {
  const other = objects.find(({ architecture }) => architecture !== objects[0].architecture);
  if (other)
    throw new AslError('input', `${objects[0].name} and ${other.name} are for different architectures`);
  return new Linker(objects, layout).image();
}
