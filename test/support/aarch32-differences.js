/**
 * Why QEMU 11.1's recorded result differs from Arm's text, for A32 and T32. `line` finds the line of the page that decides.
 * `holds` works the cause out again from the opcode and the state, with no help from the ASL, and `count` is its cases.
 */
import { findRegister } from '../../src/runtime/registers.js';

const bits = (opcode, high, low = high) => (opcode >>> low) & ((1 << (high - low + 1)) - 1);
const register = (name) => findRegister(name.replace('lr', 'r14'), 'a32');
const firstVector = (opcode) => (bits(opcode, 22) << 4) | bits(opcode, 15, 12);

/** How far past the first register VLDn or VSTn of whole registers goes, by its `itype`. */
const SPANS = { 0: 3, 1: 6, 2: 3, 3: 3, 4: 2, 5: 4, 6: 2, 8: 1, 9: 2, 10: 1 };

function lastVector(opcode) {
  if (!bits(opcode, 23)) return firstVector(opcode) + SPANS[bits(opcode, 11, 8)];
  const size = bits(opcode, 11, 10);
  const spaced = size === 3 ? bits(opcode, 5) : size > 0 && bits(opcode, 4 + size);
  const more = bits(opcode, 9, 8);
  return firstVector(opcode) + (more === 0 ? spaced : more * (spaced ? 2 : 1));
}

const EVERY_RELEASE = [
  {
    cause: 'VLDn or VSTn of one lane, at an address that lacks the alignment that it names',
    ids: /^V(LD|ST)[124]_1_/,
    outcome: 'fault',
    line: /if !IsAligned\(address, alignment\) then|AArch32\.CheckAlignment\(address, alignment, AccType_VEC/,
    holds({ state, json: { asm } }) {
      const [, base, alignment] = /\[(\w+):(\d+)\]/.exec(asm);
      return register(base).get(state) % BigInt(alignment / 8) !== 0n;
    },
    count: 69,
  },
  {
    cause: 'VLDn or VSTn with a list that runs past D31',
    ids: /^V(LD|ST)\d_/,
    outcome: 'unpredictable',
    line: /(d[234] > 31|d2?\+(regs|pairs) > 32) then UNPREDICTABLE/,
    holds: ({ opcode }) => lastVector(opcode) > 31,
    count: 43,
  },
  {
    cause: 'VCVT to or from 16 fixed-point bits, with a negative number of fraction bits',
    ids: /^VCVT_(to)?xv_/,
    outcome: 'unpredictable',
    line: /if frac_bits < 0 then UNPREDICTABLE/,
    holds: ({ opcode }) => !bits(opcode, 7) && 2 * bits(opcode, 3, 0) + bits(opcode, 5) > 16,
    count: 17,
  },
  {
    cause: 'a 32-bit LDM or STM of T32 with SP, with both LR and PC, or with a base that it writes back',
    ids: /^(LDM|STM)(DB)?_T/,
    outcome: 'unpredictable',
    line: /if registers<13> == '1' then UNPREDICTABLE/,
    holds: ({ opcode }) =>
      bits(opcode, 13) === 1 ||
      bits(opcode, 15, 14) === 3 ||
      (bits(opcode, 21) & bits(opcode, bits(opcode, 19, 16))) === 1,
    count: 4,
  },
  {
    cause: 'CLZ, RBIT or a REV of 32-bit T32, whose two copies of Rm differ',
    ids: /^(CLZ|RBIT|REV(16|SH)?)_T/,
    outcome: 'unpredictable',
    line: /if m != n \|\|.* then UNPREDICTABLE/,
    holds: ({ opcode }) => bits(opcode, 19, 16) !== bits(opcode, 3, 0),
    count: 28,
  },
  {
    cause: 'the CMP of T32 that is meant for high registers, with two low ones',
    ids: /^CMP_r_T2/,
    outcome: 'unpredictable',
    line: /if n < 8 && m < 8 then UNPREDICTABLE/,
    holds: ({ opcode }) => bits(opcode, 7, 6) === 0,
    count: 3,
  },
  {
    cause: 'STM that writes back a base which is in its list, and is not the first',
    ids: /^STM/,
    outcome: 'ok',
    line: /Mem[AS]\[address,4\] = bits\(32\) UNKNOWN/,
    holds: ({ json: { asm } }) => /(\w+)!, \{.*, \1\b/.test(asm),
    count: 5,
  },
  {
    cause: 'VZIP, VUZP or VTRN of a register with itself',
    ids: /^V(ZIP|UZP|TRN)_/,
    outcome: 'ok',
    line: /D\[d(\+r)?\] = bits\(64\) UNKNOWN/,
    holds: ({ json: { asm } }) => /\b([dq]\d+), \1$/.test(asm),
    count: 5,
  },
];

/** Faults of the text itself, which later releases mend. */
const ONLY_2018 = [
  {
    cause: 'VST4 of a 32-bit lane, whose decode tests for the size of a byte',
    ids: /^VST4_1_[AT]3/,
    outcome: 'undefined',
    line: /if size != '00' then SEE "Related encodings";[^]*ebytes = 4;/,
    holds: ({ opcode }) => bits(opcode, 11, 10) === 2,
    count: 36,
  },
  {
    cause: 'VQDMLAL of T32, which subtracts, as its diagram gives the name op to bit 8 and not bit 9',
    ids: /^VQDMLAL_T1/,
    outcome: 'ok',
    line: /add = \(op == '0'\)/,
    holds: ({ opcode }, { diagram }) =>
      bits(opcode, 9, 8) === 1 && diagram.fields.find(({ name }) => name === 'op').pieces[0].low === 8,
    count: 6,
  },
  {
    cause: "the carry from LSL or LSR by more than 32, as the library's LSL_C and LSR_C shift by at most 32",
    ids: /_rr_/,
    outcome: 'ok',
    line: /shift = if shift > N then N else shift;/,
    holds({ state, json: { asm } }) {
      const [, amount] = /\bls[lr]s?(?:\.w)? (?:\w+, )*(\w+)$/.exec(asm) ?? [];
      return amount !== undefined && (register(amount).get(state) & 0xffn) > 32n;
    },
    count: 7,
  },
];

export const AARCH32_DIFFERENCES = {
  '2025-03': EVERY_RELEASE,
  // Four of the misaligned cases are of VST4 too, and stop at its decode.
  2018: [...ONLY_2018, { ...EVERY_RELEASE[0], count: 65 }, ...EVERY_RELEASE.slice(1)],
};
