/** What Linux tells an AArch64 process of the processor, in its auxiliary vector. */
import { addFeatures, NEEDS } from './features.js';
import { hasFeature, type Profile } from './profile.js';

/** The features that each bit needs, from bit 0 up. `-` is never set, and `+` always. */
const HWCAP = `
  FP AdvSIMD - AES PMULL SHA1 SHA256 CRC32 LSE FP16 FP16 + RDM JSCVT FCMA LRCPC
  DPB SHA3 SM3 SM4 DotProd SHA512 SVE FHM DIT LSE2 LRCPC2 FlagM SSBS2 SB PAuth PAuth
  - CMPBR FPRCVT F8F32MM F8F16MM SVE_F16F32MM SVE2p2 SVE_AES2 SVE,SVE_BFSCALE SVE2p2 SME2p2
  SSVE_BitPerm SSVE_AES SSVE_FEXPA SME_TMOP SME_MOP4`;

const HWCAP2 = `
  DPB2 SVE2 SVE_AES SVE_PMULL128 SVE_BitPerm SVE_SHA3 SVE_SM4 FlagM2 FRINTTS SVE,I8MM F32MM F64MM SVE,BF16 I8MM BF16 DGH
  RNG BTI MTE2 ECV AFP RPRES MTE3 SME SME_I16I64 SME_F64F64 SME SME SME SME SME_FA64 WFxT
  EBF16 SVE,EBF16 CSSC RPRFM SVE2p1 SME2 SME2p1 SME2 SME2 SME_B16B16 SME_F16F16 MOPS HBC SVE,SVE_B16B16 LRCPC3 LSE128
  FPMR LUT FAMINMAX FP8 FP8FMA FP8DOT4 FP8DOT2 FP8 FP8 SME_LUTv2 SME_F8F16 SME_F8F32 SSVE_FP8FMA SSVE_FP8DOT4 SSVE_FP8DOT2 -`;

function word(profile: Profile, table: string): bigint {
  const isSet = (needs: string): boolean =>
    needs === '+' || (needs !== '-' && needs.split(',').every((name) => hasFeature(profile, name)));
  const bits = table.trim().split(/\s+/).map(isSet);
  return bits.reduce((value, set, bit) => (set ? value | (1n << BigInt(bit)) : value), 0n);
}

/** `AT_HWCAP` and `AT_HWCAP2`. The event stream, shadow stacks and permission overlays need a kernel, and are never offered. */
export function hardwareCapabilities(profile: Profile): { hwcap: bigint; hwcap2: bigint } {
  return { hwcap: word(profile, HWCAP), hwcap2: word(profile, HWCAP2) };
}

/** The reverse: the features that a process is told it lacks, but for any that something which it has needs. */
export function featuresLacking({ hwcap, hwcap2 }: { hwcap: bigint; hwcap2: bigint }): string[] {
  const bits = (
    [
      [HWCAP, hwcap],
      [HWCAP2, hwcap2],
    ] as const
  ).flatMap(([table, value]) =>
    table
      .trim()
      .split(/\s+/)
      .map((needs, bit) => ({ names: needs.split(','), isSet: ((value >> BigInt(bit)) & 1n) === 1n })),
  );
  const present = new Set<string>();
  addFeatures(
    present,
    bits.flatMap(({ names, isSet }) => (isSet ? names : [])).filter((name) => NEEDS.has(name)),
  );
  return [...new Set(bits.flatMap(({ names }) => names))].filter(
    (name) => NEEDS.has(name) && !present.has(name),
  );
}
