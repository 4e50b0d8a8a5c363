/** The registers by which software learns what the processor is. They show no debug, trace, monitor or interrupt controller. */
import { idFields } from './id-fields.js';
import { hasFeature, type Profile } from './profile.js';

export type IdRegisters = Readonly<Record<string, bigint>>;

/** By the value of ID_AA64MMFR0_EL1.PARange. */
const ADDRESS_SIZES = [32, 36, 40, 42, 44, 48, 52];

const FIXED: IdRegisters = {
  MPIDR_EL1: 0x8000_0000n,
  REVIDR_EL1: 0n,
  // Cache lines, the exclusives' granule and DC ZVA's block are all 64 bytes.
  CTR_EL0: 0x8444_c004n,
  DCZID_EL0: 4n,
  ID_AA64DFR1_EL1: 0n,
  ID_AA64DFR2_EL1: 0n,
  ID_AA64AFR0_EL1: 0n,
  ID_AA64AFR1_EL1: 0n,
};

function assemble(profile: Profile, start: IdRegisters, forProcess: boolean): IdRegisters {
  const registers: Record<string, bigint> = { ...FIXED, MIDR_EL1: BigInt(profile.midr), ...start };
  for (const { register, lsb, values, shownToProcess } of idFields()) {
    const met = values.findLast(({ needs }) => needs.every((name) => hasFeature(profile, name)));
    const value = forProcess && !shownToProcess ? 0 : (met?.value ?? 0);
    registers[register] = (registers[register] ?? 0n) | (BigInt(value) << BigInt(lsb));
  }
  return registers;
}

/** As EL1 reads them, by Arm's names. */
export function idRegisters(profile: Profile): IdRegisters {
  const addressSize = hasFeature(profile, 'LPA') ? 52 : Math.min(profile.addressSize, 48);
  // The least debug that the architecture allows: Armv8.0's, with two breakpoints and two watchpoints.
  const start = { ID_AA64MMFR0_EL1: BigInt(ADDRESS_SIZES.indexOf(addressSize)), ID_AA64DFR0_EL1: 0x10_1006n };
  return assemble(profile, start, false);
}

/** As a Linux process reads them. The kernel answers for the processor, and gives a hidden field its most modest value. */
export function processIdRegisters(profile: Profile): IdRegisters {
  const start = { ID_AA64PFR0_EL1: 0x11n, ID_AA64MMFR0_EL1: 0xff00_0000n, ID_AA64DFR0_EL1: 6n };
  return assemble(profile, start, true);
}
