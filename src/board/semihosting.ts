/** The console and the exit of Arm's semihosting. A program reaches no file of the host. */
import { hex, latin1, littleEndianBytes, littleEndianValue } from '../host/bytes.js';
import type { World } from '../host/guest/world.js';
import type { Machine } from '../machine/machine.js';
import { physicalAddress } from '../machine/system/translate.js';
import { AslError } from '../parser/diagnostic.js';
import { SLOT, type State } from '../runtime/state.js';
import { RAM, type BoardBus } from './bus.js';

const SYS = {
  ...{
    OPEN: 0x01,
    CLOSE: 0x02,
    WRITEC: 0x03,
    WRITE0: 0x04,
    WRITE: 0x05,
    READ: 0x06,
    READC: 0x07,
    ISTTY: 0x09,
  },
  ...{ FLEN: 0x0c, ERRNO: 0x13, GET_CMDLINE: 0x15, HEAPINFO: 0x16, EXIT: 0x18, EXIT_EXTENDED: 0x20 },
};
const APPLICATION_EXIT = 0x20026n;
const CONSOLE = ':tt';
const PAGE = 4096;
const LINE_FEED = 10;
const FAILED = -1;

/** One call: its number is in W0, and X1 points to its arguments. */
export class HostCall {
  exitStatus: number | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly state: State,
    private readonly world: World,
  ) {}

  /** Leaves the result in X0, and PC after the call. Gives false if the call is not provided. */
  perform(): boolean {
    const { values } = this.state;
    const result = this.answer(this.number, values[SLOT.x + 1]);
    values[SLOT.x] = BigInt.asUintN(64, BigInt(result ?? FAILED));
    values[SLOT.pc] = BigInt.asUintN(64, this.state.pc + 4n);
    return result !== undefined;
  }

  get number(): number {
    return Number(BigInt.asUintN(32, this.state.values[SLOT.x]));
  }

  private answer(number: number, block: bigint): number | undefined {
    const word = (index: number): bigint => littleEndianValue(this.read(block + BigInt(8 * index), 8));
    const isStream = (): boolean => word(0) >= 1n && word(0) <= 3n;
    switch (number) {
      case SYS.OPEN:
        // The mode tells the streams apart: reading, writing, then appending. Their handles count from 1.
        if (word(2) !== 3n || word(1) > 11n || latin1(this.read(word(0), 3)) !== CONSOLE) return FAILED;
        return Number(word(1) >> 2n) + 1;
      case SYS.CLOSE:
      case SYS.FLEN:
        return isStream() ? 0 : FAILED;
      case SYS.ISTTY:
        return isStream() ? 1 : FAILED;
      case SYS.WRITEC:
        return this.print(1, block, 1n);
      case SYS.WRITE0:
        return this.printString(block);
      case SYS.WRITE:
        return isStream() ? this.print(word(0) === 3n ? 2 : 1, word(1), word(2)) : Number(word(2));
      case SYS.READ:
        return Number(word(2)) - (word(0) === 1n ? this.readLine(word(1), Number(word(2))) : 0);
      case SYS.READC:
        return this.awaitByte() ?? FAILED;
      case SYS.ERRNO:
        return 0;
      case SYS.GET_CMDLINE:
        this.write(word(0), Uint8Array.of(0));
        return this.write(block + 8n, littleEndianBytes(0n, 8));
      case SYS.HEAPINFO:
        // Zero leaves each bound to the C library, but for the top of the stack.
        return this.write(word(0), littleEndianBytes(BigInt(RAM.end) << 128n, 32));
      case SYS.EXIT:
      case SYS.EXIT_EXTENDED:
        this.exitStatus = word(0) === APPLICATION_EXIT ? Number(word(1) & 0xffn) : 1;
        return 0;
    }
  }

  private awaitByte(): number | undefined {
    return (this.state.memory.bus as BoardBus).uart.awaitByte();
  }

  private readLine(address: bigint, longest: number): number {
    const line: number[] = [];
    for (
      let byte;
      line.length < longest && line.at(-1) !== LINE_FEED && (byte = this.awaitByte()) !== undefined;
    )
      line.push(byte);
    this.write(address, Uint8Array.from(line));
    return line.length;
  }

  private print(stream: 1 | 2, address: bigint, length: bigint): 0 {
    for (const [place, size] of this.pieces(address, Number(length)))
      this.world.write(stream, this.state.memory.readBytes(place, size));
    return 0;
  }

  private printString(address: bigint): 0 {
    for (const [place, size] of this.pieces(address, Infinity)) {
      const bytes = this.state.memory.readBytes(place, size);
      const end = bytes.indexOf(0);
      this.world.write(1, end < 0 ? bytes : bytes.subarray(0, end));
      if (end >= 0) break;
    }
    return 0;
  }

  private read(address: bigint, length: number): Uint8Array {
    return Uint8Array.from(
      [...this.pieces(address, length)].flatMap((piece) => [...this.state.memory.readBytes(...piece)]),
    );
  }

  private write(address: bigint, bytes: Uint8Array): 0 {
    let done = 0;
    for (const [place, size] of this.pieces(address, bytes.length))
      this.state.memory.writeBytes(place, bytes.subarray(done, (done += size)));
    return 0;
  }

  /** The physical address and size of each part that lies within one page. */
  private *pieces(start: bigint, length: number): Generator<[bigint, number]> {
    for (let done = 0; done < length;) {
      const address = start + BigInt(done);
      const size = Math.min(length - done, PAGE - Number(address % BigInt(PAGE)));
      const place = physicalAddress(this.machine, this.state, address);
      if (place === undefined || !this.state.memory.bus!.allows(Number(place >> 12n), 'read'))
        throw new AslError(
          'runtime',
          `a semihosting call points to ${hex(address)}, which is not mapped to memory`,
        );
      yield [place, size];
      done += size;
    }
  }
}
