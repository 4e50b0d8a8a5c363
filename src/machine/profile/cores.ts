/** What `--cpu` names. Each core has its optional cryptography. */

export interface Core {
  /** As `--arch` takes it. */
  readonly arch: string;
  readonly midr: number;
  /** The size of a physical address, in bits. */
  readonly addressSize: number;
  /** The longest vector of SVE, in bits. */
  readonly vectorLength?: number;
}

const EARLY = 'armv8-a+crc+crypto';
const DYNAMIQ = 'armv8.2-a+crypto+fp16+dotprod+rcpc+hafdbs+hpds2+iesb+vmid16+tgran16k+s2tgran16k';
const LARGE = `${DYNAMIQ}+ssbs+nossbs2+csv2+csv3`;
const SERVER = '+crypto+bf16+i8mm+dgh+fpaccombine+constpacfield+hafdbs+hpds2+iesb+vmid16+tgran16k+s2tgran16k';
const ARMV9 = `armv9-a${SERVER}+sve2-aes+sve2-sha3+sve2-sm4+sve2-bitperm+memtag+aa32bf16+aa32i8mm`;

export const CORES: ReadonlyMap<string, Core> = new Map(
  Object.entries({
    'cortex-a53': { arch: EARLY, midr: 0x410fd034, addressSize: 40 },
    'cortex-a55': { arch: DYNAMIQ, midr: 0x412fd050, addressSize: 40 },
    'cortex-a57': { arch: EARLY, midr: 0x411fd070, addressSize: 44 },
    'cortex-a72': { arch: EARLY, midr: 0x410fd083, addressSize: 44 },
    'cortex-a76': { arch: LARGE, midr: 0x414fd0b1, addressSize: 40 },
    'cortex-a78': { arch: `${LARGE}+ssbs`, midr: 0x411fd411, addressSize: 40 },
    'cortex-a710': { arch: ARMV9, midr: 0x412fd471, addressSize: 40, vectorLength: 128 },
    'cortex-x1': { arch: `${LARGE}+ssbs`, midr: 0x411fd440, addressSize: 40 },
    'neoverse-n1': { arch: `${LARGE}+ssbs`, midr: 0x414fd0c1, addressSize: 48 },
    'neoverse-n2': { arch: `${ARMV9}+rng`, midr: 0x410fd493, addressSize: 48, vectorLength: 128 },
    'neoverse-v1': {
      arch: `armv8.4-a${SERVER}+nofpac+sve+rng+ssbs+dpb2+csv2+csv3+aa32bf16+aa32i8mm`,
      midr: 0x411fd402,
      addressSize: 48,
      vectorLength: 256,
    },
    'neoverse-v2': { arch: `${ARMV9}+rng+noaa32`, midr: 0x410fd4f1, addressSize: 48, vectorLength: 128 },
  }),
);
