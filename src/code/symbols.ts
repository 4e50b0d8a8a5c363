/** Names for addresses, and addresses for names. */
import { AslError } from '../parser/diagnostic.js';
import { SHN, STB, STT, type ElfSymbol } from './elf/model.js';
import type { Elf } from './elf/reader.js';

export interface CodeSymbol {
  readonly name: string;
  /** Without the bit that marks a Thumb function. */
  readonly address: bigint;
  /** Zero where it is not known, as for a label. */
  readonly size: bigint;
  readonly kind: 'function' | 'data' | 'label';
  readonly global?: boolean;
  readonly thumb?: boolean;
  /** Its address is that of a resolver, which returns the function's. */
  readonly indirect?: boolean;
}

/** Among the names of one address, the one that a person would use comes last. */
function preference({ name, kind, global }: CodeSymbol): number {
  return (kind === 'label' ? 0 : 4) + (/^[_.]/.test(name) ? 0 : 2) + (global ? 1 : 0);
}

export class Symbols {
  /** In order of address. */
  readonly all: readonly CodeSymbol[];

  constructor(symbols: readonly CodeSymbol[] = []) {
    this.all = symbols.toSorted((a, b) => Number(a.address - b.address) || preference(a) - preference(b));
  }

  find(name: string): CodeSymbol | undefined {
    const named = this.all.filter((symbol) => symbol.name === name);
    return named.find(({ global }) => global) ?? named[0];
  }

  /** The symbol that an address lies in, or the label that it follows. */
  at(address: bigint): CodeSymbol | undefined {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.all[middle].address <= address) low = middle + 1;
      else high = middle;
    }
    const symbol = this.all[low - 1] as CodeSymbol | undefined;
    return symbol && address < symbol.address + (symbol.size || LABEL_REACH) ? symbol : undefined;
  }

  /** Such as `main+0x1c`. */
  describe(address: bigint): string | undefined {
    const symbol = this.at(address);
    if (!symbol || symbol.address === address) return symbol?.name;
    return `${symbol.name}+0x${(address - symbol.address).toString(16)}`;
  }
}

const LABEL_REACH = 0x1_0000n;
const KINDS = new Map<number, CodeSymbol['kind']>([
  [STT.NOTYPE, 'label'],
  [STT.OBJECT, 'data'],
  [STT.FUNC, 'function'],
  [STT.GNU_IFUNC, 'function'],
]);

/** `$x`, `$d` and their kin mark what kind of bytes follow, and name nothing. */
export function isMappingSymbol(name: string): boolean {
  return /^\$[adtx](\.|$)/.test(name);
}

/** `addressOf` says where each one was loaded. A file whose table is damaged has no symbols. */
export function symbolsOfElf(elf: Elf, addressOf: (symbol: ElfSymbol) => bigint | undefined): CodeSymbol[] {
  try {
    return elf.symbols().flatMap((symbol) => {
      const { name, size, type, binding, section } = symbol;
      const kind = KINDS.get(type);
      if (!kind || !name || isMappingSymbol(name) || section === SHN.UNDEF || section === SHN.ABS) return [];
      const address = addressOf(symbol);
      if (address === undefined) return [];
      const thumb = elf.architecture === 'arm' && kind === 'function' && address % 2n === 1n;
      return [
        {
          name,
          address: thumb ? address - 1n : address,
          size,
          kind,
          global: binding !== STB.LOCAL,
          thumb,
          indirect: type === STT.GNU_IFUNC,
        },
      ];
    });
  } catch (error) {
    if (error instanceof AslError) return [];
    throw error;
  }
}
