/** The physical addresses of the board, which are those of QEMU's `virt`. */
import type { Bus, MemoryUse } from '../runtime/bus.js';
import { Failure } from '../runtime/failure.js';
import type { Int } from '../runtime/integer.js';
import type { Uart } from './uart.js';

export interface Area {
  readonly start: number;
  readonly end: number;
}

export const FLASH: Area = { start: 0, end: 0x0800_0000 };
export const UART: Area = { start: 0x0900_0000, end: 0x0900_1000 };
export const RAM: Area = { start: 0x4000_0000, end: 0x4800_0000 };

export function holds({ start, end }: Area, address: number | bigint, size: number | bigint = 1): boolean {
  return address >= start && Number(address) + Number(size) <= end;
}

export class BoardBus implements Bus {
  constructor(readonly uart: Uart) {}

  allows(page: number, use: MemoryUse): boolean {
    return holds(RAM, page * 4096) || (use !== 'write' && holds(FLASH, page * 4096));
  }

  answers(address: bigint): boolean {
    return holds(UART, address) || holds(FLASH, address);
  }

  /** The UART takes a wide access a word at a time. */
  read(address: bigint, size: number): Int {
    let value = 0n;
    for (let done = 0; done < size; done += 4) {
      const offset = this.offsetInUart(address) + done;
      value |= BigInt(this.uart.read(offset & ~3) >>> (8 * (offset & 3))) << BigInt(8 * done);
    }
    return size > 4 ? value : Number(BigInt.asUintN(8 * size, value));
  }

  /** Flash has no commands, and ignores a write. */
  write(address: bigint, size: number, value: Int): void {
    if (holds(FLASH, address)) return;
    for (let done = 0; done < size; done += 4)
      this.uart.write(
        this.offsetInUart(address) + done,
        Number(BigInt.asUintN(32, BigInt(value) >> BigInt(8 * done))),
      );
  }

  clone(): BoardBus {
    return new BoardBus(this.uart.clone());
  }

  private offsetInUart(address: bigint): number {
    if (!holds(UART, address))
      throw new Failure('fault', `the board has nothing at 0x${address.toString(16)}`);
    return Number(address) - UART.start;
  }
}
