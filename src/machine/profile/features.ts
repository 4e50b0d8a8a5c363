/**
 * Which feature needs which, by Arm's names without `FEAT_`. A test holds this to Arm's own table.
 * Debug, trace, profiling and the monitors are left out, as no machine here has them.
 */

/** After each name, all that it needs. `A|B` is either, and the first is the one that gets added. */
const TABLE = `
  AA64: AA64EL0; AA64EL0: AA64EL1; AA64EL1: AA64EL0; AA32: AA32EL0; AA32EL0: AA32
  EL2: AA64EL2; AA64EL2: EL2 AA64EL1; EL3: AA64EL3; AA64EL3: EL3 AA64EL1; Secure:
  AA32EL1: AA32EL0; AA32EL2: AA32EL1 EL2; AA32EL3: AA32EL1 EL3; AA32BF16: BF16 AA32; AA32I8MM: I8MM AA32

  FP: AdvSIMD; AdvSIMD: FP; FP16: FP; FHM: FP16; FCMA: FP; JSCVT: FP; FRINTTS: FP; FPRCVT: FP; LSFE: FP
  RDM: AdvSIMD; DotProd: AdvSIMD; I8MM: AdvSIMD; BF16: FP; EBF16: BF16; AFP: FP; RPRES: AFP
  FAMINMAX: AdvSIMD; LUT: AdvSIMD; F16F32DOT: FP16; F16F32MM: FP16; F16MM: FP16
  FPMR: AdvSIMD; FP8: FPMR BF16 FAMINMAX LUT; FP8FMA: FP8; FP8DOT4: FP8FMA; FP8DOT2: FP8DOT4
  F8F32MM: FP8DOT4; F8F16MM: FP8DOT2 F8F32MM

  Crypto: AdvSIMD; AES: Crypto; PMULL: AES; SHA1: Crypto; SHA256: SHA1; SHA512: SHA256; SHA3: SHA256
  SM3: Crypto; SM4: Crypto; Armv9_Crypto: PMULL SHA3 SHA512

  SVE: FCMA FP16; F32MM: SVE; F64MM: SVE; SVE2: SVE; SVE2p1: SVE2; SVE2p2: SVE2p1; SVE2p3: SVE2p2
  SVE_AES: SVE2 SVE_PMULL128 Armv9_Crypto; SVE_PMULL128: SVE_AES; SVE_AES2: SVE_PMULL128 SVE2p1|SSVE_AES
  SVE_BitPerm: SVE2; SVE_SHA3: SVE2 Armv9_Crypto; SVE_SM4: SVE2 SM4; SVE_F16F32MM: SVE2p1
  SVE_B16B16: SVE2|SME2; SVE_BFSCALE: SVE_B16B16; SVE_B16MM: SVE2

  SME: FCMA FHM BF16; SME_F64F64: SME; SME_I16I64: SME; SME_FA64: SME SVE2; SME2: SME; SME2p1: SME2
  SME2p2: SME2p1 SME_MOP4 SME_TMOP SSVE_BitPerm SSVE_FEXPA; SME2p3: SME2p2
  SME_B16B16: SME2 SVE_B16B16; SME_F16F16: SME2; SME_LUTv2: SME2; SME_F8F32: SME2 FP8; SME_F8F16: SME_F8F32
  SME_MOP4: SME2p1; SME_TMOP: SME2p1; SSVE_AES: SME2p1; SSVE_BitPerm: SME2p1; SSVE_FEXPA: SME2p1
  SSVE_FP8FMA: SME2 FP8; SSVE_FP8DOT4: SSVE_FP8FMA; SSVE_FP8DOT2: SSVE_FP8DOT4

  CRC32:; CSSC:; CMPBR:; HBC:; MOPS:; FlagM:; FlagM2: FlagM; RNG:; RNG_TRAP:; TME:; WFxT:; DGH:; ASMv8p2:
  LSE:; LSE2:; LSE128: LSE; LSUI:; LOR:; LRCPC:; LRCPC2: LRCPC; LRCPC3: LRCPC2; RPRFM:; PRFMSLC:; PCDPHINT:
  LS64:; LS64_V: LS64; LS64_ACCDATA: LS64_V; LS64WB: LS64_ACCDATA; DPB:; DPB2: DPB; OCCMO:; PoPS:; CMOW:
  BTI:; CHK:; GCS: CHK S1PIE; CPA:; CPA2: CPA SCTLR2; DIT:; SB:; SSBS:; SSBS2: SSBS; CLRBHB:; ECBHB:
  SPECRES:; SPECRES2: SPECRES; CSV2:; CSV2_1p1: CSV2; CSV2_1p2: CSV2_1p1; CSV2_2: CSV2; CSV2_3: CSV2_2; CSV3:

  PAuth: PACQARMA5|PACIMP|PACQARMA3; PACQARMA5: PAuth; PACQARMA3: PAuth; PACIMP: PAuth; EPAC: PAuth
  PAuth2: PAuth; CONSTPACFIELD: PAuth2; FPAC: PAuth2; FPACCOMBINE: FPAC; FPACC_SPEC: FPACCOMBINE
  PAuth_LR: FPACCOMBINE SCTLR2; PAuth_EnhCtl: PAuth

  MTE:; MTE2: MTE; MTE_ASYNC: MTE2; MTE3: MTE_ASYM_FAULT; MTE_ASYM_FAULT: MTE3 MTE_ASYNC; MTE_PERM: MTE2
  MTE4: MTE_PERM MTE_CANONICAL_TAGS MTE_NO_ADDRESS_TAGS MTE_TAGGED_FAR MTE_STORE_ONLY; MTETC: MTE2; MTE_EIRG: MTE2
  MTE_CANONICAL_TAGS: MTE4; MTE_NO_ADDRESS_TAGS: MTE4; MTE_TAGGED_FAR: MTE4; MTE_STORE_ONLY: MTE4

  TGran4K:; TGran16K:; TGran64K:; S2TGran4K: EL2 TGran4K; S2TGran16K: EL2 TGran16K; S2TGran64K: EL2 TGran64K
  GTG:; ASID16:; ASID2: TCR2; VMID16:; MixedEnd: MixedEndEL0; MixedEndEL0:; LPA:; LVA:; LPA2: LVA; LVA3: LVA D128
  PAN:; PAN2: PAN; PAN3: PAN2; UAO:; HPDS:; HPDS2: HPDS; XNX:; TTCNP:; TTST:; TTL:; BBM:; E0PD: CSV3; S2FWB:
  HAFDBS:; HAFT: HAFDBS TCR2; HDBSS: HAFDBS EL2; HACDBS: HDBSS; XS:; ETS2:; ETS3:; nTLBPA:; CCIDX:; LSMAOC:
  TLBIOS:; TLBIRANGE: TLBIOS; TLBIW: EL2; TCR2:; SCTLR2:; ATS1A:; AIE: HPDS TCR2; THE: TCR2
  S1PIE: ATS1A TCR2; S1POE: ATS1A HPDS TCR2; S2PIE: EL2; S2POE: S2PIE
  D128: AIE LSE128 S1PIE SYSINSTR128 SYSREG128; SYSINSTR128: D128 SCTLR2; SYSREG128: D128 SCTLR2

  Debugv8p1:; VHE: LSE EL2 Debugv8p1; E2H0: VHE; SEL2: EL2 Secure TTST; NV: EL2; NV2: NV; NV2p1: NV2; NV3: NV2; EVT:; HCX:; FGT:; FGT2: FGT
  FGWTE3: EL3; IDST:; IDTE3: EL3; TIDCP1:; TWED:; ECV:; ECV_POFF: ECV; ExS:; NMI:; UINJ:; SRMASK:; SRMASK2: SRMASK
  RAS:; RASv1p1: RAS; RASv2: RASv1p1; IESB: RAS; DoubleFault: EL3|DoubleFault2; DoubleFault2: DoubleFault SCTLR2
  ADERR: RASv2 SCTLR2; ANERR: RASv2 SCTLR2; PFAR:; E3DSE:
  RME: EL2 EL3 ECV_POFF RNG|RNG_TRAP; RME_GPC2: RME; RME_GPC3: RME_GPC2; RME_GDI: RME_GPC2; MEC: RME SCTLR2 TCR2
`;

