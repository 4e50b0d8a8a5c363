import { afterAll, beforeAll, expect, test } from 'vitest';
import { modelSource, openLink } from '../../src/diff/models/open.js';
import { diff } from '../../src/diff/public.js';
import { describeQemu } from '../support/qemu.js';

describeQemu('the guest runner', () => {
  let link;
  beforeAll(async () => void (link = await openLink(modelSource({ model: 'qemu' }), {}, 30)));
  afterAll(() => link.close());

  async function run(opcode, state) {
    const start = { vl: 128, svl: 128, sm: 0, za: 0, pc: '0x10010000' };
    return (await link.ask({ id: 0, opcode, state: { ...start, ...state } })).answer;
  }

  test('agrees with the default spec on arithmetic and branches', async () => {
    const report = await diff({ model: 'qemu', encodings: ['ADD', 'SUBS', 'B_*'], count: 20 });
    expect(report).toMatchObject({ passed: true, traits: { checkStackAlignment: false } });
    expect(report.agree).toBeGreaterThan(160);
  });

  test('carries Z, P and ZA in and out at the longest length', async () => {
    // MOVA ZA0H.B[W12, 0], P0/M, Z1.B with only the last element active.
    const [last, p0] = ['00'.repeat(255), `0x8${'0'.repeat(63)}`];
    const state = { svl: 2048, sm: 1, za: 1, x12: '0xff', z1: `0x5a${last}`, p0, 'za[255]': '0x7' };
    expect((await run('0xc0000020', state)).changed['za[255]']).toBe(`0x5a${last.slice(2)}07`);
  });

  test.each([
    ['SVC', '0xd4000001'],
    ['a write of TPIDR_EL0', '0xd51bd040'],
    ['a branch to itself', '0x14000000'],
  ])('does not run %s', async (_, opcode) => {
    expect(await run(opcode, { x8: '0x5d' })).toMatchObject({ outcome: 'unsupported' });
  });

  test('lives through a store outside its window', async () => {
    expect(await run('0xf9000020', { x1: '0x8' })).toMatchObject({ outcome: 'fault' });
    expect(await run('0xd503201f', {})).toMatchObject({ changed: { pc: '0x10010004' } });
  });
});
