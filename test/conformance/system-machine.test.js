/** The machine `system`. The expected syndromes and descriptors were worked out from the architecture's layouts. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { runCase } from '../../src/cases/cases.js';
import { overlay, stateFromJson, stateToJson } from '../../src/cases/state-json.js';
import { packagePath } from '../../src/host/package-path.js';
import { loadSpec, Oracle } from '../../src/index.js';
import { Machine } from '../../src/machine/machine.js';
import { blankState } from '../../src/runtime/state.js';
import { asl, folderWith } from '../support/cli.js';
import { describeShared } from '../support/shared.js';
import {
  A64,
  accessOpcodes,
  fileOfRelease,
  firstCases,
  openSystem,
  REGISTERS,
  systemSpec,
} from '../support/system.js';

const [LDR, STR] = [0xf9400020, 0xf9000020]; // x0, [x1]
const [MRS_SCTLR, MSR_SCTLR, SVC, ERET] = [0xd5381000, 0xd5181000, 0xd40000a1, 0xd69f03e0];

const word = (value) => Buffer.from(new BigUint64Array([value]).buffer).toString('hex');

/** 39 bits of address, and one page: 0x40_0000 leads to 0x8_0000, with these low bits in its descriptor. */
const mapped = (attributes, more = {}) => ({
  'sctlr_el1.M': 1,
  'sctlr_el1.C': 1,
  'tcr_el1.T0SZ': 25,
  mair_el1: '0xff',
  ttbr0_el1: '0x10000',
  vbar_el1: '0x70000',
  x0: '0x1',
  x1: '0x400008',
  mem: {
    '0x10000': word(0x11003n),
    '0x11010': word(0x12003n),
    '0x12000': word(0x80003n | attributes),
    '0x80008': '2a',
  },
  ...more,
});
const [ACCESSED, READ_ONLY, USER] = [0x400n, 0x80n, 0x40n];

