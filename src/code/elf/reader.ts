/** Reads little-endian ELF files for AArch64 and AArch32. No offset in the file is trusted. */
import { AslError } from '../../parser/diagnostic.js';
import { PT, SHT, type ElfSymbol, type Relocation, type Section, type Segment } from './model.js';

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const EM_ARM = 40;
const EM_AARCH64 = 183;
const TYPES = [undefined, 'object', 'executable', 'shared'] as const;
const OTHER_MACHINES = new Map([
  [2, 'SPARC'],
  [3, 'x86'],
  [8, 'MIPS'],
  [20, 'PowerPC'],
  [21, 'PowerPC64'],
  [22, 's390'],
  [43, 'SPARC V9'],
  [62, 'x86-64'],
  [243, 'RISC-V'],
  [247, 'BPF'],
  [258, 'LoongArch'],
]);

export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** Reads the fields of one header in order. */
class Fields {
  private readonly view: DataView;
  private at = 0;

  constructor(
    bytes: Uint8Array,
    private readonly wide: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  byte(): number {
    return this.view.getUint8(this.at++);
  }

  half(): number {
    return this.view.getUint16((this.at += 2) - 2, true);
  }

  word(): number {
    return this.view.getUint32((this.at += 4) - 4, true);
  }

  /** As wide as an address. */
  long(): bigint {
    return this.wide ? this.view.getBigUint64((this.at += 8) - 8, true) : BigInt(this.word());
  }
}

interface Table {
  readonly offset: number;
  readonly entrySize: number;
  readonly count: number;
}

function stringAt(table: Uint8Array | undefined, start: number): string {
  const longest = table?.subarray(start, start + 4096) ?? new Uint8Array();
  const end = longest.indexOf(0);
  return UTF8.decode(end < 0 ? longest : longest.subarray(0, end));
}

const UTF8 = new TextDecoder();

/** The header and the segments are checked at once. A program can run without its sections, so they wait until asked for. */
export class Elf {
  readonly architecture: 'aarch64' | 'arm';
  /** A position-independent executable is `shared`. */
  readonly type: 'object' | 'executable' | 'shared';
  readonly entry: bigint;
  readonly flags: number;
  readonly programHeaders: Table;
  readonly segments: readonly Segment[];
  private readonly wide: boolean;
  private readonly sectionHeaders: Table;
  private readonly sectionNames: number;
  private knownSections: Section[] | undefined;

  constructor(
    readonly bytes: Uint8Array,
    readonly name: string,
  ) {
    if (!isElf(bytes)) throw new AslError('input', `${name} is not an ELF file`);
    this.wide = bytes[4] === 2;
    const header = new Fields(this.part('header', 0, this.wide ? 64 : 52).subarray(16), this.wide);
    const [type, machine] = [header.half(), header.half(), header.word()];
    this.architecture = this.architectureOf(machine);
    this.type =
      TYPES[type] ?? this.refuse(type === 4 ? 'is a core dump' : `has the unknown ELF type ${type}`);
    this.entry = header.long();
    const [programOffset, sectionOffset] = [Number(header.long()), Number(header.long())];
    this.flags = header.word();
    header.half();
    this.programHeaders = { offset: programOffset, entrySize: header.half(), count: header.half() };
    this.sectionHeaders = { offset: sectionOffset, entrySize: header.half(), count: header.half() };
    this.sectionNames = header.half();
    this.segments = this.entries('program headers', this.programHeaders, this.wide ? 56 : 32).map(
      (fields, i) => this.segment(fields, i),
    );
  }

  /** The path of the dynamic loader that it asks for. */
  get interpreter(): string | undefined {
    const segment = this.segments.find(({ type }) => type === PT.INTERP);
    return segment && stringAt(segment.bytes, 0);
  }

  get sections(): readonly Section[] {
    if (this.knownSections) return this.knownSections;
    const read = this.entries('section headers', this.sectionHeaders, this.wide ? 64 : 40).map(
      (fields, i) => {
        const [nameAt, type, flags, address] = [
          fields.word(),
          fields.word(),
          Number(fields.long()),
          fields.long(),
        ];
        const [offset, size] = [Number(fields.long()), fields.long()];
        const bytes =
          type === SHT.NOBITS || type === 0
            ? new Uint8Array()
            : this.part(`section ${i}`, offset, Number(size));
        const [link, info, alignment] = [fields.word(), fields.word(), fields.long()];
        return { nameAt, type, flags, address, bytes, size, link, info, alignment };
      },
    );
    return (this.knownSections = read.map(({ nameAt, ...section }) => ({
      ...section,
      name: stringAt(read[this.sectionNames]?.bytes, nameAt),
    })));
  }

