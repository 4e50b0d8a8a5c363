/** The fields of the ID registers. Tests hold their places to Arm's register release, and their values to its table of features. */

/**
 * `Name@lsb` is followed by its values, each with the features that it needs. The last that the processor has counts;
 * with none the field is 0. A `*` marks the fields that Linux shows to a process.
 */
const TABLE: Readonly<Record<string, string>> = {
  ID_AA64PFR0_EL1: `
    EL0@0 1 2=AA32EL0; EL1@4 1 2=AA32EL1; EL2@8 1=EL2 2=AA32EL2; EL3@12 1=EL3 2=AA32EL3
    *FP@16 15 0=FP 1=FP16; *AdvSIMD@20 15 0=AdvSIMD 1=FP16; RAS@28 1=RAS 2=RASv1p1 3=RASv2; *SVE@32 1=SVE
    SEL2@36 1=SEL2; *DIT@48 1=DIT; RME@52 1=RME 2=RME_GPC2 3=RME_GPC3; CSV2@56 1=CSV2 2=CSV2_2 3=CSV2_3; CSV3@60 1=CSV3`,
  ID_AA64PFR1_EL1: `
    *BT@0 1=BTI; *SSBS@4 1=SSBS 2=SSBS2; *MTE@8 1=MTE 2=MTE2 3=MTE3; *SME@24 1=SME 2=SME2; RNDR_trap@28 1=RNG_TRAP
    CSV2_frac@32 1=CSV2_1p1 2=CSV2_1p2; NMI@36 1=NMI; MTE_frac@40 15=MTE2 0=MTE_ASYNC; *GCS@44 1=GCS; THE@48 1=THE
    MTEX@52 1=MTE4; DF2@56 1=DoubleFault2; PFAR@60 1=PFAR`,
  ID_AA64PFR2_EL1: `
    MTEPERM@0 1=MTE_PERM; *MTESTOREONLY@4 1=MTE4; *MTEFAR@8 1=MTE4; UINJ@16 1=UINJ; *FPMR@32 1=FPMR`,
  ID_AA64ISAR0_EL1: `
    *AES@4 1=AES 2=PMULL; *SHA1@8 1=SHA1; *SHA2@12 1=SHA256 2=SHA512; *CRC32@16 1=CRC32; *Atomic@20 2=LSE 3=LSE128
    TME@24 1=TME; *RDM@28 1=RDM; *SHA3@32 1=SHA3; *SM3@36 1=SM3; *SM4@40 1=SM4; *DP@44 1=DotProd; *FHM@48 1=FHM
    *TS@52 1=FlagM 2=FlagM2; TLB@56 1=TLBIOS 2=TLBIRANGE; *RNDR@60 1=RNG`,
  ID_AA64ISAR1_EL1: `
    *DPB@0 1=DPB 2=DPB2; *APA@4 ${authentication('PACQARMA5')}; *API@8 ${authentication('PACIMP')}; *JSCVT@12 1=JSCVT
    *FCMA@16 1=FCMA; *LRCPC@20 1=LRCPC 2=LRCPC2 3=LRCPC3; *GPA@24 1=PACQARMA5; *GPI@28 1=PACIMP; *FRINTTS@32 1=FRINTTS
    *SB@36 1=SB; SPECRES@40 1=SPECRES 2=SPECRES2; *BF16@44 1=BF16 2=EBF16; *DGH@48 1=DGH; *I8MM@52 1=I8MM; XS@56 1=XS
    LS64@60 1=LS64 2=LS64_V 3=LS64_ACCDATA 4=LS64WB`,
  ID_AA64ISAR2_EL1: `
    *WFxT@0 2=WFxT; *RPRES@4 1=RPRES; *GPA3@8 1=PACQARMA3; *APA3@12 ${authentication('PACQARMA3')}; *MOPS@16 1=MOPS
    *BC@20 1=HBC; PAC_frac@24 1=CONSTPACFIELD; CLRBHB@28 1=CLRBHB; SYSREG_128@32 1=SYSREG128
    SYSINSTR_128@36 1=SYSINSTR128; PRFMSLC@40 1=PRFMSLC; PCDPHINT@44 1=PCDPHINT; *RPRFM@48 1=RPRFM
    *CSSC@52 1=CSSC 2=CMPBR; *LUT@56 1=LUT; ATS1A@60 1=ATS1A`,
  ID_AA64ISAR3_EL1: `
    CPA@0 1=CPA 2=CPA2; *FAMINMAX@4 1=FAMINMAX; TLBIW@8 1=TLBIW; PACM@12 2=PAuth_LR; *LSFE@16 1=LSFE; OCCMO@20 1=OCCMO
    LSUI@24 1=LSUI; *FPRCVT@28 1=FPRCVT`,
  ID_AA64MMFR0_EL1: `
    ASIDBits@4 2=ASID16; BigEnd@8 1=MixedEnd; SNSMem@12 1=EL3; BigEndEL0@16 1=MixedEndEL0 0=MixedEnd
    TGran16@20 1=TGran16K 2=TGran16K,LPA2; TGran64@24 15 0=TGran64K; TGran4@28 15 0=TGran4K 1=TGran4K,LPA2
    TGran16_2@32 ${stage2('16K')} 3=GTG,S2TGran16K,LPA2; TGran64_2@36 ${stage2('64K')}
    TGran4_2@40 ${stage2('4K')} 3=GTG,S2TGran4K,LPA2; ExS@44 1=ExS; FGT@56 1=FGT 2=FGT2; *ECV@60 1=ECV 2=ECV_POFF`,
  ID_AA64MMFR1_EL1: `
    HAFDBS@0 2=HAFDBS 3=HAFT 4=HDBSS; VMIDBits@4 2=VMID16; VH@8 1=VHE; HPDS@12 1=HPDS 2=HPDS2; LO@16 1=LOR
    PAN@20 1=PAN 2=PAN2 3=PAN3; XNX@28 1=XNX; TWED@32 1=TWED; ETS@36 2=ETS2 3=ETS3; HCX@40 1=HCX; *AFP@44 1=AFP
    nTLBPA@48 1=nTLBPA; TIDCP1@52 1=TIDCP1; CMOW@56 1=CMOW; ECBHB@60 1=ECBHB`,
  ID_AA64MMFR2_EL1: `
    CnP@0 1=TTCNP; UAO@4 1=UAO; LSM@8 1=LSMAOC; IESB@12 1=IESB; VARange@16 1=LVA 2=LVA3; CCIDX@20 1=CCIDX
    NV@24 1=NV 2=NV2; ST@28 1=TTST; *AT@32 1=LSE2; IDS@36 1=IDST 2=IDTE3; FWB@40 1=S2FWB; TTL@48 1=TTL; BBM@52 2=BBM
    EVT@56 2=EVT; E0PD@60 1=E0PD`,
  ID_AA64MMFR3_EL1: `
    TCRX@0 1=TCR2; SCTLRX@4 1=SCTLR2; S1PIE@8 1=S1PIE; S2PIE@12 1=S2PIE; *S1POE@16 1=S1POE; S2POE@20 1=S2POE
    AIE@24 1=AIE; MEC@28 1=MEC; D128@32 1=D128; D128_2@36 1=D128,EL2; SNERR@40 2=ANERR; ANERR@44 2=ANERR
    SDERR@52 2=ADERR; ADERR@56 2=ADERR; Spec_FPACC@60 1=FPACC_SPEC`,
  ID_AA64MMFR4_EL1: `
    PoPS@0 1=PoPS; ASID2@8 1=ASID2; HACDBS@12 1=HACDBS; FGWTE3@16 1=FGWTE3; NV_frac@20 2=NV2p1; E2H0@24 15=VHE 0=E2H0
    RMEGDI@28 1=RME_GDI; E3DSE@36 1=E3DSE; SRMASK@44 1=SRMASK`,
  ID_AA64ZFR0_EL1: `
    *SVEver@0 1=SVE2 2=SVE2p1 3=SVE2p2 4=SVE2p3; *AES@4 2=SVE_PMULL128 3=SVE_AES2; *EltPerm@12 1=SVE2p2 1=SME2p2
    *BitPerm@16 1=SVE_BitPerm; *BF16@20 1=SVE,BF16 1=SME 2=SVE,EBF16 2=SME,EBF16; *B16B16@24 1=SVE_B16B16 2=SVE_BFSCALE
    *SHA3@32 1=SVE_SHA3; *SM4@40 1=SVE_SM4; *I8MM@44 1=SVE,I8MM 1=SME,I8MM; *F16MM@48 1=SVE_F16F32MM
    *F32MM@52 1=F32MM; *F64MM@56 1=F64MM`,
  ID_AA64SMFR0_EL1: `
    *SMOP4@0 1=SME_MOP4; *STMOP@16 1=SME_TMOP; *SFEXPA@23 1=SSVE_FEXPA; *AES@24 1=SSVE_AES; *SBitPerm@25 1=SSVE_BitPerm
    *SF8DP2@28 1=SSVE_FP8DOT2; *SF8DP4@29 1=SSVE_FP8DOT4; *SF8FMA@30 1=SSVE_FP8FMA; *F32F32@32 1=SME; *BI32I32@33 1=SME2
    *B16F32@34 1=SME; *F16F32@35 1=SME; *I8I32@36 15=SME; *F8F32@40 1=SME_F8F32; *F8F16@41 1=SME_F8F16
    *F16F16@42 1=SME_F16F16; *B16B16@43 1=SME_B16B16; *I16I32@44 5=SME2; *F64F64@48 1=SME_F64F64
    *I16I64@52 15=SME_I16I64; *SMEver@56 1=SME2 2=SME2p1 3=SME2p2 4=SME2p3; *LUTv2@60 1=SME_LUTv2; *FA64@63 1=SME_FA64`,
  ID_AA64FPFR0_EL1: `
    *F8E5M2@0 1=FP8; *F8E4M3@1 1=FP8; *F8MM4@26 1=F8F16MM; *F8MM8@27 1=F8F32MM; *F8DP2@28 1=FP8DOT2; *F8DP4@29 1=FP8DOT4
    *F8FMA@30 1=FP8FMA; *F8CVT@31 1=FP8`,
};

function authentication(algorithm: string): string {
  const levels = ['PAuth', 'EPAC', 'PAuth2', 'FPAC', 'FPACCOMBINE', 'PAuth_LR'];
  return levels.map((feature, i) => `${i + 1}=${algorithm},${feature}`).join(' ');
}

function stage2(granule: string): string {
  return `1=GTG 2=GTG,S2TGran${granule}`;
}

export interface IdField {
  readonly register: string;
  readonly name: string;
  readonly lsb: number;
  readonly shownToProcess: boolean;
  readonly values: readonly { readonly value: number; readonly needs: readonly string[] }[];
}

export function idFields(): IdField[] {
  return Object.entries(TABLE).flatMap(([register, text]) =>
    [...text.matchAll(/(\*?)(\w+)@(\d+) ([^;\n]*)/g)].map(([, star, name, lsb, values]) => ({
      register,
      name,
      lsb: Number(lsb),
      shownToProcess: star !== '',
      values: values.split(' ').map((each) => {
        const [value, ...needs] = each.split(/[=,]/);
        return { value: Number(value), needs };
      }),
    })),
  );
}
