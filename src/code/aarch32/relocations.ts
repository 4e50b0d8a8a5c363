/** AArch32's relocations. Each has its addend in the place, and the address of a T32 function has its low bit set. */
import { fitsSigned, insert, type Operands, type RelocationSet, type Relocator } from '../elf/relocator.js';
import { conditionalOffset, wideOffset } from './flow.js';

type Value = (operands: Operands) => bigint;

const bits = (word: bigint, low: number, width: number): bigint => BigInt.asUintN(width, word >> BigInt(low));
const absolute: Value = ({ target }) => target;
const relative: Value = ({ target, place }) => target - place;

function word(value: Value): Relocator {
  return { size: 4, apply: (old, operands) => old + value(operands) };
}

/** It works on the opcode, which has its first halfword on top. */
function inT32({ apply }: Pick<Relocator, 'apply'>): Relocator {
  const swapped = (value: bigint): bigint => (bits(value, 0, 16) << 16n) | bits(value, 16, 16);
  return {
    size: 4,
    apply(old, operands) {
      const opcode = apply(swapped(old), operands);
      return opcode === undefined ? undefined : swapped(opcode);
    },
  };
}

/** The pieces of the immediate of MOVW and MOVT, as [low, width], the least significant first. */
const IMMEDIATE_PIECES = {
  a32: [
    [0, 12],
    [16, 4],
  ],
  t32: [
    [0, 8],
    [12, 3],
    [26, 1],
    [16, 4],
  ],
};

function moveHalf(isa: 'a32' | 't32', value: Value, shift: bigint): Relocator {
  const pieces = IMMEDIATE_PIECES[isa];
  const apply: Relocator['apply'] = (old, operands) => {
    const addend = pieces.reduceRight(
      (sum, [low, width]) => (sum << BigInt(width)) | bits(old, low, width),
      0n,
    );
    let rest = (value(operands) + BigInt.asIntN(16, addend)) >> shift;
    return pieces.reduce((opcode, [low, width]) => {
      const piece = rest;
      rest >>= BigInt(width);
      return insert(opcode, low, width, piece);
    }, old);
  };
  return isa === 't32' ? inT32({ apply }) : { size: 4, apply };
}

/** Where a branch goes, and whether that is T32. One to a place that is not known to be code stays in its own set. */
function destination({ target, isaAt }: Operands, addend: bigint, from: 'a32' | 't32'): [bigint, boolean] {
  const address = (target & ~1n) + addend + (from === 'a32' ? 8n : 4n);
  return [address, (target & 1n) === 1n || (isaAt(address) ?? from) === 't32'];
}

/** LDR PC of the word that follows it. A plain branch cannot change the instruction set, and goes by way of this. */
const VENEERS = { a32: 0xe51f_f004n, t32: 0xf000_f8dfn };

function veneerTo(operands: Operands, address: bigint, from: 'a32' | 't32'): bigint {
  return operands.veneerFor(VENEERS[from] | (BigInt.asUintN(32, address + BigInt(from === 'a32')) << 32n));
}

const A32_BRANCH: Relocator = {
  size: 4,
  apply(old, operands) {
    const isBlx = old >> 28n === 0xfn;
    const addend = 4n * BigInt.asIntN(24, old) + (isBlx ? 2n * bits(old, 24, 1) : 0n);
    const [address, isThumb] = destination(operands, addend, 'a32');
    const exchanges = isBlx || (isThumb && old >> 24n === 0xebn);
    const offset =
      (isThumb && !exchanges ? veneerTo(operands, address, 'a32') : address) - operands.place - 8n;
    if (!fitsSigned(offset, 26) || (!exchanges && offset % 4n !== 0n)) return undefined;
    return insert(exchanges ? 0xfa00_0000n | (bits(offset, 1, 1) << 24n) : old, 0, 24, offset >> 2n);
  },
};

