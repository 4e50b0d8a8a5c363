/** The project's tables of features and ID fields, held to Arm's. */
import { spawnSync } from 'node:child_process';
import { list } from 'tar';
import { beforeAll, expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { Machine } from '../../src/machine/machine.js';
import { spellingOf, VERSIONS } from '../../src/machine/profile/architectures.js';
import { CORES } from '../../src/machine/profile/cores.js';
import { NEEDS } from '../../src/machine/profile/features.js';
import { idFields } from '../../src/machine/profile/id-fields.js';
import { idRegisters } from '../../src/machine/profile/id-registers.js';
import { hasFeature, profileOf } from '../../src/machine/profile/profile.js';
import { State } from '../../src/runtime/state.js';
import { armConstraints, valueOf } from '../support/arm-features.js';
import { caseFiles, describeShared, recordedCases, RELEASES, shared } from '../support/shared.js';

/** What the project's table says, and Arm's does not: each uses the registers or the instructions of what it needs. */
const BEYOND_ARM =
  'FP16>FP FHM>FP16 RDM>AdvSIMD DotProd>AdvSIMD I8MM>AdvSIMD BF16>FP Crypto>AdvSIMD SPECRES2>SPECRES';

/** SRMASK would take away E2H0, which all older software at EL2 needs. */
const NOT_KEPT = { '(v9Ap6 --> SRMASK)': ['max'] };

const PROFILES = [
  ...Object.keys(VERSIONS).map((version) => ({ arch: spellingOf(version) })),
  ...[...CORES.keys(), 'max'].map((cpu) => ({ cpu })),
];

const hasLlvm = spawnSync('llvm-mc-19', ['--version']).status === 0;
if (!hasLlvm) console.warn("Skipped, as llvm-mc-19 is not installed: the cores beside LLVM's");

/** The indices of the opcodes in which LLVM finds no instruction of the core. */
function invalidOn(cpu, opcodes) {
  const input = opcodes
    .map((opcode) => [0, 8, 16, 24].map((shift) => (opcode >>> shift) & 255).join(' '))
    .join('\n');
  const { stderr } = spawnSync('llvm-mc-19', ['--disassemble', '-triple=aarch64', `-mcpu=${cpu}`], {
    input,
    encoding: 'utf8',
  });
  return new Set([...stderr.matchAll(/<stdin>:(\d+):\d+: warning: invalid/g)].map(([, line]) => line - 1));
}

describeShared('the profile', () => {
  let arm;
  beforeAll(() => (arm = armConstraints()) && undefined);
  const isListed = (name) => NEEDS.has(name) || Object.hasOwn(VERSIONS, name);
  const brokenBy = (world, keep = () => true) =>
    [...arm.constraints].flatMap(([text, node]) =>
      keep(text) && valueOf(node, world) === false ? text : [],
    );

  test('switching off any feature takes all that Arm says need it', () => {
    const isPlainNeed = (text) => /^\(\w+ --> [^!.]*$/.test(text);
    const broken = [...NEEDS.keys()].flatMap((off) => {
      const profile = profileOf({ withoutFeatures: [off] });
      return brokenBy(
        { feature: (name) => (NEEDS.has(name) ? hasFeature(profile, name) : undefined) },
        isPlainNeed,
      );
    });
    expect([...new Set(broken)]).toEqual([]);
  });

  test('no feature needs more than Arm says, but for those listed', () => {
    const implied = (name, found = new Set([name])) => {
      for (const each of found) {
        for (const text of arm.constraints.keys()) {
          if (text.startsWith(`(${each} --> `) && !/[!.]/.test(text))
            text.match(/\w+/g).forEach((need) => found.add(need));
        }
      }
      return found;
    };
    const beyond = [...NEEDS].flatMap(([name, needs]) => {
      const arms = implied(name);
      return arm.names.has(name)
        ? needs.flat().flatMap((need) => (arms.has(need) ? [] : `${name}>${need}`))
        : [];
    });
    expect(beyond.join(' ')).toBe(BEYOND_ARM);
  });

  test("each version and core, with its ID registers, meets Arm's constraints", () => {
    const fields = new Map(idFields().map((field) => [`${field.register}.${field.name}`, field]));
    const broken = {};
    for (const options of PROFILES) {
      const profile = profileOf(options);
      const registers = idRegisters(profile);
      const field = ({ name, field: part }) => {
        const { lsb } = fields.get(`${name}.${part}`) ?? {};
        const mask = /SMFR0|FPFR0/.test(name) && !/SMEver|I16I64/.test(part) ? 1n : 15n;
        return lsb === undefined ? undefined : Number((registers[name] >> BigInt(lsb)) & mask);
      };
      const feature = (name) => (isListed(name) ? hasFeature(profile, name) : undefined);
      for (const text of brokenBy({ feature, field })) (broken[text] ??= []).push(profile.name);
    }
    expect(broken).toEqual(NOT_KEPT);
  });

  test.skipIf(!hasLlvm).each(['cortex-a76', 'neoverse-v1'])(
    '%s has the instructions that LLVM gives it',
    async (cpu) => {
      const spec = await loadSpec(RELEASES['2025-09']);
      const recorded = [...recordedCases(...caseFiles())].filter(({ json }) => json.expect.outcome === 'ok');
      const cases = [
        ...new Map(recorded.map((each) => [spec.table.candidates(each.opcode)[0].page, each])).values(),
      ];
      const invalid = invalidOn(
        cpu,
        cases.map(({ opcode }) => opcode),
      );
      const machine = new Machine(spec, { cpu });
      const differing = cases.filter(
        ({ opcode }, i) => (machine.execute(new State(), opcode).outcome === 'undefined') !== invalid.has(i),
      );
      expect(differing.map(({ json }) => json.asm)).toEqual([]);
      expect(invalid.size).toBeGreaterThan(500);
    },
  );

  test('each ID field lies where the register release has it', async () => {
    const pages = new Map();
    await list({
      file: shared('arm', 'SysReg_xml_A_profile-2025-03.tar.gz'),
      filter: (path) => /\/AArch64-id_aa64\w+\.xml$/.test(path),
      onReadEntry(entry) {
        const [name] = /id_aa64\w+/.exec(entry.path);
        entry.on('data', (chunk) => pages.set(name, (pages.get(name) ?? '') + chunk));
      },
    });
    const misplaced = idFields().filter(({ register, name, lsb }) => {
      const place = new RegExp(`<field_name>${name}</field_name>[^]*?<field_lsb>(\\d+)`);
      return place.exec(pages.get(register.toLowerCase()))?.[1] !== String(lsb);
    });
    expect(misplaced.map(({ name }) => name)).toEqual([]);
  });

  test.each(Object.keys(RELEASES))(
    'in release %s, an instruction goes with what its feature needs',
    async (release) => {
      const spec = await loadSpec([...new Set([RELEASES[release], RELEASES['2025-09']])]);
      const cases = [
        ['FP16', 0x0e22ec20], // fmlal v0.2s, v1.2h, v2.2h
        ['AES', 0x0ee2e020], // pmull v0.1q, v1.1d, v2.1d
        ['FP', 0x04220020], // add z0.b, z1.b, z2.b
        ['FP', 0x1e204020], // fmov s0, s1
        ['FP', 0x4e228420], // add v0.16b, v1.16b, v2.16b
        ['SHA1', 0xce628020], // sha512h q0, q1, v2.2d
      ];
      for (const [feature, opcode] of cases) {
        const outcomes = [[], [feature]].map(
          (withoutFeatures) => new Oracle(spec, { withoutFeatures }).run(opcode).outcome,
        );
        expect([opcode, ...outcomes]).toEqual([opcode, 'ok', 'undefined']);
      }
    },
  );
});
