/** Which of an ELF file's bytes are A32, T32 or data. */
import { AslError } from '../../parser/diagnostic.js';
import type { ElfSymbol } from '../elf/model.js';
import type { Elf } from '../elf/reader.js';
import type { Mark } from '../image.js';
import { isMappingSymbol, symbolsOfElf } from '../symbols.js';

const KINDS: Readonly<Record<string, Mark['isa']>> = { a: 'a32', t: 't32' };

export function inOrder(marks: readonly Mark[]): Mark[] {
  return marks.toSorted((a, b) => Number(a.address - b.address));
}

/** By its mapping symbols. If those have been stripped, the low bits of its functions' addresses are all there is. */
export function marksOfElf(elf: Elf, addressOf: (symbol: ElfSymbol) => bigint | undefined): Mark[] {
  if (elf.architecture !== 'arm') return [];
  try {
    const marks = elf.symbols().flatMap((symbol) => {
      const address = isMappingSymbol(symbol.name) ? addressOf(symbol) : undefined;
      return address === undefined ? [] : { address, isa: KINDS[symbol.name[1]] };
    });
    if (marks.length > 0) return marks;
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
  }
  return symbolsOfElf(elf, addressOf)
    .filter(({ kind }) => kind === 'function')
    .map(({ address, thumb }) => ({ address, isa: thumb ? 't32' : 'a32' }));
}
