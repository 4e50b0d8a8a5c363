/** What the recorded cases leave out, on Arm's pages. The expected values are worked from the instructions' descriptions. */
import { beforeAll, describe, expect, test } from 'vitest';
import { findAssemblers } from '../../src/host/assembler.js';
import { loadSpec, Oracle } from '../../src/index.js';
import { describeShared, RELEASES } from '../support/shared.js';

const TEXT = '0102030405060708090a'.repeat(10);
const COPY = (stem) => ['p', 'm', 'e'].map((stage) => `${stem}${stage} [x0]!, [x1]!, x2!`).join(';');
const SET = (stem) => ['p', 'm', 'e'].map((stage) => `${stem}${stage} [x0]!, x2!, x1`).join(';');
const hasAssembler = findAssemblers().length > 0;
if (!hasAssembler) console.warn("Skipped, as no assembler is installed: the platform under Arm's pages");

describeShared("the platform under Arm's pages", () => {
  describe.skipIf(!hasAssembler).each(Object.keys(RELEASES))('%s', (release) => {
    let spec;
    beforeAll(async () => {
      spec = await loadSpec(RELEASES[release]);
    });
    const run = (text, state, options) => new Oracle(spec, options).run(text, state);

    test.each([
      [
        'ldxr w1, [x0]; stxr w2, w3, [x0]; stxr w4, w1, [x0]',
        { x3: '0x7' },
        { x4: '0x1', mem: { '0x0': '07' } },
      ],
      ['ldxr w1, [x0]; clrex; stxr w2, w3, [x0]', {}, { x2: '0x1' }],
      [
        'msr nzcv, x0; mrs x1, nzcv; msr dit, #1',
        { x0: '0x6fffffff' },
        { nzcv: '0x6', x1: '0x60000000', dit: 1 },
      ],
      ['smstart; mrs x0, svcr', { z1: '0x1' }, { sm: 1, za: 1, x0: '0x3', z1: '0x0', fpsr: '0x800009f' }],
      ['paciasp; bti c; dsb sy; isb; wfe; esb; autiasp; ret', { x30: '0x100' }, { pc: '0x100' }],
      ['dc zva, x0', { x0: '0x5', mem: { '0x3f': 'ffff' } }, { mem: { '0x3f': '00' } }],
      ['addg x0, x1, #16, #3', { x1: '0x500000000000000' }, { x0: '0x10' }],
    ])('%s', (text, state, changed) => expect(run(text, state)).toMatchObject({ outcome: 'ok', changed }));

    test.each([
      ['svc #0', {}, 'trap'],
      ['brk #1', {}, 'trap'],
      ['hlt #1', {}, 'undefined'],
      ['eret', {}, 'undefined'],
      ['mrs x0, sctlr_el1', {}, 'undefined'],
      ['tlbi vmalle1', {}, 'undefined'],
      ['mrs x0, cntvct_el0', {}, 'unsupported'],
      ['pacga x0, x1, x2', {}, 'unsupported'],
      ['ldar x1, [x0]', { x0: '0x7' }, 'ok'],
      ['ldar x1, [x0]', { x0: '0x9' }, 'fault'],
      ['ldiapp x1, x2, [x0]', { x0: '0x8' }, 'ok'],
      ['ldadd x1, x2, [x0]', { x0: '0x9' }, 'fault'],
      ['stg x0, [x0]', { x0: '0x8' }, 'fault'],
      ['cpyfe [x0]!, [x1]!, x2!', { x2: '0x5', nzcv: '0x2' }, 'trap'],
      [COPY('cpy'), { x2: '0x10000000000' }, 'unsupported'],
    ])('%s on %j is %s', (text, state, outcome) => expect(run(text, state).outcome).toBe(outcome));

    test('without FEAT_LSE2 an acquire must be aligned', () => {
      expect(run('ldar x1, [x0]', { x0: '0x7' }, { withoutFeatures: ['LSE2'] })).toEqual({
        outcome: 'fault',
      });
    });

    test.each([true, false])('copies and sets with option A %s', (MOPSOPTIONA) => {
      const memory = (text, state) =>
        run(text, { x2: '0x64', ...state }, { choices: { MOPSOPTIONA } }).changed?.mem;
      const source = { x1: '0x100', mem: { '0x100': TEXT } };
      expect(memory(COPY('cpyf'), source)).toEqual({ '0x0': TEXT });
      expect(memory(COPY('cpy'), { ...source, x0: '0x101' })).toEqual({ '0x101': TEXT });
      expect(memory(COPY('cpy'), { ...source, x0: '0xff' })).toEqual({ '0xff': TEXT });
      expect(memory(SET('set'), { x1: '0xab' })).toEqual({ '0x0': 'ab'.repeat(100) });
      expect(memory(SET('setg'), { x1: '0xab', x2: '0x50' })).toEqual({ '0x0': 'ab'.repeat(80) });
    });

    test.runIf(release === '2025-09')(
      'an enabled floating-point trap is absent, or taken if that is chosen',
      () => {
        const state = { fpcr: '0x200', z1: '0x3f800000' };
        expect(run('fdiv s0, s1, s2', state).changed).toEqual({ pc: '0x4', z0: '0x7f800000', fpsr: '0x2' });
        expect(run('fdiv s0, s1, s2', state, { choices: { FPTRAPS: true } })).toEqual({ outcome: 'trap' });
      },
    );
  });
});
