/** What Arm leaves to an implementation of `system`: the features that it lacks, and the values that registers start with. */
import { idRegisters } from '../profile/id-registers.js';
import { hasFeature, without, type Profile } from '../profile/profile.js';
import { featuresNamedIn } from '../profile/spec-features.js';
import type { Spec } from '../../spec/spec.js';
import type { ProcessorTraits } from './catalogue.js';
import { highestLevelOf, processorFacts } from './facts.js';

/** AArch32; monitors, profiling and trace; debug past Armv8.1; interrupt controllers; and what lies in the memory system. */
const NOT_MODELLED =
  /^(AA32|PMU(?!LL)|SPMU|MTPMU|HPMN0|S?EBEP|AMU|SPE(?!C)|TR[BCF]|ET[EM]|ITE|BRBE|PCSR|Debugv8(?!p1)|DoubleLock|STEP2|ABLE|BWE|EDHSR|GIC|GCIE|MPAM|RME|MEC|TME|HACDBS|RASSA)/;

/** These have no register or field of their own, so no release mentions them. */
const UNMENTIONED = /^(AA64|(S2)?TGran|Secure$|BBM)/;

/** One tick for each instruction, so a second is a million of them. */
const COUNTER_FREQUENCY = 1_000_000n;

/**
 * Without a board, the fields that a reset leaves UNKNOWN, or that firmware must then set, are as firmware
 * leaves them: the lower levels are Non-secure, and nothing is trapped.
 */
const SET_BY_FIRMWARE: readonly (readonly [register: RegExp, field: RegExp])[] = [
  [/^SCR_EL3$/, /^(NS|RW|HCE|API|APK|ATA|(?!TWED|EnDSE|AMVOFF)\w*En\w*)$/],
  [/^HCR_EL2$/, /^(RW|API|APK|ATA|EnSCXT|FIEN)$/],
  [/^HCRX_EL2$/, /^(\w+En|En(AS0|ALS|ASR|FPM|IDCP128))$/],
  [/^HD?FG[RWI]TR2?_EL2$/, /^n[A-Z]/],
  [/^CPTR_EL3$/, /^(EZ|ESM)$/],
  [/^(CPACR_EL1|CPTR_EL2)$/, /^(FPEN|ZEN|SMEN)$/],
  [/^(ZCR|SMCR)_EL\d$/, /^(LEN|FA64|EZT0)$/],
  [/^CNTHCTL_EL2$/, /^EL1P(C|CT|T)EN$/],
];

/** UNKNOWN bits are zero but for these, whose 1 is how a processor without their feature behaves. */
const SET_BY_RESET = [/^SCTLR_EL\d$/, /^(SPAN|EIS|EOS|LSMAOE|nTLSMD|nTWI|nTWE)$/] as const;

export interface Board {
  /** The highest level that the processor has, at which it comes out of reset. */
  readonly el: number;
}

/** Those that the library tests and the register release never mentions. Their controls would be missing. */
export function featuresNewerThanRegisters(spec: Spec, profile: Profile): string[] {
  const known = new Set(spec.registers.flatMap(({ features }) => features));
  const tested = spec.shared
    .flat()
    .flatMap(({ source }) => source.text.match(/IsFeatureImplemented\(FEAT_\w+/g) ?? []);
  return [...new Set(tested)]
    .flatMap(featuresNamedIn)
    .filter((name) => !known.has(name) && !UNMENTIONED.test(name) && hasFeature(profile, name))
    .sort();
}

export function systemProfile(given: Profile, spec: Spec, board: Board | undefined): Profile {
  const named = new Set([
    ...spec.registers.flatMap(({ features }) => features),
    ...spec.shared.flat().flatMap(({ source }) => featuresNamedIn(source.text)),
  ]);
  const el = board?.el ?? 3;
  return without(given, [
    ...[...named].filter((name) => NOT_MODELLED.test(name)),
    ...(el < 3 || !hasFeature(given, 'EL3') ? ['EL3', 'Secure'] : []),
    ...(el < 2 ? ['EL2'] : []),
  ]);
}

export function systemTraits(profile: Profile, board: Board | undefined): ProcessorTraits {
  const has = (label: string): boolean => hasFeature(profile, label);
  const highestLevel = highestLevelOf(has);
  const identity = idRegisters(profile);
  const values = new Map(
    Object.entries({
      ...identity,
      VPIDR_EL2: identity.MIDR_EL1,
      VMPIDR_EL2: identity.MPIDR_EL1,
      CNTFRQ_EL0: COUNTER_FREQUENCY,
      // LDGM and STGM move the tags of 256 bytes.
      GMID_EL1: 6n,
    }).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const isSet = (register: string, field: string): boolean =>
    [SET_BY_RESET, ...(board ? [] : SET_BY_FIRMWARE)].some(
      ([registers, fields]) => registers.test(register) && fields.test(field),
    );
  return {
    facts: processorFacts(has),
    highestLevel,
    startingLevel: board ? highestLevel : 1,
    valueOf: (name) => values.get(name),
    unknownField: (register, field) => (isSet(register, field) ? -1n : undefined),
  };
}
