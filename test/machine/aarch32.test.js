import { describe, expect, test } from 'vitest';
import { applySettings } from '../../src/cases/settings.js';
import { stateFromJson, stateToJson } from '../../src/cases/state-json.js';
import { loadSpec, Oracle } from '../../src/index.js';
import { Machine } from '../../src/machine/machine.js';
import { runFromMemory } from '../../src/machine/run.js';
import { blankState } from '../../src/runtime/state.js';
import { folderWith } from '../support/cli.js';
import { aarch32Files, smallAArch32 } from '../support/small-aarch32.js';
import { smallRelease } from '../support/small-release.js';

let spec;
const small = async () => (spec ??= await loadSpec(smallAArch32()));
const runner = (isa) => async (opcode, state, options) =>
  new Oracle(await small(), options).run(opcode, { isa, ...state });
const [a32, t32] = [runner('a32'), runner('t32')];
const ok = (changed) => ({ outcome: 'ok', changed });
const ZERO_SET = '0x4';

describe('instruction sets', () => {
  test('an AArch32 page is never decoded as A64, and the refusal names the flag', async () => {
    const lone = await loadSpec(folderWith({ 'add.xml': aarch32Files()['add.xml'] }));
    const { outcome, cause } = new Machine(lone).execute(blankState(), 0xe2810001);
    expect([outcome, cause.details.advice]).toEqual(['unsupported', 'in A32 it is ADD: give --isa a32']);
  });

  test('one oracle runs all three, each with the library of its own release', async () => {
    const oracle = new Oracle(await loadSpec([smallRelease(), smallAArch32()]));
    expect(oracle.run(0xe2810001, { isa: 'a32' })).toEqual(ok({ pc: '0x4', r0: '0x1' }));
    expect(oracle.run(0x01800020, { x1: '0xa' })).toEqual(ok({ pc: '0x4', x0: '0xb' }));
    expect(oracle.run(0x3001, { isa: 't32' })).toEqual(ok({ pc: '0x2', r0: '0x1' }));
  });

  test('a spec that is loaded for one set lists only that, and gives it to states that do not say', async () => {
    const thumb = await loadSpec(smallAArch32(), { isa: 't32' });
    expect(thumb.encodingNames('ADD')).toEqual(['ADD_T1', 'ADD_T2', 'ADD_T3']);
    expect(new Oracle(thumb).run(0x3001, { r0: '0x1' })).toEqual(ok({ pc: '0x2', r0: '0x2' }));
  });

  test('PC advances by the length, wraps at 32 bits, and reads 8 or 4 ahead', async () => {
    expect(await t32(0xf1010002, { pc: '0xfffffffe' })).toEqual(ok({ pc: '0x2', r0: '0x2' }));
    expect(await a32(0xe28f0000, { pc: '0x100' })).toEqual(ok({ pc: '0x104', r0: '0x108' }));
    expect(await t32(0xf10f0000, { pc: '0x100' })).toEqual(ok({ pc: '0x104', r0: '0x104' }));
  });

  test.each([
    [0xf101, 'is the first half of a 32-bit instruction'],
    [0x0002f101, 'begins with a 16-bit instruction'],
  ])('the T32 opcode %i is refused', async (opcode, why) => {
    expect(await t32(opcode)).toEqual({ outcome: 'error', message: expect.stringContaining(why) });
  });

  test('a change of set is in the result', async () => {
    expect(await a32(0xe12fff11, { r1: '0x201' })).toEqual(ok({ isa: 't32', pc: '0x200' }));
    expect(await t32(0x4708, { r1: '0x200' })).toEqual(ok({ isa: 'a32', pc: '0x200' }));
  });

  test('code is fetched by halfwords, and follows an IT block and a change of set', async () => {
    // bx r1; then ite eq; addeq r0, #1; addne.w r0, r0, #2; adds r0, #4; svc #0
    const state = stateFromJson({
      isa: 'a32',
      r1: '0x5',
      mem: { '0x0': '11ff2fe1 0cbf 0130 00f10200 0430 00df'.replaceAll(' ', '') },
    });
    const stop = runFromMemory(new Machine(await small()), state, { instructions: 10 });
    expect(stop.execution.outcome).toBe('trap');
    expect(stateToJson(state)).toMatchObject({ isa: 't32', pc: '0xe', r0: '0x6' });
    expect(state.retired).toBe(5);
  });
});

