/** The machine `linux`, and what `flat` says in its place. */
import { beforeAll, expect, test } from 'vitest';
import { runCase } from '../../src/cases/cases.js';
import { stateFromJson, stateToJson } from '../../src/cases/state-json.js';
import { applySettings } from '../../src/cases/settings.js';
import { loadSpec, Oracle } from '../../src/index.js';
import { Machine } from '../../src/machine/machine.js';
import { blankState } from '../../src/runtime/state.js';
import { asl } from '../support/cli.js';
import { describeShared } from '../support/shared.js';
import { A64, firstCases } from '../support/system.js';

const OPCODE = {
  ldr: 0xf9400020, // ldr x0, [x1]
  str: 0xf9000020, // str x0, [x1]
  br: 0xd61f0020, // br x1
  addg: 0x91831508, // addg x8, x8, #0x30, #5
  stg: 0xd9200821, // stg x1, [x1]
  ldg: 0xd9600040, // ldg x0, [x2]
  pacia: 0xdac10020, // pacia x0, x1
  autia: 0xdac11020, // autia x0, x1
  xpaci: 0xdac143e0, // xpaci x0
  pacga: 0x9ac23020, // pacga x0, x1, x2
  gzva: 0xd50b7481, // dc gzva, x1
  midr: 0xd5380000,
  isar0: 0xd5380600,
  ctr: 0xd53b0020,
  cntvct: 0xd53be040,
  rndr: 0xd53b2400,
  sctlr: 0xd5381000,
  nop: 0xd503201f,
};

