import { expect, test } from 'vitest';
import { diff } from '../../src/diff/public.js';
import { resultOf } from '../../src/cases/cases.js';
import { CHOICES } from '../../src/machine/choices.js';
import { Machine } from '../../src/machine/machine.js';
import { stateFromJson } from '../../src/cases/state-json.js';
import { patternFiller } from '../../src/runtime/filler.js';
import { loadSpec } from '../../src/spec/load.js';
import { describeShared, RELEASES } from '../support/shared.js';

/** Sound, but as unlike the defaults as the text allows: junk for UNKNOWN, and other choices from case to case. */
function contraryModel(spec) {
  const machine = new Machine(spec);
  let turn = 0;
  return ({ opcode, state }) => {
    turn++;
    const choices = new Map(
      [...CHOICES].map(([name, allowed], i) => [name, allowed[(turn >> (i % 3)) % allowed.length]]),
    );
    if (turn % 4 > 0) choices.set('MOPSBYTES', String((turn * 7) % 40));
    const before = stateFromJson(state);
    const after = before.clone();
    const execution = machine.execute(after, Number(opcode), { filler: patternFiller(turn), choices });
    // Under one answer, Arm's LDXP writes 128 bits to a general register.
    if (/accessed as bits\(128\)/.test(execution.cause?.message)) return { outcome: 'unsupported' };
    return resultOf(execution, before, after);
  };
}

const FREE = [
  'LDP_64*',
  'LDR_64_ldst_imm*',
  'STR_32_ldst_imm*',
  'STXP*',
  'LDXP*',
  'CASP_*',
  'CPYF?_*',
  'SET?_*',
  'LDSETP_*',
];
const FREE_VECTORS = ['ldff1d_z_p_b?_u64', 'ldnf1w*', 'wrffr*', 'LD1_asisdlse_R1*'];

describeShared('a model that uses every freedom raises no alarm', () => {
  test.each(['2023-03', '2025-09'])('on release %s', async (release) => {
    const spec = await loadSpec(RELEASES[release]);
    const report = await diff({
      spec,
      model: contraryModel(spec),
      encodings: [...FREE, ...FREE_VECTORS],
      count: 40,
    });
    expect(report.mismatches.map(({ encoding, text }) => `${encoding}\n${text}`)).toEqual([]);
    expect(report.passed).toBe(true);
    expect(Math.min(report.unknown, report.unpredictable)).toBeGreaterThan(10);
  });
});
