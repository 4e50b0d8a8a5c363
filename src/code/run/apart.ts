/** Lets code that lies apart from memory run at full speed, for which it must be fetched from there. */
import { littleEndianBytes, littleEndianValue } from '../../host/bytes.js';
import type { Bus, MemoryUse } from '../../runtime/bus.js';
import type { Int } from '../../runtime/integer.js';
import { Memory } from '../../runtime/memory.js';
import type { AddressRange } from '../image.js';

const PAGE = 4096;

const addressOf = (page: number): bigint => BigInt(page) << 12n;

/** While the code's pages are in memory, this holds the data that belongs there, and answers loads and stores. */
class DisplacedData implements Bus {
  readonly data = new Memory();

  constructor(
    private readonly memory: Memory,
    private readonly pages: ReadonlySet<number>,
  ) {}

  allows(page: number, use: MemoryUse): boolean {
    return use === 'fetch' || !this.pages.has(page);
  }

  read(address: bigint, size: number): Int {
    const value = littleEndianValue(
      Uint8Array.from({ length: size }, (_, i) => Number(this.home(address, i).read(address + BigInt(i), 1))),
    );
    return size > 4 ? value : Number(value);
  }

  write(address: bigint, size: number, value: Int): void {
    littleEndianBytes(value, size).forEach((byte, i) =>
      this.home(address, i).write(address + BigInt(i), 1, byte),
    );
  }

  clone(): Bus {
    return this;
  }

  private home(address: bigint, offset: number): Memory {
    return this.pages.has(Number(BigInt.asUintN(64, address + BigInt(offset)) >> 12n))
      ? this.data
      : this.memory;
  }
}

export function withCodeInMemory<T>(
  memory: Memory,
  code: Memory,
  ranges: readonly AddressRange[],
  run: () => T,
): T {
  const pages = new Set<number>();
  for (const { start, end } of ranges)
    for (let page = start >> 12n; page << 12n < end; page++) pages.add(Number(BigInt.asUintN(52, page)));
  const displaced = new DisplacedData(memory, pages);
  const copy = (from: Memory, to: Memory): void =>
    pages.forEach((page) => to.writeBytes(addressOf(page), from.readBytes(addressOf(page), PAGE)));
  const { bus } = memory;
  copy(memory, displaced.data);
  copy(code, memory);
  memory.bus = displaced;
  try {
    return run();
  } finally {
    memory.bus = bus;
    copy(displaced.data, memory);
  }
}
