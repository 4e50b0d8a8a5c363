/** As much of a 64-bit little-endian ELF object as an assembler's output needs. */

export interface ObjectCode {
  readonly words: number[];
  /** The indexes of the words that only a linker could complete. */
  readonly unlinked: number[];
}

const SECTION_HEADER_SIZE = 64;
const RELOCATION_SIZE = 24;

export function readObjectCode(file: Buffer): ObjectCode {
  const offsetAt = (at: number): number => Number(file.readBigUInt64LE(at));
  const sections = Array.from({ length: file.readUInt16LE(0x3c) }, (_, i) => {
    const header = offsetAt(0x28) + i * SECTION_HEADER_SIZE;
    const start = offsetAt(header + 0x18);
    return {
      nameAt: file.readUInt32LE(header),
      bytes: file.subarray(start, start + offsetAt(header + 0x20)),
    };
  });
  const names = sections[file.readUInt16LE(0x3e)].bytes;
  const entries = (name: string, size: number): number[] => {
    const section = sections.find(
      ({ nameAt }) => names.toString('latin1', nameAt, names.indexOf(0, nameAt)) === name,
    );
    const bytes = section?.bytes ?? Buffer.alloc(0);
    return Array.from({ length: Math.floor(bytes.length / size) }, (_, i) => bytes.readUInt32LE(i * size));
  };
  return {
    words: entries('.text', 4),
    unlinked: entries('.rela.text', RELOCATION_SIZE).map((offset) => offset >> 2),
  };
}