  /** Those of one table. The default is the full table, or in a stripped file the dynamic one. */
  symbols(table = this.sectionOfType(SHT.SYMTAB) ?? this.sectionOfType(SHT.DYNSYM)): ElfSymbol[] {
    if (!table) return [];
    const names = this.sections[table.link]?.bytes;
    return this.records(table.bytes, this.wide ? 24 : 16).map((fields) => {
      const name = stringAt(names, fields.word());
      const early = this.wide ? undefined : [fields.long(), fields.long()];
      const [info, , section] = [fields.byte(), fields.byte(), fields.half()];
      const [value, size] = early ?? [fields.long(), fields.long()];
      return { name, value, size, type: info & 15, binding: info >> 4, section };
    });
  }

  /** The entries of a section of type REL or RELA. */
  relocations({ type, bytes }: Section): Relocation[] {
    const [bits, typeBits] = this.wide ? [64, 32n] : [32, 8n];
    return this.records(bytes, (bits / 8) * (type === SHT.RELA ? 3 : 2)).map((fields) => {
      const [offset, info] = [fields.long(), fields.long()];
      const addend = type === SHT.RELA ? BigInt.asIntN(bits, fields.long()) : undefined;
      return { offset, type: Number(info % (1n << typeBits)), symbol: Number(info >> typeBits), addend };
    });
  }

  damaged(cause: string): never {
    return this.refuse(`is damaged: ${cause}`);
  }

  private refuse(cause: string, advice?: string): never {
    throw new AslError('input', `${this.name} ${cause}`, { advice });
  }

  private architectureOf(given: number): Elf['architecture'] {
    const [, , , , elfClass, order] = this.bytes;
    if ((elfClass !== 1 && elfClass !== 2) || (order !== 1 && order !== 2))
      this.damaged('its header names no word size or byte order');
    const machine = order === 2 ? ((given & 0xff) << 8) | (given >> 8) : given;
    if (machine !== EM_AARCH64 && machine !== EM_ARM) {
      const other = OTHER_MACHINES.get(machine) ?? `ELF machine ${machine}`;
      this.refuse(
        `is for ${other}, not for Arm`,
        'build it with a cross compiler, such as aarch64-linux-gnu-gcc',
      );
    }
    if (order === 2) this.refuse('is big-endian, and only little-endian code is supported');
    if (this.wide !== (machine === EM_AARCH64))
      this.refuse(
        this.wide
          ? 'is damaged: it is 64-bit, but for AArch32'
          : 'uses the ILP32 ABI, which is not supported',
      );
    return this.wide ? 'aarch64' : 'arm';
  }

  private segment(fields: Fields, index: number): Segment {
    const type = fields.word();
    const earlyFlags = this.wide ? fields.word() : undefined;
    const [offset, address, physicalAddress] = [Number(fields.long()), fields.long(), fields.long()];
    const [stored, size] = [fields.long(), fields.long()];
    const flags = earlyFlags ?? fields.word();
    if (type === PT.LOAD && stored > size)
      this.damaged(`segment ${index} is larger in the file than in memory`);
    const bytes = stored === 0n ? new Uint8Array() : this.part(`segment ${index}`, offset, Number(stored));
    return { type, flags, offset, address, physicalAddress, bytes, size, alignment: fields.long() };
  }

  private sectionOfType(wanted: number): Section | undefined {
    return this.sections.find(({ type }) => type === wanted);
  }

  private part(what: string, offset: number, size: number): Uint8Array {
    if (offset + size > this.bytes.length)
      this.damaged(`it ends after ${this.bytes.length} bytes, before the end of its ${what}`);
    return this.bytes.subarray(offset, offset + size);
  }

  private entries(what: string, { offset, entrySize, count }: Table, expectedSize: number): Fields[] {
    if (count === 0) return [];
    if (entrySize !== expectedSize)
      this.damaged(`its ${what} have ${entrySize} bytes each, not ${expectedSize}`);
    return this.records(this.part(what, offset, entrySize * count), entrySize);
  }

  private records(bytes: Uint8Array, size: number): Fields[] {
    return Array.from(
      { length: Math.floor(bytes.length / size) },
      (_, i) => new Fields(bytes.subarray(i * size, (i + 1) * size), this.wide),
    );
  }
}

/** Throws an AslError that says what is wrong with a file that is damaged, or is for another processor. */
export function readElf(bytes: Uint8Array, name: string): Elf {
  return new Elf(bytes, name);
}
