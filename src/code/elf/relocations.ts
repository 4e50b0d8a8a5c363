/** How each kind of relocation changes its place. */
import { ARM } from '../aarch32/relocations.js';
import type { Elf } from './reader.js';
import { fitsSigned, insert, type Operands, type RelocationSet, type Relocator } from './relocator.js';

type Value = (operands: Operands) => bigint;

const page = (address: bigint): bigint => address & ~0xfffn;
const absolute: Value = ({ target }) => target;
const relative: Value = ({ target, place }) => BigInt.asIntN(64, target - place);
const thread: Value = ({ threadOffset }) => threadOffset();
const slotOf =
  (value: Value): Value =>
  (operands) =>
    operands.slotFor(value(operands));
const fromPlace =
  (value: Value): Value =>
  (operands) =>
    value(operands) - operands.place;
const pagesTo =
  (value: Value): Value =>
  (operands) =>
    BigInt.asIntN(64, page(value(operands)) - page(operands.place));

function data(size: number, value: Value): Relocator {
  return {
    size,
    apply: (_, operands) =>
      size === 8 || fitsSigned(value(operands), 8 * size + 1) ? value(operands) : undefined,
  };
}

/** A signed count of words, as branches and literal loads have. */
function words(low: number, width: number, value: Value = relative): Relocator {
  return {
    size: 4,
    apply(old, operands) {
      const offset = value(operands);
      return offset % 4n === 0n && fitsSigned(offset, width + 2)
        ? insert(old, low, width, offset >> 2n)
        : undefined;
    },
  };
}

/** The split immediate of ADR and ADRP. */
function addressImmediate(value: Value, shift: bigint): Relocator {
  return {
    size: 4,
    apply(old, operands) {
      const count = value(operands) >> shift;
      return fitsSigned(count, 21) ? insert(insert(old, 29, 2, count), 5, 19, count >> 2n) : undefined;
    },
  };
}

/** The 12-bit immediate of ADD, or of a load or store of 2^scale bytes. `width` bits of the value count. */
function immediate12(value: Value, scale: number, width = 12): Relocator {
  return {
    size: 4,
    apply(old, operands) {
      const low = BigInt.asUintN(width, value(operands));
      return BigInt.asUintN(scale, low) === 0n ? insert(old, 10, 12, low >> BigInt(scale)) : undefined;
    },
  };
}

function moveWide(value: Value, group: number, checked: boolean): Relocator {
  return {
    size: 4,
    apply(old, operands) {
      const part = value(operands) >> BigInt(16 * group);
      return checked && part >> 16n !== 0n ? undefined : insert(old, 5, 16, part);
    },
  };
}

function replaced(opcode: bigint, then?: Relocator): Relocator {
  return { size: 4, apply: (_, operands) => (then ? then.apply(opcode, operands) : opcode) };
}

const R_AARCH64 = {
  LD_PREL_LO19: 273,
  ADR_PREL_LO21: 274,
  ADR_PREL_PG_HI21: 275,
  ADD_ABS_LO12_NC: 277,
  TSTBR14: 279,
  CONDBR19: 280,
  JUMP26: 282,
  CALL26: 283,
};

const AARCH64: RelocationSet = {
  wordSize: 8,
  threadHeader: 16n,
  linking: new Map([
    ...[8, 4, 2].map((size, i) => [257 + i, data(size, absolute)] as const),
    ...[8, 4, 2].map((size, i) => [260 + i, data(size, relative)] as const),
    // MOVW_UABS_G0 to G3, each but the last with a form that is not checked.
    ...[0, 1, 2, 3, 4, 5, 6].map((i) => [263 + i, moveWide(absolute, i >> 1, i % 2 === 0)] as const),
    [R_AARCH64.LD_PREL_LO19, words(5, 19)],
    [R_AARCH64.ADR_PREL_LO21, addressImmediate(relative, 0n)],
    [R_AARCH64.ADR_PREL_PG_HI21, addressImmediate(pagesTo(absolute), 12n)],
    [276, addressImmediate(pagesTo(absolute), 12n)],
    [R_AARCH64.ADD_ABS_LO12_NC, immediate12(absolute, 0)],
    // LDST8_ABS_LO12_NC to LDST128.
    ...[278, 284, 285, 286, 299].map((type, scale) => [type, immediate12(absolute, scale)] as const),
    [R_AARCH64.TSTBR14, words(5, 14)],
    [R_AARCH64.CONDBR19, words(5, 19)],
    [R_AARCH64.JUMP26, words(0, 26)],
    [R_AARCH64.CALL26, words(0, 26)],
    // GOT_LD_PREL19, ADR_GOT_PAGE, LD64_GOT_LO12_NC, LD64_GOTPAGE_LO15 and PLT32.
    [309, words(5, 19, fromPlace(slotOf(absolute)))],
    [311, addressImmediate(pagesTo(slotOf(absolute)), 12n)],
    [312, immediate12(slotOf(absolute), 3)],
    [313, immediate12((operands) => slotOf(absolute)(operands) - page(operands.table), 3, 15)],
    [314, data(4, relative)],
    // Thread-local data: the initial-exec model, then the local-exec one.
    [541, addressImmediate(pagesTo(slotOf(thread)), 12n)],
    [542, immediate12(slotOf(thread), 3)],
    [549, immediate12((operands) => thread(operands) >> 12n, 0)],
    [550, immediate12(thread, 0)],
    [551, immediate12(thread, 0)],
    // The four instructions that call a descriptor become MOVZ and MOVK of X0, and two NOPs.
    [562, replaced(0xd2a0_0000n, moveWide(thread, 1, true))],
    [563, replaced(0xf280_0000n, moveWide(thread, 0, false))],
    [564, replaced(0xd503_201fn)],
    [569, replaced(0xd503_201fn)],
  ]),
  dynamic: new Map([
    [257, 'symbol'],
    [1025, 'symbol'],
    [1026, 'symbol'],
    [1027, 'relative'],
    [1030, 'thread'],
    [1032, 'indirect'],
  ]),
  branches: new Set([R_AARCH64.TSTBR14, R_AARCH64.CONDBR19, R_AARCH64.JUMP26, R_AARCH64.CALL26, 1026]),
};

export const RELOCATIONS: Readonly<Record<Elf['architecture'], RelocationSet>> = {
  aarch64: AARCH64,
  arm: ARM,
};
