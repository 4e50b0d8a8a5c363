/** What a file uses and does not define. Each gets an address of its own, so that the rest of the file can run. */
import { hexOf } from '../image.js';
import type { CodeSymbol } from '../symbols.js';

/** Room for a variable, which reads as zeros. */
const SPACING = 0x1000n;
const NAMES_SHOWN = 8;

export class Imports {
  readonly gaps = new Map<bigint, string>();
  readonly symbols: CodeSymbol[] = [];
  private readonly addresses = new Map<string, bigint>();
  private readonly asData = new Set<string>();

  constructor(private next: bigint) {}

  addressOf(name: string, isCalled: boolean): bigint {
    if (!isCalled) this.asData.add(name);
    const known = this.addresses.get(name);
    if (known !== undefined) return known;
    const address = this.next;
    this.next += SPACING;
    this.addresses.set(name, address);
    this.symbols.push({ name, address, size: SPACING, kind: 'label' });
    this.gaps.set(address, `the code calls ${name}, which it does not define`);
    return address;
  }

  cannotRelocate(address: bigint, type: number, name: string): string {
    return `${hexOf(address)} has a relocation for ${name || 'a section'} that is not supported (type ${type})`;
  }

  notes(): string[] {
    const names = [...this.asData];
    if (names.length === 0) return [];
    const shown =
      names.length > NAMES_SHOWN
        ? [...names.slice(0, NAMES_SHOWN), `${names.length - NAMES_SHOWN} more`]
        : names;
    return [
      `the code uses ${shown.join(', ')} without defining ${names.length > 1 ? 'them' : 'it'}; what is read there is zero`,
    ];
  }
}
