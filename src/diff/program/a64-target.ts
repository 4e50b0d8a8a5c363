/** An AArch64 processor behind a gdb stub. */
import { littleEndianValue } from '../../host/bytes.js';
import { AslError } from '../../parser/diagnostic.js';
import { findRegister, type Register } from '../../runtime/registers.js';
import { PSTATE_BIT, SLOT, VECTOR_LENGTHS, type State } from '../../runtime/state.js';
import type { Page } from '../../spec/model.js';
import { hasZa } from '../architecture/a64.js';
import { isCopyOrSet } from '../generate/copy-and-set.js';
import { secretsOf } from '../architecture/keys-and-tags.js';
import { Injector } from './injector.js';
import { StubFailure } from './remote.js';
import type { Stub } from './stub.js';

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, n) => `${prefix}${n}`);
const USUAL_REGISTERS = [...numbered('x', 31), 'sp', 'pc', 'cpsr', ...numbered('v', 32), 'fpsr', 'fpcr'];
const CPSR_AT = 8 * 33;
const CPSR_BITS = Object.entries({ nzcv: 28, tco: 25, dit: 24, ssbs: 12 }).map(
  ([name, low]) => [findRegister(name)!, low] as const,
);
/** NZCV, SVCR, FPCR, FPSR and FPMR. */
const COMPARED_MOVES = [0xd51b4200, 0xd51b4240, 0xd51b4400, 0xd51b4420, 0xd51b4440];
const SYSCALL = { exit: 93, exitGroup: 94, sigreturn: 139, clone: 220, execve: 221, execveat: 281 };
const CLONE_THREAD = 0x10000n;

/** How much of the state beyond the general registers is read: each takes in those before it. */
export enum Extent {
  General,
  Vectors,
  Predicates,
  Tiles,
}

export function extentOf({ name, bank }: Register): Extent {
  if (bank === 'tile' || name === 'sm' || name === 'za') return Extent.Tiles;
  if (bank === 'predicate') return Extent.Predicates;
  return bank === 'vector' || name.startsWith('fp') ? Extent.Vectors : Extent.General;
}

/** System registers, cache maintenance, keys, tags, and how CPY and SET share out their work. */
export function isModelsOwn(opcode: number, page: Page | undefined): boolean {
  if (opcode >>> 22 === 0x354 && (opcode >> 19) & 3)
    return !COMPARED_MOVES.includes((opcode & 0xffdfffe0) >>> 0);
  return isCopyOrSet(opcode) || (page !== undefined && (secretsOf(page).keys || secretsOf(page).tags));
}

/** What a Linux system call will do to the run, if this is one. */
export function systemCall(
  opcode: number,
  { values }: State,
): 'returns' | 'jumps' | 'ends' | 'threads' | undefined {
  if ((opcode & 0xffe0001f) >>> 0 !== 0xd4000001) return undefined;
  const number = Number(values[SLOT.x + 8]);
  if ([SYSCALL.exit, SYSCALL.exitGroup, SYSCALL.execve, SYSCALL.execveat].includes(number)) return 'ends';
  if (number === SYSCALL.clone && values[SLOT.x] & CLONE_THREAD) return 'threads';
  return number === SYSCALL.sigreturn ? 'jumps' : 'returns';
}

export class Target {
  /** The general registers as the stub last gave them, in the form in which it takes them back. */
  general: Uint8Array = new Uint8Array();
  /** The registers that the stub would not give, which keep the values that the spec gives them. */
  readonly unseen = new Set<string>();
  private readonly injector: Injector;

  constructor(
    readonly stub: Stub,
    private readonly hasFeature: (label: string) => boolean,
  ) {
    if (stub.architecture !== undefined && !stub.architecture.startsWith('aarch64'))
      throw new AslError(
        'input',
        `the stub's processor is ${stub.architecture}, and --program compares AArch64 only`,
      );
    stub.assume(USUAL_REGISTERS);
    this.injector = new Injector(stub);
  }

  get isPrivileged(): boolean {
    return (this.general[CPSR_AT] & 0xc) !== 0;
  }

