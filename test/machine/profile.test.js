import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { EXTENSIONS, spellingOf, VERSIONS } from '../../src/machine/profile/architectures.js';
import { CORES } from '../../src/machine/profile/cores.js';
import { NEEDS } from '../../src/machine/profile/features.js';
import { hardwareCapabilities } from '../../src/machine/profile/hwcaps.js';
import { idRegisters, processIdRegisters } from '../../src/machine/profile/id-registers.js';
import { hasFeature, profileOf } from '../../src/machine/profile/profile.js';

test.each([
  [{}, 'SME2p2 AA32 PACQARMA5 OfTheFuture', 'PACIMP EPAC'],
  [{ arch: 'armv8-a' }, 'FP AdvSIMD', 'CRC32 LSE FP16 AES SVE OfTheFuture constructor'],
  [{ arch: 'armv8.2-a+sve' }, 'SVE FP16 LSE RDM v8Ap1', 'SVE2 FHM DotProd PAuth v8Ap3'],
  [{ arch: 'armv8.4-a' }, 'DotProd PAuth', 'FP16 FHM'],
  [{ arch: 'armv8.4-a+fp16' }, 'FHM', 'SVE'],
  [{ arch: 'armv8.4-a+fp16+nofp16fml+sb' }, 'FP16 SB', 'FHM'],
  [{ arch: 'armv8.2-a+crypto' }, 'PMULL SHA256', 'SHA3 SM4'],
  [{ arch: 'armv8.4-a+crypto' }, 'PMULL SHA512 SM4', ''],
  [{ arch: 'armv8.4-a+crypto+nocrypto' }, 'AdvSIMD', 'AES SHA1 SHA3 SM3'],
  [{ arch: 'ARMv9-A+sve2-bitperm' }, 'SVE2 SVE_BitPerm FHM BTI', 'BF16 SME MTE'],
  [{ arch: 'armv9.4-a+sme2+nosve' }, 'SME2p1 CSSC', 'SVE2 SVE2p1'],
  [{ arch: 'armv8.3-a+pacqarma3' }, 'PAuth PACQARMA3', 'PACQARMA5'],
  [{ cpu: 'cortex-a53' }, 'CRC32 PMULL', 'LSE'],
  [{ cpu: 'neoverse-v2+nosve2' }, 'SVE I8MM', 'SVE_AES SME AA32'],
  [{ cpu: 'max+noprofile' }, 'SME', 'SPE'],
  [{ withoutFeatures: ['fp16'] }, 'FP DotProd', 'FHM SVE SME'],
  [{ withoutFeatures: ['FEAT_AES'] }, 'SHA256', 'PMULL SVE_AES SVE_PMULL128'],
  [{ withoutFeatures: ['FP'] }, 'LSE CRC32', 'AdvSIMD SVE SME AES SM4 BF16 FP8 I8MM RDM JSCVT'],
  [{ withoutFeatures: ['SVE'] }, 'SME2 SVE_B16B16', 'SVE2 SME_FA64 F64MM'],
])('%j has %s, and lacks %s', (options, has, lacks) => {
  const profile = profileOf(options);
  const names = `${has} ${lacks}`.trim().split(' ');
  expect(names.filter((name) => hasFeature(profile, name)).join(' ')).toBe(has);
});

test.each([
  [{ arch: 'armv8.10-a' }, "no architecture 'armv8.10-a'"],
  [{ arch: 'armv8-a+svee' }, "no extension 'svee'"],
  [{ arch: 'armv8-a+' }, "no extension ''"],
  [{ cpu: 'cortex-m3' }, "no core 'cortex-m3'"],
  [{ arch: 'armv8-a', cpu: 'max' }, '--arch and --cpu'],
])('%j is refused', (options, message) => expect(() => profileOf(options)).toThrow(message));

test('any run of extensions leaves each feature with all that it needs', () => {
  const extension = fc.constantFrom(...EXTENSIONS.keys(), ...NEEDS.keys());
  const step = fc.tuple(fc.constantFrom('+', '+no'), extension).map((parts) => parts.join(''));
  const version = fc.constantFrom(...Object.keys(VERSIONS).map(spellingOf));
  const holds = (base, steps) => {
    const profile = profileOf({ arch: base + steps.join('') });
    const has = (name) => hasFeature(profile, name);
    return [...NEEDS].every(([name, needs]) => !has(name) || needs.every((options) => options.some(has)));
  };
  fc.assert(fc.property(version, fc.array(step, { maxLength: 8 }), holds), { seed: 12 });
});

test.each([...CORES.keys()])('%s is plain data', (cpu) =>
  expect(JSON.parse(JSON.stringify(profileOf({ cpu })))).toEqual(profileOf({ cpu })),
);

// Read by a program under qemu-aarch64 7.2, with the same -cpu.
test.each([
  ['cortex-a53', 0x410fd034n, 0x11120n, 0n, 0x11n, 0x8fbn],
  ['cortex-a76', 0x414fd0b1n, 0x100010211120n, 0x100001n, 0x110011n, 0x119ffbn],
])('a process on %s sees what it does under QEMU', (cpu, midr, isar0, isar1, pfr0, hwcap) => {
  expect(processIdRegisters(profileOf({ cpu }))).toMatchObject({
    MIDR_EL1: midr,
    ID_AA64ISAR0_EL1: isar0,
    ID_AA64ISAR1_EL1: isar1,
    ID_AA64PFR0_EL1: pfr0,
  });
  expect(hardwareCapabilities(profileOf({ cpu }))).toEqual({ hwcap, hwcap2: 0n });
});

test('an ID register shows floating point as absent by all ones', () =>
  expect(idRegisters(profileOf({ arch: 'armv8-a+nofp' })).ID_AA64PFR0_EL1).toBe(0xff1112n));

describe('the machine', async () => {
  const spec = await loadSpec([]);
  const ONES = '0xffffffffffffffff';

  test.each([
    ['FPCR()', {}, '0x0000000007ff2007'],
    ['FPCR()', { arch: 'armv8-a+noaa32' }, '0x0000000007c00000'],
    ['FPSR()', {}, '0x00000000f800009f'],
    ['FPSR()', { cpu: 'neoverse-v2' }, '0x000000000800009f'],
    ['FPMR()', {}, '0x0000003fff7fc1ff'],
  ])('reads the reserved bits of %s as zero on %j', (register, options, value) =>
    expect(
      new Oracle(spec, options).evaluate(`UInt(${register}) == ${value}`, {
        fpcr: ONES,
        fpsr: ONES,
        fpmr: ONES,
      }),
    ).toBe('TRUE'),
  );

  test.each([
    [{ withoutFeatures: ['SME'] }, { sm: 1 }, 'sm=1 is impossible'],
    [{ arch: 'armv9-a' }, { za: 1 }, 'za=1 is impossible'],
    [{ cpu: 'neoverse-v1' }, { vl: 512 }, 'vl=512 is impossible'],
  ])('on %j refuses %j', (options, state, message) =>
    expect(() => new Oracle(spec, options).run(0xa1600008, state)).toThrow(message),
  );
});
