/** Runs an A64 instruction of our own on the model, to learn what its stub does not show, and leaves no trace of it. */
import { concatBytes } from '../../host/bytes.js';
import { opcodeBytes } from '../../runtime/isa.js';
import { INSTRUCTION_SIZE } from '../architecture/a64.js';
import { SIGNAL, type Stub } from './stub.js';

const OPCODES = {
  'rdsvl x0, #1': 0x04bf5820,
  'str za[w12, 0], [x0]': 0xe1200000,
  'str zt0, [x0]': 0xe13f8000,
};
type Injected = keyof typeof OPCODES;

const [SP, PC] = [31, 32];
const SVC = 0xd4000001;
const PAGE = 4096n;
const PAGES_SEARCHED = 256n;
/** mmap(0, a page, readable, writable and executable, private and anonymous, -1, 0) */
const MMAP = { 8: 222n, 0: 0n, 1: PAGE, 2: 7n, 3: 0x22n, 4: -1n, 5: 0n };
const BELOW_STACK = 1024n;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export class Injector {
  /** A page that we had the process map, as its own code cannot be written. */
  private scratch: bigint | undefined;
  private hasTriedToMap = false;

  constructor(private readonly stub: Stub) {}

  /** What it leaves in X0. */
  result(name: Injected): Promise<bigint | undefined> {
    return this.execute(name, {});
  }

  /** What it stores at X0, given `index` in X12. */
  async stored(name: Injected, size: number, index = 0): Promise<Uint8Array | undefined> {
    const { stub } = this;
    const buffer = (viewOf(await stub.allRegisters()).getBigUint64(8 * SP, true) - BELOW_STACK) & -16n;
    const saved = await stub.read(buffer, size);
    if (!saved || (await this.execute(name, { 0: buffer, 12: BigInt(index) })) === undefined)
      return undefined;
    const bytes = await stub.read(buffer, size);
    await stub.write(buffer, saved);
    return bytes;
  }

  private async execute(name: Injected, inputs: Record<number, bigint>): Promise<bigint | undefined> {
    const { stub } = this;
    if (this.scratch !== undefined) {
      const offset = INSTRUCTION_SIZE * Object.keys(OPCODES).indexOf(name);
      return this.runAt(this.scratch + BigInt(offset), inputs, false);
    }
    if (this.hasTriedToMap) return undefined;
    const pc = viewOf(await stub.allRegisters()).getBigUint64(8 * PC, true);
    const saved = await stub.read(pc, INSTRUCTION_SIZE);
    if (saved && (await stub.write(pc, opcodeBytes('a64', OPCODES[name])))) {
      const result = await this.runAt(pc, inputs, false);
      await stub.write(pc, saved);
      return result;
    }
    await this.mapScratch(pc);
    return this.execute(name, inputs);
  }

  /** All the code is written at once, as QEMU 7.2 lets nothing be written to a page that it has run. */
  private async mapScratch(pc: bigint): Promise<void> {
    this.hasTriedToMap = true;
    const svc = await this.findSvc(pc);
    const page = svc === undefined ? undefined : await this.runAt(svc, MMAP, true);
    const code = concatBytes(Object.values(OPCODES).map((opcode) => opcodeBytes('a64', opcode)));
    if (page !== undefined && page % PAGE === 0n && (await this.stub.write(page, code))) this.scratch = page;
  }

  /** A step over a system call may run the next instruction too, so that takes a breakpoint. */
  private async runAt(
    place: bigint,
    inputs: Record<number, bigint>,
    isCall: boolean,
  ): Promise<bigint | undefined> {
    const { stub } = this;
    const saved = await stub.allRegisters();
    const changed = saved.slice();
    for (const [n, value] of Object.entries({ ...inputs, [PC]: place }))
      viewOf(changed).setBigUint64(8 * +n, value, true);
    if (!(await stub.setAllRegisters(changed))) return undefined;
    const stop = await (isCall
      ? stub.runTo(place + BigInt(INSTRUCTION_SIZE), INSTRUCTION_SIZE)
      : stub.step());
    const result = viewOf(await stub.allRegisters()).getBigUint64(0, true);
    await stub.setAllRegisters(saved);
    return stop?.kind === 'stopped' && stop.signal === SIGNAL.TRAP ? result : undefined;
  }

  private async findSvc(near: bigint): Promise<bigint | undefined> {
    for (const direction of [PAGE, -PAGE]) {
      for (let count = 0n; count < PAGES_SEARCHED; count++) {
        const page = (near & -PAGE) + count * direction;
        const bytes = await this.stub.read(page, Number(PAGE));
        if (!bytes) break;
        const at = new Uint32Array(bytes.buffer).indexOf(SVC);
        if (at >= 0) return page + BigInt(INSTRUCTION_SIZE * at);
      }
    }
    return undefined;
  }
}