  /** A process's accesses ignore the top byte of an address, but a stub may not. */
  read(address: bigint, size: number): Promise<Uint8Array | undefined> {
    return this.stub.read(address & (1n << 55n) ? address : BigInt.asUintN(56, address), size);
  }

  async readInto(state: State, extent: Extent): Promise<void> {
    await this.readGeneral(state);
    if (extent >= Extent.Tiles) await this.readShape(state);
    if (extent >= Extent.Vectors) {
      for (const name of ['fpcr', 'fpsr', 'fpmr']) await this.copy(state, name);
      for (let n = 0; n < 32; n++) await this.copy(state, `z${n}`, this.stub.has('z0') ? `z${n}` : `v${n}`);
    }
    if (extent >= Extent.Predicates && this.stub.has('p0'))
      for (const name of [...numbered('p', 16), 'ffr']) await this.copy(state, name);
    if (extent >= Extent.Tiles && hasZa(state)) await this.readTiles(state);
  }

  private async readGeneral(state: State): Promise<void> {
    const bytes = (this.general = await this.stub.allRegisters());
    if (bytes.length < CPSR_AT + 4)
      throw new StubFailure('nonsense', 'the stub has too few registers for AArch64');
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    for (let slot: number = SLOT.x; slot <= SLOT.pc; slot++)
      state.values[slot] = view.getBigUint64(8 * slot, true);
    const cpsr = view.getUint32(CPSR_AT, true);
    for (const [register, low] of CPSR_BITS)
      register.set(state, BigInt.asUintN(register.width(state), BigInt(cpsr >>> low)));
  }

  private async copy(state: State, name: string, stubName = name): Promise<void> {
    const register = findRegister(name)!;
    const value = await this.stub.register(stubName);
    if (value !== undefined) register.set(state, BigInt.asUintN(register.width(state), value));
    else if (name !== 'fpmr') this.unseen.add(name.replace(/\d+$/, '').toUpperCase());
  }

  private async readShape(state: State): Promise<void> {
    const bits = (count: bigint | undefined, unit: number): number | undefined => {
      if (!count) return undefined;
      if (VECTOR_LENGTHS.includes(Number(count) * unit)) return Number(count) * unit;
      throw new AslError(
        'unsupported',
        `the model's vectors have ${Number(count) * unit} bits, which is no power of two`,
      );
    };
    const svcr = await this.stub.register('svcr');
    if (svcr !== undefined)
      state.pstate = (state.pstate & ~(3 << PSTATE_BIT.sm)) | (Number(svcr & 3n) << PSTATE_BIT.sm);
    const current = bits(await this.stub.register('vg'), 64);
    state[state.streaming ? 'svl' : 'vl'] = current ?? state.currentVL;
    if (svcr !== undefined && !state.streaming)
      state.svl =
        bits(await this.stub.register('svg'), 64) ??
        bits(await this.injector.result('rdsvl x0, #1'), 8) ??
        state.svl;
    state.fitVectors();
  }

  /** QEMU before 8.2 has ZA but does not show it, so the processor is made to store each row. */
  private async readTiles(state: State): Promise<void> {
    const size = state.svl / 8;
    const whole = await this.stub.registerBytes('za');
    const stride = Math.sqrt(whole?.length ?? 0);
    for (let row = 0; row < size; row++) {
      const bytes =
        whole?.subarray(row * stride, row * stride + size) ??
        (await this.injector.stored('str za[w12, 0], [x0]', size, row));
      if (!bytes) return void this.unseen.add('ZA');
      state.values[SLOT.zaRow + row] = littleEndianValue(bytes);
    }
    const table =
      (await this.stub.registerBytes('zt0')) ??
      (this.hasFeature('FEAT_SME2') ? await this.injector.stored('str zt0, [x0]', 64) : undefined);
    if (table) state.values[SLOT.zt0] = littleEndianValue(table);
  }
}

/** YIELD, WFE, WFI and their timed forms. One step of QEMU's stub takes in the next instruction too. */
export function yields(opcode: number): boolean {
  return [0xd503203f, 0xd503205f, 0xd503207f].includes(opcode) || opcode >>> 6 === 0xd5031000 >>> 6;
}