describe('conditions', () => {
  test("A32's is in the opcode", async () => {
    expect(await a32(0x02810001)).toEqual(ok({ pc: '0x4' }));
    expect(await a32(0x02810001, { nzcv: ZERO_SET })).toEqual(ok({ pc: '0x4', r0: '0x1' }));
  });

  test('so is that of a conditional branch of T32', async () => {
    expect(await t32(0xd003)).toEqual(ok({ pc: '0x2' }));
    expect(await t32(0xd103)).toEqual(ok({ pc: '0xa' }));
  });

  test('IT sets the state, and each later instruction advances it, whether or not it runs', async () => {
    expect(await t32(0xbf0c)).toEqual(ok({ pc: '0x2', it: '0xc' }));
    expect(await t32(0x3001, { it: '0xc' })).toEqual(ok({ pc: '0x2', it: '0x18' }));
    expect(await t32(0x3001, { it: '0x18' })).toEqual(ok({ pc: '0x2', r0: '0x1', it: '0x0' }));
  });

  test('a 16-bit ADD sets the flags only outside an IT block', async () => {
    expect(await t32(0x3000)).toEqual(ok({ pc: '0x2', nzcv: ZERO_SET }));
    expect(await t32(0x3000, { it: '0x18' })).toEqual(ok({ pc: '0x2', it: '0x0' }));
  });

  test('SEE is followed, even where the condition fails', async () => {
    expect(await a32(0xe591f000, { mem: { '0x0': '01020000' } })).toEqual(ok({ isa: 't32', pc: '0x200' }));
    const { instruction } = new Machine(await small()).execute(blankState('a32'), 0x0591f000);
    expect(instruction.encoding.name).toBe('JUMP_A1');
  });

  test('a failed condition excuses the decode, which is a choice', async () => {
    expect(await a32(0x0281f001)).toEqual(ok({ pc: '0x4' }));
    expect((await a32(0x0281f001, {}, { choices: { DECODECONDFAIL: 'DECODE' } })).outcome).toBe(
      'unpredictable',
    );
    expect(await a32(0x07f000f0)).toEqual({ outcome: 'undefined' });
    expect(await t32(0xb100, { it: '0x8' }, { choices: { UNDEFCONDFAIL: 'NOP' } })).toEqual(
      ok({ pc: '0x2', it: '0x0' }),
    );
  });

  test('but not on a page that has no condition', async () => {
    expect((await t32(0xbf08, { it: '0x8' })).outcome).toBe('unpredictable');
  });
});

describe('UNPREDICTABLE', () => {
  test('comes with the behaviours of the case that applies, and of those that cannot be decided', async () => {
    const undecided = 'If the moon is full: It runs as written.';
    expect(await a32(0xe5b11000)).toEqual({
      outcome: 'unpredictable',
      message: expect.stringMatching(/ldr\.xml:\d+.*UNPREDICTABLE/),
      allowed: ['It is UNDEFINED.', 'It loads nonsense.', undecided],
    });
    expect((await a32(0xe5bf1000)).allowed).toEqual(['It does nothing.', undecided]);
  });
});

describe('User mode', () => {
  test('an unaligned load wraps round the address space, and faults where it must be aligned', async () => {
    const mem = { '0xfffffffe': '0102', '0x0': '0304' };
    expect(await a32(0xe5910000, { r1: '0xfffffffe', mem })).toEqual(ok({ pc: '0x4', r0: '0x4030201' }));
    expect(await a32(0xe591f000, { r1: '0x2' })).toEqual({ outcome: 'fault' });
  });

  test('SETEND turns data round', async () => {
    expect(await a32(0xf1010200)).toEqual(ok({ pc: '0x4', e: 1 }));
    expect(await a32(0xe5910000, { e: 1, mem: { '0x0': '01020304' } })).toEqual(
      ok({ pc: '0x4', r0: '0x1020304' }),
    );
  });

  test('has the thread registers, and names any other', async () => {
    expect(await a32(0xee1d0f70, { tpidruro: '0x7' })).toEqual(ok({ pc: '0x4', r0: '0x7' }));
    expect(await a32(0xee0d0f50, { r0: '0x7' })).toEqual(ok({ pc: '0x4', tpidrurw: '0x7' }));
    expect(await a32(0xee0d0f70)).toEqual({ outcome: 'undefined' });
    expect(await a32(0xee110f10)).toEqual({
      outcome: 'unsupported',
      message: expect.stringContaining('p15, 0, c1, c0, 0 is not modelled'),
    });
  });

  test('FPSCR drops its reserved bits, and the enables of traps', async () => {
    expect(await a32(0xeee10a10, { r0: '0xffffffff' })).toEqual(ok({ pc: '0x4', fpscr: '0xffff009f' }));
  });

  test('Din reads a register as it was before the instruction', async () => {
    expect(await a32(0xf3b21002, { d1: '0x1', d2: '0x2' })).toEqual(ok({ pc: '0x4', d1: '0x2', d2: '0x1' }));
  });
});

describe('states', () => {
  test('settings take the names of assembly', () => {
    const settings = ['sp=-4', 'lr=1', 's3=1.0', 'q=1', 'isa=t32'];
    expect(stateToJson(applySettings(blankState(), settings))).toEqual({
      isa: 't32',
      r13: '0xfffffffc',
      r14: '0x1',
      q: 1,
      d1: '0x3f80000000000000',
    });
    expect(stateToJson(applySettings(blankState('a32'), ['q1.s=1,2,3,4']))).toEqual({
      isa: 'a32',
      d2: '0x200000001',
      d3: '0x400000003',
    });
  });

  test.each([
    [{ r0: '0x1' }, 'there is no register "r0" in A64'],
    [{ isa: 'a32', x0: '0x1' }, 'there is no register "x0" in A32'],
    [{ isa: 'arm' }, 'isa must be one of a64, a32, t32'],
    [{ isa: 't32', r0: '0x100000000' }, 'r0 has 32 bits'],
    [{ isa: 't32', mem: { '0x100000000': '00' } }, 'does not fit in 32 bits'],
  ])('%j is refused', (json, why) => {
    expect(() => stateFromJson(json)).toThrow(why);
  });

  test('one that no processor can be in is refused', async () => {
    await expect(a32(0xe2810001, { it: '0x8' })).rejects.toThrow('an IT block is impossible in A32');
    await expect(t32(0x3001, { pc: '0x1' })).rejects.toThrow('no T32 instruction can be at 0x1');
    await expect(t32(0x3001, {}, { withoutFeatures: ['AA32'] })).rejects.toThrow('T32 is impossible');
  });
});