const T32_BRANCH = inT32({
  apply(old, operands) {
    const [address, isThumb] = destination(operands, BigInt(wideOffset(Number(old))), 't32');
    const [isCall, wasBlx] = [bits(old, 14, 1) === 1n, bits(old, 12, 1) === 0n];
    const exchanges = isCall && (wasBlx ? (operands.target & 1n) === 0n : !isThumb);
    const origin = (operands.place + 4n) & (exchanges ? ~3n : ~0n);
    const offset = (isCall || isThumb ? address : veneerTo(operands, address, 't32')) - origin;
    if (!fitsSigned(offset, 25)) return undefined;
    const sign = bits(offset, 24, 1);
    const [j1, j2] = [23, 22].map((at) => bits(offset, at, 1) ^ sign ^ 1n);
    const top = insert(insert(old, 26, 1, sign), 16, 10, offset >> 12n);
    return insert(top, 0, 14, (j1 << 13n) | (BigInt(!exchanges) << 12n) | (j2 << 11n) | bits(offset, 1, 11));
  },
});

const T32_CONDITIONAL_BRANCH = inT32({
  apply(old, operands) {
    const [address, isThumb] = destination(operands, BigInt(conditionalOffset(Number(old))), 't32');
    const offset = (isThumb ? address : veneerTo(operands, address, 't32')) - operands.place - 4n;
    if (!fitsSigned(offset, 21)) return undefined;
    const top = insert(insert(old, 26, 1, offset >> 20n), 16, 6, offset >> 12n);
    return insert(
      top,
      0,
      14,
      (bits(offset, 18, 1) << 13n) | (bits(offset, 19, 1) << 11n) | bits(offset, 1, 11),
    );
  },
});

function narrowBranch(width: number): Relocator {
  return {
    size: 2,
    apply(old, operands) {
      const count = BigInt.asIntN(width, old) + (relative(operands) >> 1n);
      return fitsSigned(count, width) ? insert(old, 0, width, count) : undefined;
    },
  };
}

const BRANCHES = new Map([
  // PC24, PLT32, CALL and JUMP24; then THM_CALL, THM_JUMP24, THM_JUMP19, THM_JUMP11 and THM_JUMP8.
  ...[1, 27, 28, 29].map((type) => [type, A32_BRANCH] as const),
  [10, T32_BRANCH],
  [30, T32_BRANCH],
  [51, T32_CONDITIONAL_BRANCH],
  [102, narrowBranch(11)],
  [103, narrowBranch(8)],
]);
const JUMP_SLOT = 22;

export const ARM: RelocationSet = {
  wordSize: 4,
  threadHeader: 8n,
  linking: new Map([
    ...BRANCHES,
    // ABS32, REL32, TARGET1 and V4BX.
    [2, word(absolute)],
    [3, word(relative)],
    [38, word(absolute)],
    [40, word(() => 0n)],
    // MOVW and MOVT, absolute and then relative, in A32 and then in T32.
    ...[0, 1, 2, 3, 4, 5, 6, 7].map(
      (i) =>
        [43 + i, moveHalf(i & 4 ? 't32' : 'a32', i & 2 ? relative : absolute, i & 1 ? 16n : 0n)] as const,
    ),
    // GOTOFF32, BASE_PREL, GOT_BREL and GOT_PREL; then the initial-exec and local-exec models of thread-local data.
    [24, word(({ target, table }) => target - table)],
    [25, word(({ table, place }) => table - place)],
    [26, word(({ target, table, slotFor }) => slotFor(target) - table)],
    [96, word(({ target, place, slotFor }) => slotFor(target) - place)],
    [107, word(({ threadOffset, place, slotFor }) => slotFor(threadOffset()) - place)],
    [108, word(({ threadOffset }) => threadOffset())],
  ]),
  dynamic: new Map([
    [2, 'symbol'],
    [19, 'thread'],
    [21, 'symbol'],
    [JUMP_SLOT, 'symbol'],
    [23, 'relative'],
    [160, 'indirect'],
  ]),
  branches: new Set([...BRANCHES.keys(), JUMP_SLOT]),
};
