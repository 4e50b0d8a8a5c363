/** What `diff` knows of A64 beyond Arm's text: the names of registers and of the fields that choose them. */
import { findRegister, type Register } from '../../runtime/registers.js';
import { PSTATE_BIT, type State } from '../../runtime/state.js';
import { fieldValue } from '../../spec/diagram.js';
import type { Diagram, Field } from '../../spec/model.js';

export const INSTRUCTION_SIZE = 4;
export const PC = findRegister('pc')!;
/** Where code lies if the model has declared no memory. */
export const USUAL_PC = 0x40_0000n;

const bits = (high: number, low = high): bigint => ((1n << BigInt(high - low + 1)) - 1n) << BigInt(low);

// prettier-ignore
export const FIELDS: Readonly<Record<string, Readonly<Record<string, bigint>>>> = {
  nzcv: { N: bits(3), Z: bits(2), C: bits(1), V: bits(0) },
  fpcr: {
    AHP: bits(26), DN: bits(25), FZ: bits(24), RMode: bits(23, 22), FZ16: bits(19), IDE: bits(15), EBF: bits(13),
    IXE: bits(12), UFE: bits(11), OFE: bits(10), DZE: bits(9), IOE: bits(8), NEP: bits(2), AH: bits(1), FIZ: bits(0),
  },
  fpsr: { QC: bits(27), IDC: bits(7), IOC: bits(0), DZC: bits(1), OFC: bits(2), UFC: bits(3), IXC: bits(4) },
  fpmr: {
    LSCALE2: bits(37, 32), NSCALE: bits(31, 24), LSCALE: bits(22, 16), OSC: bits(15), OSM: bits(14),
    F8D: bits(8, 6), F8S2: bits(5, 3), F8S1: bits(2, 0),
  },
};

export const CONTROLS = { fpcr: FIELDS.fpcr, fpmr: FIELDS.fpmr };
export const STATUS = { name: 'fpsr', mask: -1n };

/** The fields that cases may set, by the feature that each needs. No exception is trapped. */
const SETTABLE: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  fpcr: { FP: ['AHP', 'DN', 'FZ', 'RMode'], FP16: ['FZ16'], AFP: ['NEP', 'AH', 'FIZ'], EBF16: ['EBF'] },
  fpsr: { FP: Object.keys(FIELDS.fpsr) },
  fpmr: { FPMR: Object.keys(FIELDS.fpmr) },
};

export function settableBits(hasFeature: (label: string) => boolean): Map<string, bigint> {
  return new Map(
    Object.entries(SETTABLE).map(([register, byFeature]) => [
      register,
      Object.entries(byFeature)
        .flatMap(([feature, fields]) => (hasFeature(`FEAT_${feature}`) ? fields : []))
        .reduce((mask, field) => mask | FIELDS[register][field], 0n),
    ]),
  );
}

export const hasZa = (state: State): boolean => (state.pstate & (1 << PSTATE_BIT.za)) !== 0;

export function exists(
  { bank, name }: Register,
  state: State,
  hasFeature: (label: string) => boolean,
): boolean {
  if (bank === 'tile') return hasZa(state) && (name !== 'zt0' || hasFeature('FEAT_SME2'));
  if (bank !== 'predicate') return true;
  return state.streaming ? name !== 'ffr' || hasFeature('FEAT_SME_FA64') : hasFeature('FEAT_SVE');
}

/** An address that any processor can hold in PC: its bits above the 48th are all alike. */
export function isCanonical(address: bigint): boolean {
  return BigInt.asIntN(48, address) === BigInt.asIntN(64, address);
}

/** Advanced SIMD's pages call their vectors R too. */
export function bankOf({ name }: Field): string | undefined {
  const letter = /^([RXZVP])N?[a-z]+\d?$/.exec(name)?.[1];
  return letter && { R: 'x', X: 'x', Z: 'z', V: 'z', P: 'p' }[letter];
}

/** The number that stands for SP or for zero. */
const SPECIAL_NUMBER = 31;
export const specialNumber = (): number => SPECIAL_NUMBER;

export function numbered(bank: string, number: number): Register | undefined {
  return findRegister(bank === 'x' && number === SPECIAL_NUMBER ? 'sp' : `${bank}${number}`);
}

export function placeOf({ name }: Register): [bank: string, number: number] | undefined {
  const match = /^([xzp])(\d+)$/.exec(name === 'sp' ? `x${SPECIAL_NUMBER}` : name);
  return match ? [match[1], Number(match[2])] : undefined;
}

export function possibleBases({ fields }: Diagram, opcode: number): Register[] {
  const named = (name: string, bank: string): Register | [] => {
    const field = fields.find((each) => each.name === name);
    return (field && numbered(bank, fieldValue(field, opcode))) ?? [];
  };
  return [named('Rn', 'x'), named('Rm', 'x'), named('Zn', 'z'), PC].flat();
}