describeShared('the machine system', () => {
  let system, machine;
  beforeAll(async () => {
    system = new Oracle(await systemSpec(), { machine: 'system' });
    machine = await openSystem();
  });

  test('walks the tables', () =>
    expect(system.run(LDR, mapped(ACCESSED)).changed).toEqual({ pc: '0x4', x0: '0x2a' }));

  test.each([
    ['an unset access flag', LDR, mapped(0n), '0x9600000b', '0x70200'],
    ['a store to a read-only page', STR, mapped(ACCESSED | READ_ONLY), '0x9600004f', '0x70200'],
    ["a load of the kernel's page at EL0", LDR, mapped(ACCESSED, { el: 0 }), '0x9200000f', '0x70400'],
    ["a load of a user's page under PAN", LDR, mapped(ACCESSED | USER, { pan: 1 }), '0x9600000f', '0x70200'],
  ])('takes %s', (_, opcode, state, esr, pc) =>
    expect(system.run(opcode, state)).toMatchObject({
      outcome: 'fault',
      exception: { el: 1, esr, far: '0x400008' },
      changed: { pc, esr_el1: esr, far_el1: '0x400008' },
    }),
  );

  test('sets the access flag in hardware', () =>
    expect(system.run(LDR, mapped(0n, { 'tcr_el1.HA': 1 })).changed.mem).toEqual({ '0x12001': '04' }));

  test('a host starts with floating point on, and with its upper half of the addresses', () => {
    const host = { el: 2, 'hcr_el2.E2H': 1 };
    const [FADD, MRS_TCR_EL2] = [0x1e602800, 0xd53c2040];
    expect(system.run(FADD, host).outcome).toBe('ok');
    expect(system.run(MRS_TCR_EL2, host).changed).toEqual({ pc: '0x4' });
  });

  test('has CONTEXTIDR_EL2 just where it has VHE, and no BTYPE or PAN without their features', async () => {
    const [n1, a53] = await Promise.all(
      ['neoverse-n1', 'cortex-a53'].map(
        async (cpu) => new Oracle(await systemSpec(), { machine: 'system', cpu }),
      ),
    );
    expect([system, n1, a53].map((each) => each.run(0xd53cd020, { el: 2 }).outcome)).toEqual([
      'ok',
      'ok',
      'undefined',
    ]);
    expect(a53.run(0xd63f0020, { x1: '0x8' }).changed).toEqual({ pc: '0x8', x30: '0x4' });
    expect(() => a53.run(SVC, { pan: 1 })).toThrow('pan=1 is impossible');
  });

  test("takes its level from a debugger's cpsr, and refuses to set the counter", () => {
    expect(system.run(0xd5384240, { cpsr: '0x3c9' }).changed.x0).toBe('0x8');
    expect(() => system.run(SVC, { cntvct_el0: 8 })).toThrow('cannot be set');
  });

  test('says when code is not fetched', () => {
    expect(system.runCode('0xd503201f', { state: mapped(ACCESSED) }).notes).toEqual([
      expect.stringContaining('not fetched'),
    ]);
    expect(system.runCode('0xd503201f').notes).toBeUndefined();
  });

  test.each([
    ['PAR_EL1=0xff00000040000980', /PA\[47:12\] +0x40000/],
    ['PAR_EL1=0x813', /FST +0x9/],
    ['SPSR_EL1=0x1d3', /Supervisor/],
    ['CPTR_EL2=0x300000 --machine system --set hcr_el2.E2H=1', /FPEN +0x3/],
    ['CPTR_EL2=0x300000', /0x300000 are set, and are reserved/],
    ['ESR_EL1.DFSC', /5:0 +DFSC/],
  ])('show %s', (words, shown) => {
    const { stdout, stderr } = asl(['show', '--spec', A64, '--spec', REGISTERS, ...words.split(' ')]);
    expect(stdout + stderr).toMatch(shown);
  });

  test('an edited copy of the shared pseudocode goes before the release, though it is given last', async () => {
    const text = await fileOfRelease(A64, 'shared_pseudocode.xml');
    const edited = join(folderWith({ 'shared_pseudocode.xml': text }), 'shared_pseudocode.xml');
    expect((await loadSpec([A64, edited])).shared[0][0].source.file).toBe(edited);
  });

  test('traps an access to EL2, and redirects one in a host', () => {
    expect(system.run(MSR_SCTLR, { 'hcr_el2.TVM': 1 })).toMatchObject({
      outcome: 'trap',
      exception: { el: 2, esr: '0x62300400' },
    });
    const host = { el: 2, 'hcr_el2.E2H': 1, sctlr_el2: '0x30d01804' };
    expect(system.run(MRS_SCTLR, host).changed.x0).toBe('0x30d01804');
    expect(system.run(MRS_SCTLR, { el: 0 })).toMatchObject({
      outcome: 'undefined',
      exception: { el: 1, esr: '0x2000000' },
    });
    expect(system.run(0x00000000)).toMatchObject({ outcome: 'undefined', changed: { pc: '0x200' } });
  });

  test('finds a field where the layout in use has it', () => {
    expect(system.evaluate('TCR_EL2().HA :: TCR_EL2()[21]', { 'tcr_el2.HA': 1 })).toMatch(/^'11'/);
    expect(system.evaluate('TCR_EL2().HA :: TCR_EL2()[39]', { 'tcr_el2.HA': 1, 'hcr_el2.E2H': 1 })).toMatch(
      /^'11'/,
    );
  });

  test('changes stacks on the way in and out', () => {
    const entered = system.run(SVC, { el: 0, pc: '0x100', sp: '0x500', sp_el1: '0x900' });
    expect(entered.exception.esr).toBe('0x56000005');
    expect(entered.changed).toMatchObject({ el: 1, sp: '0x900', elr_el1: '0x104' });
    expect(entered.changed.sp_el0).toBeUndefined();
    const left = system.run(ERET, { sp: '0x900', sp_el0: '0x500', elr_el1: '0x104', spsr_el1: '0x60000800' });
    expect(left.changed).toEqual({
      pc: '0x104',
      sp: '0x500',
      nzcv: '0x6',
      el: 0,
      spsel: 0,
      daif: '0x0',
      btype: 2,
    });
  });

  test('lets ZCR shorten the vectors', () => {
    const RDVL = 0x04bf5020;
    expect(system.run(RDVL, { vl: 512 }).changed.x0).toBe('0x40');
    expect(system.run(RDVL, { vl: 512, 'zcr_el2.LEN': 1 }).changed.x0).toBe('0x20');
  });

  test('keeps its registers in a state, and refuses one that cannot be', () => {
    const json = stateToJson(
      stateFromJson({ el: 0, sp: '0x10', sp_el2: '0x20', 'sctlr_el1.M': 1 }, machine.origin),
    );
    expect(stateToJson(stateFromJson(json, machine.origin))).toEqual(json);
    expect(json).toMatchObject({ el: 0, sp: '0x10', sp_el2: '0x20' });
    expect(() => stateFromJson({ el: 2, 'scr_el3.NS': 0, 'scr_el3.EEL2': 0 }, machine.origin)).toThrow(
      'el=2 is impossible',
    );
    expect(() => stateFromJson({ 'sctlr_el1.WXM': 1 }, machine.origin)).toThrow("no field 'wxm'");
  });

  test.each([
    ['linux', {}],
    ['system', { board: { el: 3 } }],
  ])("resolves every name in the project's ASL for %s", (name, options) => {
    const unresolved = [];
    const onUnresolved = (error) => unresolved.push(error.summary());
    const { interpreter } = new Machine(machine.spec, { machine: name, ...options }, { onUnresolved });
    for (const layer of interpreter.library.layers.filter(({ traits }) => traits.name === 'platform')) {
      const entries = layer.definitions().flatMap((parse) => parse());
      for (const entry of entries) if (!entry.source.file.includes('/platform/')) interpreter.resolve(entry);
    }
    expect(unresolved).toEqual([]);
  });

  test("replaces no definition of Arm's but those marked impdef, and those that the platform page names", () => {
    const page = readFileSync(packagePath('docs', 'platform.md'), 'utf8');
    const { layers } = new Machine(machine.spec, { machine: 'system', board: { el: 3 } }).interpreter.library;
    const ours = new Set(
      layers.filter(({ traits }) => traits.name === 'platform').flatMap((layer) => [...layer.names()]),
    );
    const replaced = machine.spec.shared[0]
      .filter(
        ({ names, source }) =>
          ours.has(names[0]) && !/^((readonly |noreturn )?impdef|var) /m.test(source.text),
      )
      .map(({ names }) => names[0]);
    expect(replaced).toContain('X');
    expect(replaced.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  test('runs one access in twelve of the register release, at each level', () => {
    const starts = [0, 1, 2, 3].map((el) => stateFromJson({ el, x2: '0x1000' }, machine.origin));
    const failures = accessOpcodes(machine)
      .filter((_, i) => i % (process.env.ASL_EVERY_ACCESS ? 1 : 12) === 0)
      .flatMap(({ name, opcode }) =>
        starts.flatMap((state) => {
          const { outcome, message } = runCase(machine, { opcode, state });
          return outcome === 'error' || outcome === 'unsupported' ? `${name}: ${message}` : [];
        }),
      );
    expect(failures).toEqual([]);
  });

  test("agrees with flat, through Arm's translation, on one recorded case of every twelfth encoding", () => {
    const flat = new Machine(machine.spec);
    const asUser = {
      ...mapped(0n),
      el: 0,
      x0: undefined,
      x1: undefined,
      'sctlr_el1.SA0': 1,
      'sctlr_el1.EnFPM': 1,
      mem: { '0x10000': word(0x741n) },
    };
    const differing = firstCases(12).flatMap(({ id, opcode, state }) => {
      const expected = runCase(flat, { opcode, state });
      const start = overlay(overlay(blankState(machine.origin), { el: 0 }), { ...stateToJson(state) });
      const { outcome, changed } = runCase(machine, { opcode, state: overlay(start, asUser) });
      delete changed?.btype;
      const agrees =
        outcome === expected.outcome &&
        (outcome !== 'ok' || JSON.stringify(changed) === JSON.stringify(expected.changed));
      return agrees ? [] : `${id}: ${outcome}`;
    });
    expect(differing).toEqual([]);
  });

  test("follows an edit of Arm's permission check", async () => {
    const library = await fileOfRelease(A64, 'shared_pseudocode.xml');
    const edited = library.replace(/(when '10' =&gt; \(pr,pw,ur,uw\) = \('1',)'0'/g, "$1'1'");
    expect(edited).not.toBe(library);
    const spec = await loadSpec([folderWith({ 'shared_pseudocode.xml': edited }), A64, REGISTERS]);
    const { changed } = new Oracle(spec, { machine: 'system' }).run(STR, mapped(ACCESSED | READ_ONLY));
    expect(changed.mem).toEqual({ '0x80008': '01' });
  });

  test("follows an edit of a register's text, and takes ASL1 there", async () => {
    const page = await fileOfRelease(REGISTERS, 'AArch64-sctlr_el1.xml');
    const lamp = readFileSync(packagePath('test', 'fuzz', 'fixtures', 'register.xml'), 'utf8');
    const folder = folderWith({
      'sctlr.xml': page.replaceAll('HCR_EL2.TVM', 'HCR_EL2.TSW'),
      'lamp.xml': lamp,
    });
    const edited = new Oracle(
      await loadSpec([A64, REGISTERS, join(folder, 'sctlr.xml'), join(folder, 'lamp.xml')]),
      { machine: 'system' },
    );
    expect(edited.run(MSR_SCTLR, { 'hcr_el2.TVM': 1 }).outcome).toBe('ok');
    expect(edited.run(MSR_SCTLR, { 'hcr_el2.TSW': 1 }).outcome).toBe('trap');
    const [MRS_LAMP1, MSR_LAMP0] = [0xd5383de0, 0xd5183ce0];
    expect(edited.run(MRS_LAMP1, { 'lamp1_el1.MODE': 5 }).changed.x0).toBe('0x9');
    expect(edited.run(MRS_LAMP1, { 'hcr_el2.TRVM': 1 }).exception.el).toBe(2);
    expect(edited.run(MSR_LAMP0, { x0: '0x3c5' }).changed.spsr_el1).toBe('0x3c5');
  });

  test('shows a syndrome by field, and describes a register', async () => {
    const specs = ['--spec', A64, '--spec', REGISTERS];
    const { stdout } = await asl([
      'run',
      ...specs,
      '--machine',
      'system',
      '--set',
      'sctlr_el1.M=1',
      '--set',
      'tcr_el1.T0SZ=25',
      '0xf9000020',
    ]);
    expect(stdout).toMatch(
      /ESR_EL1 = 0x96000045[^]*\n +WnR +1 [^]*\n +DFSC +0x5 +Translation fault, level 1/,
    );
    expect((await asl(['show', ...specs, 'SCTLR_EL1'])).stdout).toMatch(
      /\n +19 +WXN +\S[^]*MRS SCTLR_EL1, S3_0_C1_C0_0/,
    );
  });
});
