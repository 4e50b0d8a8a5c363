/** An ELF file as plain data. The constants bear the names that the ELF specification gives them. */

export const PT = {
  LOAD: 1,
  DYNAMIC: 2,
  INTERP: 3,
  PHDR: 6,
  TLS: 7,
  GNU_STACK: 0x6474e551,
  GNU_PROPERTY: 0x6474e553,
};
export const PF = { X: 1, W: 2, R: 4 };
export const SHT = { PROGBITS: 1, SYMTAB: 2, RELA: 4, NOBITS: 8, REL: 9, DYNSYM: 11 };
export const SHF = { WRITE: 1, ALLOC: 2, EXECINSTR: 4, TLS: 0x400 };
export const SHN = { UNDEF: 0, ABS: 0xfff1, COMMON: 0xfff2 };
export const STT = { NOTYPE: 0, OBJECT: 1, FUNC: 2, SECTION: 3, FILE: 4, TLS: 6, GNU_IFUNC: 10 };
export const STB = { LOCAL: 0, GLOBAL: 1, WEAK: 2 };

export interface Segment {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly address: bigint;
  readonly physicalAddress: bigint;
  /** What the file holds of it. The rest of `size` is zero. */
  readonly bytes: Uint8Array;
  readonly size: bigint;
  readonly alignment: bigint;
}

export interface Section {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: bigint;
  /** Empty for a section that takes no room in the file. */
  readonly bytes: Uint8Array;
  readonly size: bigint;
  readonly link: number;
  readonly info: number;
  readonly alignment: bigint;
}

export interface ElfSymbol {
  readonly name: string;
  readonly value: bigint;
  readonly size: bigint;
  readonly type: number;
  readonly binding: number;
  /** The index of its section, or one of SHN. */
  readonly section: number;
}

export interface Relocation {
  readonly offset: bigint;
  readonly type: number;
  /** An index into the symbol table that its section links to. */
  readonly symbol: number;
  /** Absent where it is kept in the place that is relocated. */
  readonly addend: bigint | undefined;
}
