/** What `--arch` names: versions of the architecture and extensions, as GCC and Clang spell them. */

export interface Version {
  /** The versions that it includes. */
  readonly after: readonly string[];
  /** What Arm requires of it. */
  readonly requires: string;
  /** What Arm requires of it with another feature: `A>B` is B if A is there. */
  readonly requiresIf?: string;
  /** What Arm leaves optional, but compilers assume or every core has. */
  readonly assumes?: string;
}

/** By Arm's names, in order. */
export const VERSIONS: Readonly<Record<string, Version>> = {
  v8Ap0: {
    after: [],
    requires: '',
    assumes: 'AA64 AA32 EL2 EL3 Secure FP ASID16 MixedEnd TGran4K TGran64K S2TGran4K S2TGran64K',
  },
  v8Ap1: {
    after: ['v8Ap0'],
    requires: 'CRC32 HPDS LOR LSE PAN',
    requiresIf: 'AdvSIMD>RDM EL2>VHE',
    assumes: 'E2H0',
  },
  v8Ap2: { after: ['v8Ap1'], requires: 'ASMv8p2 DPB PAN2 RAS TTCNP UAO', requiresIf: 'EL2>XNX' },
  v8Ap3: { after: ['v8Ap2'], requires: 'LRCPC PAuth', requiresIf: 'FP>FCMA FP>JSCVT' },
  v8Ap4: {
    after: ['v8Ap3'],
    requires: 'BBM DIT FlagM IDST LRCPC2 LSE2 TLBIRANGE TTL',
    requiresIf: 'AdvSIMD>DotProd FP16>FHM RAS>RASv1p1 EL2>S2FWB EL3>DoubleFault Secure>SEL2',
  },
  v8Ap5: {
    after: ['v8Ap4'],
    requires: 'BTI CSV2 CSV3 DPB2 E0PD SB SPECRES',
    requiresIf: 'FP>FRINTTS EL2>EVT EL2>GTG',
    assumes: 'FlagM2 SSBS2',
  },
  v8Ap6: {
    after: ['v8Ap5'],
    requires: 'ECV I8MM PAuth2',
    requiresIf: 'FP>BF16 EL2>FGT',
    assumes: 'AA32BF16 AA32I8MM',
  },
  v8Ap7: { after: ['v8Ap6'], requires: 'PAN3 WFxT XS', requiresIf: 'FP>AFP EL2>HCX MTE_ASYNC>MTE3' },
  v8Ap8: { after: ['v8Ap7'], requires: 'CMOW ETS2 HBC MOPS NMI TIDCP1' },
  v8Ap9: {
    after: ['v8Ap8'],
    requires: 'CLRBHB CSSC ECBHB SCTLR2 SPECRES2 TCR2',
    requiresIf: 'EL2>FGT2 MTE2>MTE4 RAS>RASv2',
  },
  v9Ap0: { after: ['v8Ap5'], requires: '', requiresIf: 'FP>FP16', assumes: 'SVE2' },
  v9Ap1: { after: ['v9Ap0', 'v8Ap6'], requires: '' },
  v9Ap2: { after: ['v9Ap1', 'v8Ap7'], requires: '' },
  v9Ap3: { after: ['v9Ap2', 'v8Ap8'], requires: '' },
  v9Ap4: { after: ['v9Ap3', 'v8Ap9'], requires: 'CHK', requiresIf: 'SVE2>SVE2p1 SME2>SME2p1' },
  v9Ap5: { after: ['v9Ap4'], requires: 'ASID2 CPA ETS3', requiresIf: 'FP>FAMINMAX AdvSIMD>LUT EL3>E3DSE' },
  v9Ap6: {
    after: ['v9Ap5'],
    requires: 'CMPBR LSUI OCCMO SRMASK UINJ',
    requiresIf: 'FP>FPRCVT SVE2>SVE2p2 SME>SME2p2 EL3>IDTE3 NV>NV2p1',
  },
};

/** `armv8.2-a` for `v8Ap2`. */
export function spellingOf(version: string): string {
  return version.replace(/^v(\d)Ap(\d)$/, 'armv$1.$2-a').replace('.0', '');
}

/** The version and all that it includes. */
export function versionsUpTo(version: string): string[] {
  return [...new Set([...VERSIONS[version].after.flatMap(versionsUpTo), version])];
}

/**
 * The extensions that are not spelt as one of Arm's features is. `+no…` takes away the same features.
 * Any other extension is the feature of its name, with `-` for `_`.
 */
export const EXTENSIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    simd: 'AdvSIMD',
    crc: 'CRC32',
    crypto: 'Crypto PMULL SHA256',
    aes: 'AES PMULL',
    sha2: 'SHA1 SHA256',
    sha3: 'SHA3 SHA512',
    sm4: 'SM4 SM3',
    rdma: 'RDM',
    fp16fml: 'FHM',
    rcpc: 'LRCPC',
    rcpc2: 'LRCPC2',
    rcpc3: 'LRCPC3',
    memtag: 'MTE MTE2 MTE_ASYNC',
    ssbs: 'SSBS SSBS2',
    predres: 'SPECRES',
    predres2: 'SPECRES2',
    ls64: 'LS64 LS64_ACCDATA',
    profile: 'SPE',
    brbe: 'BRBE',
    ite: 'ITE',
    pmuv3: 'PMUv3',
    b16b16: 'SVE_B16B16',
    'sme-f64': 'SME_F64F64',
    'sme-i64': 'SME_I16I64',
    'sve2-aes': 'SVE_AES',
    'sve2-bitperm': 'SVE_BitPerm',
    'sve2-sha3': 'SVE_SHA3',
    'sve2-sm4': 'SVE_SM4 SM3',
  }),
);

/** From Armv8.4, compilers take `+crypto` to mean these too. */
export const LATER_CRYPTO = 'SHA3 SHA512 SM3 SM4';