/** Each need is a list of alternatives. */
export const NEEDS: ReadonlyMap<string, readonly (readonly string[])[]> = new Map(
  (TABLE.match(/\w+:[^;\n]*/g) ?? []).map((row) => {
    const [name, ...needs] = row.match(/[\w|]+/g)!;
    return [name, needs.map((need) => need.split('|'))];
  }),
);

/** Each of these excludes a feature that the default processor has. */
export const RIVALS = 'PACIMP PACQARMA3 EPAC CSV2_1p1 CSV2_1p2 AA32EL1 AA32EL2 AA32EL3 SRMASK SRMASK2'.split(
  ' ',
);

/** Adds the features to `present`, with all that they need. */
export function addFeatures(present: Set<string>, names: Iterable<string>): void {
  const pending = [...names].filter((name) => !present.has(name));
  for (const name of pending) present.add(name);
  for (const name of pending) {
    for (const options of NEEDS.get(name) ?? []) {
      if (!options.some((option) => present.has(option))) addFeatures(present, [options[0]]);
    }
  }
}

/** Takes the features out of `present`, with all that need them. */
export function removeFeatures(present: Set<string>, names: Iterable<string>): void {
  const isUnmet = (options: readonly string[]): boolean => !options.some((option) => present.has(option));
  for (let going = [...names]; going.length > 0;) {
    for (const name of going) present.delete(name);
    going = [...present].filter((name) => NEEDS.get(name)?.some(isUnmet));
  }
}
