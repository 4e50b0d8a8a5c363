/** The branches of A32 and T32, as far as an opcode shows them. */
import type { Flow, FlowReader } from '../flow-reader.js';

type Pattern = readonly [mask: number, bits: number];

const isAny = (opcode: number, ...patterns: Pattern[]): boolean =>
  patterns.some(([mask, bits]) => (opcode & mask) >>> 0 === bits);
const signed = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);
const bit = (opcode: number, position: number): number => (opcode >>> position) & 1;

const REGISTERS = { result: 'r0', link: 'r14', stack: 'r13' };

function a32Flow(opcode: number): Flow | undefined {
  const isBranch = isAny(opcode, [0x0e00_0000, 0x0a00_0000]);
  const offset = 8 + 4 * signed(opcode, 24);
  if (opcode >>> 28 === 15)
    return isBranch ? { kind: 'call', offset: offset + 2 * bit(opcode, 24) } : undefined;
  if (isBranch) return { kind: bit(opcode, 24) ? 'call' : 'jump', offset };
  // BX LR; MOV PC, LR; LDM of PC from SP or FP; POP {PC}.
  const returns: Pattern[] = [
    [0x0fff_ffff, 0x012f_ff1e],
    [0x0fff_ffff, 0x01a0_f00e],
    [0x0e1f_8000, 0x081d_8000],
    [0x0e1f_8000, 0x081b_8000],
    [0x0fff_f000, 0x049d_f000],
  ];
  if (isAny(opcode, ...returns)) return { kind: 'return' };
  if (isAny(opcode, [0x0fff_fff0, 0x012f_ff30])) return { kind: 'call' };
  // Data processing and loads with PC as their destination, BX among them, and any other LDM of PC.
  const writesPc = isAny(
    opcode,
    [0x0c00_f000, 0x0000_f000],
    [0x0c10_f000, 0x0410_f000],
    [0x0e10_8000, 0x0810_8000],
  );
  return writesPc ? { kind: 'jump' } : undefined;
}

/** From the fields of B.W, BL and BLX, as the distance from PC. */
export function wideOffset(opcode: number): number {
  const sign = bit(opcode, 26);
  const high = (sign << 2) | ((bit(opcode, 13) ^ sign ^ 1) << 1) | (bit(opcode, 11) ^ sign ^ 1);
  return 2 * signed((high << 21) | ((opcode >>> 5) & 0x1f_f800) | (opcode & 0x7ff), 24);
}

/** Likewise for the conditional B.W. */
export function conditionalOffset(opcode: number): number {
  const high = (bit(opcode, 26) << 2) | (bit(opcode, 11) << 1) | bit(opcode, 13);
  return 2 * signed((high << 17) | ((opcode >>> 5) & 0x1_f800) | (opcode & 0x7ff), 20);
}

function narrowFlow(opcode: number): Flow | undefined {
  if (opcode >> 12 === 0xd && opcode < 0xde00) return { kind: 'jump', offset: 4 + 2 * signed(opcode, 8) };
  if (opcode >> 11 === 0x1c) return { kind: 'jump', offset: 4 + 2 * signed(opcode, 11) };
  if (isAny(opcode, [0xf500, 0xb100]))
    return { kind: 'jump', offset: 4 + 64 * bit(opcode, 9) + ((opcode >> 2) & 0x3e) };
  // BX LR; MOV PC, LR; POP with PC.
  if (opcode === 0x4770 || opcode === 0x46f7 || opcode >> 8 === 0xbd) return { kind: 'return' };
  if (isAny(opcode, [0xff80, 0x4780])) return { kind: 'call' };
  return isAny(opcode, [0xff80, 0x4700], [0xfd87, 0x4487]) ? { kind: 'jump' } : undefined;
}

function wideFlow(opcode: number): Flow | undefined {
  if (isAny(opcode, [0xf800_d000, 0xf000_d000])) return { kind: 'call', offset: 4 + wideOffset(opcode) };
  // The target of BLX hangs on the alignment of its own address too.
  if (isAny(opcode, [0xf800_d000, 0xf000_c000])) return { kind: 'call' };
  if (isAny(opcode, [0xf800_d000, 0xf000_9000])) return { kind: 'jump', offset: 4 + wideOffset(opcode) };
  if (isAny(opcode, [0xf800_d000, 0xf000_8000]) && !isAny(opcode, [0x0380_0000, 0x0380_0000]))
    return { kind: 'jump', offset: 4 + conditionalOffset(opcode) };
  if (isAny(opcode, [0xffff_8000, 0xe8bd_8000], [0xffff_ff00, 0xf85d_fb00])) return { kind: 'return' };
  // LDR and LDM of PC; TBB and TBH.
  const writesPc = isAny(
    opcode,
    [0xff70_f000, 0xf850_f000],
    [0xfe50_8000, 0xe810_8000],
    [0xfff0_ffe0, 0xe8d0_f000],
  );
  return writesPc ? { kind: 'jump' } : undefined;
}

export const A32: FlowReader = {
  flow: a32Flow,
  // PC as the base of a load or the first operand, but for the miscellaneous instructions and media; or as a plain second one.
  usesOwnAddress: (opcode) =>
    opcode >>> 28 !== 15 &&
    (isAny(
      opcode,
      [0x0e0f_0000, 0x040f_0000],
      [0x0e0f_0010, 0x060f_0000],
      [0x0e0f_0000, 0x0c0f_0000],
      [0x0e0f_0090, 0x000f_0090],
    ) ||
      (isAny(opcode, [0x0c0f_0000, 0x000f_0000], [0x0e00_001f, 0x0000_000f]) &&
        !isAny(opcode, [0x0190_0000, 0x0100_0000]))),
  ...REGISTERS,
};

export const T32: FlowReader = {
  flow: (opcode) => (opcode > 0xffff ? wideFlow(opcode) : narrowFlow(opcode)),
  // The literal loads, ADR, ADD and MOV of PC, and the table branches.
  usesOwnAddress: (opcode) =>
    opcode > 0xffff
      ? isAny(opcode >>> 16, [0xfe1f, 0xf81f], [0xfe5f, 0xe85f], [0xfb5f, 0xf20f], [0xff3f, 0xed1f])
      : isAny(opcode, [0xf800, 0x4800], [0xf800, 0xa000], [0xfd78, 0x4478]),
  ...REGISTERS,
};