describeShared('the machine linux', () => {
  let spec, linux;
  const run = (names, state) =>
    linux.run(
      names.split(' ').map((name) => OPCODE[name]),
      state,
    );
  beforeAll(async () => {
    spec = await loadSpec(A64);
    linux = new Oracle(spec, { machine: 'linux' });
  });

  test('finds undefined what Linux keeps from a process, and what the core lacks', () => {
    const [PMCCNTR, CFP_RCTX, DC_CVAP, DC_CVADP] = [0xd53b9d00, 0xd50b7380, 0xd50b7c20, 0xd50b7d20];
    const a76 = new Oracle(spec, { machine: 'linux', cpu: 'cortex-a76' });
    expect([PMCCNTR, CFP_RCTX].map((opcode) => linux.run(opcode).outcome)).toEqual([
      'undefined',
      'undefined',
    ]);
    expect([DC_CVAP, DC_CVADP].map((opcode) => a76.run(opcode).outcome)).toEqual(['ok', 'undefined']);
  });

  test('eval on flat says that the keys are off', () => {
    const { stderr } = asl(['eval', '--spec', A64, 'AddPACIA(Zeros{64}, Zeros{64})']);
    expect(stderr).toContain('--machine linux');
  });

  test('ignores the top byte, for data and for branches', () => {
    expect(run('ldr', { x1: '0xab00000000001000', mem: { '0x1000': '2a' } }).changed.x0).toBe('0x2a');
    expect(run('str', { x0: '0x2a', x1: '0xab00000000001000' }).changed.mem).toEqual({ '0x1000': '2a' });
    expect(run('br', { x1: '0xab00000000001000' }).changed).toEqual({ pc: '0x1000' });
    expect(run('br', { x1: '0xab80000000001000' }).changed).toEqual({ pc: '0xab80000000001000' });
  });

  // The test vector of "The QARMA Block Cipher Family" (Avanzi, 2017), for the S-box and the rounds that Arm takes.
  test('computes QARMA5', () => {
    const key = { apgakeyhi_el1: '0x84be85ce9804e94b', apgakeylo_el1: '0xec2802d4e0a488e9' };
    const { changed } = run('pacga', { x1: '0xfb623599da6e8127', x2: '0x477d469dec0b8762', ...key });
    expect(changed.x0).toBe('0xc003b93900000000');
  });

  test('signs, authenticates and strips, and faults on a forgery', () => {
    const start = { x0: '0x7fff12345678', x1: '0x99' };
    const signed = run('pacia', start).changed.x0;
    expect(BigInt(signed) & 0xff80ffffffffffffn).toBe(0x7fff12345678n);
    expect(run('pacia', { ...start, apiakeylo_el1: '0x1' }).changed.x0).not.toBe(signed);
    for (const name of ['autia', 'xpaci'])
      expect(run(name, { ...start, x0: signed }).changed.x0).toBe(start.x0);
    expect(run('autia', { x0: signed, x1: '0x98' })).toEqual({
      outcome: 'fault',
      exception: { el: 1, esr: '0x72000000' },
    });
  });

  test('makes, stores and loads tags', () => {
    expect(run('addg').changed.x8).toBe('0x500000000000030');
    const { changed } = run('stg ldg', { pc: '0x8000', x1: '0xc00000000001010', x2: '0x101f' });
    expect(changed).toMatchObject({ x0: '0xc00000000000000', tags: { '0x1010': 'c' } });
    expect(run('gzva', { x1: '0x300000000001028' }).changed.tags).toEqual({ '0x1000': '3333' });
  });

  test('checks tags only when asked', () => {
    const state = { x1: '0x50000000000100c', tags: { '0x1000': '56' } };
    expect(run('ldr', state).outcome).toBe('ok');
    expect(run('ldr', { ...state, 'sctlr_el1.TCF0': 1 })).toMatchObject({
      outcome: 'fault',
      exception: { far: '0x500000000001010' },
    });
    expect(run('ldr', { ...state, 'sctlr_el1.TCF0': 1, tco: 1 }).outcome).toBe('ok');
    expect(run('ldr', { ...state, 'sctlr_el1.TCF0': 2 }).changed.tfsre0_el1).toBe('0x1');
  });

  test('answers for the ID registers, the counter and RNDR', () => {
    const n1 = new Oracle(spec, { machine: 'linux', cpu: 'neoverse-n1' });
    expect(n1.run(OPCODE.midr).changed.x0).toMatch(/^0x41.fd0c.$/);
    expect((BigInt(n1.run(OPCODE.isar0).changed.x0) >> 20n) & 15n).toBe(2n); // LSE
    expect(run('ctr').changed.x0).toBe('0x8444c004');
    expect(run('nop nop cntvct').changed.x0).toBe('0x2');
    expect(run('rndr', { nzcv: '0xf' }).changed).toMatchObject({ x0: '0xe220a8397b1dcdaf', nzcv: '0x0' });
    expect(run('sctlr').outcome).toBe('undefined');
  });

  test('keeps keys and tags in a state', () => {
    const { origin } = new Machine(spec, { machine: 'linux' });
    const json = stateToJson(applySettings(blankState(origin), ['tag[0x2000]=5a', 'apdakeyhi_el1=7']));
    expect(json).toMatchObject({ tags: { '0x2000': '5a' }, apdakeyhi_el1: '0x7' });
    expect(stateToJson(stateFromJson(json, origin))).toEqual(json);
    expect(() => stateFromJson(json)).toThrow(/no register/);
  });

  test('agrees with flat on one recorded case of every eighth encoding, but for branches to tagged addresses', () => {
    const [flat, machine] = [new Machine(spec), new Machine(spec, { machine: 'linux' })];
    const differing = firstCases(8).flatMap((entry) => {
      const caveats = [];
      const expected = runCase(flat, entry, (caveat) => caveats.push(caveat));
      return caveats.length > 0 || JSON.stringify(runCase(machine, entry)) === JSON.stringify(expected)
        ? []
        : entry.id;
    });
    expect(differing).toEqual([]);
  });

  test.each([
    ['pacia', {}, 'keys'],
    ['addg', {}, 'tags'],
    ['stg', {}, 'tags'],
    ['ldr', { x1: '0x500000000001000' }, 'top byte'],
    ['br', { x1: '0x500000000001000' }, 'top byte'],
    ['midr', {}, 'ID register'],
  ])('flat says that %s hangs on what it lacks', (name, json, what) => {
    const caveats = [];
    runCase(new Machine(spec), { opcode: OPCODE[name], state: stateFromJson(json) }, (each) =>
      caveats.push(each),
    );
    expect(caveats).toEqual([expect.stringMatching(`${what}.*--machine linux`)]);
  });

  test("an impdef function's placeholder is no answer", () => {
    expect(() => new Oracle(spec).evaluate('IsExclusiveLocal(ARBITRARY: FullAddress, 0, 8)')).toThrow(
      'IsExclusiveLocal is IMPLEMENTATION DEFINED',
    );
  });
});
