/** The registers of EL1 that bear on a process, as Linux sets them. `linux` has no register release to read them from. */
import type { RegisterDetails, RegisterField, RegisterPage } from '../../spec/registers/model.js';

/** The highest bit, the lowest, and the value. */
type Fields = Record<string, readonly [number, number, number]>;

const REGISTERS: Record<string, readonly [title: string, Fields]> = {
  SCTLR_EL1: [
    'which keys, tags and checks a process has',
    {
      TCSO0: [58, 58, 0],
      ATA0: [42, 42, 1],
      TCF0: [39, 38, 0],
      BT0: [35, 35, 1],
      EnIA: [31, 31, 1],
      EnIB: [30, 30, 1],
      EnDA: [27, 27, 1],
      EnDB: [13, 13, 1],
    },
  ],
  TCR_EL1: [
    'the size of an address, and whether its top byte is ignored',
    {
      MTX1: [61, 61, 0],
      MTX0: [60, 60, 0],
      TCMA1: [58, 58, 0],
      TCMA0: [57, 57, 0],
      TBID1: [52, 52, 1],
      TBID0: [51, 51, 0],
      TBI1: [38, 38, 1],
      TBI0: [37, 37, 1],
      T1SZ: [21, 16, 16],
      T0SZ: [5, 0, 16],
    },
  ],
  GCR_EL1: ['the tags that IRG and ADDG leave out', { RRND: [16, 16, 0], Exclude: [15, 0, 0] }],
  RGSR_EL1: ['the seed of IRG', { SEED: [23, 8, 0xace1], TAG: [3, 0, 0] }],
  TFSRE0_EL1: ['asynchronous tag check faults', { TF1: [1, 1, 0], TF0: [0, 0, 0] }],
};

/** Any numbers would do. These are the digits of pi, after the point. */
const LINUX_KEYS: ReadonlyMap<string, bigint> = new Map(
  Object.entries({
    APIAKeyHi_EL1: 0x243f_6a88_85a3_08d3n,
    APIAKeyLo_EL1: 0x1319_8a2e_0370_7344n,
    APIBKeyHi_EL1: 0xa409_3822_299f_31d0n,
    APIBKeyLo_EL1: 0x082e_fa98_ec4e_6c89n,
    APDAKeyHi_EL1: 0x4528_21e6_38d0_1377n,
    APDAKeyLo_EL1: 0xbe54_66cf_34e9_0c6cn,
    APDBKeyHi_EL1: 0xc0ac_29b7_c97c_50ddn,
    APDBKeyLo_EL1: 0x3f84_d5b5_b547_0917n,
    APGAKeyHi_EL1: 0x9216_d5d9_8979_fb1bn,
    APGAKeyLo_EL1: 0xd131_0ba6_98df_b5acn,
  }),
);

function field(name: string, high: number, low: number, value: number | bigint): RegisterField {
  return { name, ranges: [[high, low]], resets: [{ bits: value.toString(2).padStart(high - low + 1, '0') }] };
}

function page(name: string, title: string, fields: RegisterField[]): RegisterPage {
  const details: RegisterDetails = { title, purpose: '', layouts: [{ width: 64, fields }], texts: [] };
  return { name, file: '', kind: 'register', accesses: [], features: [], details: JSON.stringify(details) };
}

export function linuxRegisters(): RegisterPage[] {
  return [
    ...Object.entries(REGISTERS).map(([name, [title, fields]]) =>
      page(
        name,
        title,
        Object.entries(fields).map(([each, place]) => field(each, ...place)),
      ),
    ),
    ...[...LINUX_KEYS].map(([name, key]) => page(name, 'half of a key', [field('Key', 63, 0, key)])),
  ];
}
