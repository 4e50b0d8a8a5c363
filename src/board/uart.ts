/** A PL011. It sends at once, raises no interrupt, and takes its input from the host's standard input. */
import type { World } from '../host/guest/world.js';

const REGISTER = {
  DATA: 0x00,
  FLAGS: 0x18,
  CONTROL: 0x30,
  LEVELS: 0x34,
  RAW_INTERRUPTS: 0x3c,
  IDENTITY: 0xfe0,
};
const FLAG = { RECEIVE_EMPTY: 1 << 4, TRANSMIT_EMPTY: 1 << 7 };
const INTERRUPT = { RECEIVE: 1 << 4, TRANSMIT: 1 << 5 };
/** The divisors, the line control, the control, the levels, the interrupt mask and the DMA control. */
const STORED = [0x20, 0x24, 0x28, 0x2c, REGISTER.CONTROL, REGISTER.LEVELS, 0x38, 0x48];
const IDENTITY = [0x11, 0x10, 0x14, 0x00, 0x0d, 0xf0, 0x05, 0xb1];

/** A program that has looked this often, and sent nothing, is waiting for a key. The host need not spin with it. */
const IDLE_LOOKS = 2000;
const IDLE_NANOSECONDS = 2_000_000n;

export class Uart {
  private stored = new Map([
    [REGISTER.CONTROL, 0x300],
    [REGISTER.LEVELS, 0x12],
  ]);
  private input: Uint8Array = new Uint8Array();
  private inputHasEnded = false;
  private looks = 0;

  constructor(private readonly world: World) {}

  read(offset: number): number {
    if (offset === REGISTER.DATA) return this.receive() ?? 0;
    if (offset === REGISTER.FLAGS) return FLAG.TRANSMIT_EMPTY | (this.hasInput() ? 0 : FLAG.RECEIVE_EMPTY);
    if (offset === REGISTER.RAW_INTERRUPTS)
      return INTERRUPT.TRANSMIT | (this.hasInput() ? INTERRUPT.RECEIVE : 0);
    return IDENTITY[(offset - REGISTER.IDENTITY) / 4] ?? this.stored.get(offset) ?? 0;
  }

  write(offset: number, value: number): void {
    if (STORED.includes(offset)) this.stored.set(offset, value & 0xffff);
    if (offset !== REGISTER.DATA) return;
    this.looks = 0;
    this.world.write(1, Uint8Array.of(value));
  }

  /** Waits for the next byte. Undefined at the end of the input. */
  awaitByte(): number | undefined {
    while (!this.hasInput() && !this.inputHasEnded);
    return this.receive();
  }

  clone(): Uart {
    return Object.assign(new Uart(this.world), this, { stored: new Map(this.stored) });
  }

  private receive(): number | undefined {
    if (!this.hasInput()) return undefined;
    const [byte] = this.input;
    this.input = this.input.subarray(1);
    return byte;
  }

  private hasInput(): boolean {
    if (this.input.length === 0 && !this.inputHasEnded) {
      const typed = this.world.typed();
      this.inputHasEnded = typed === undefined;
      this.input = typed ?? this.input;
    }
    this.looks = this.input.length > 0 ? 0 : this.looks + 1;
    if (this.looks > IDLE_LOOKS && !this.inputHasEnded) this.world.sleep(IDLE_NANOSECONDS);
    return this.input.length > 0;
  }
}
