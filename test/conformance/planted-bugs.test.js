import { beforeAll, describe, expect, test } from 'vitest';
import { diff } from '../../src/diff/public.js';
import { loadSpec } from '../../src/spec/load.js';
import * as base from '../diff/planted-base.js';
import * as multiVector from '../diff/planted-multi-vector.js';
import { asl } from '../support/cli.js';
import { describeOnRelease, RELEASES } from '../support/shared.js';

const kindsOf = ({ mismatches }) => mismatches.map(({ kind }) => kind).join();

describe('on the default spec', () => {
  // The default settings never give fewer cases, and begin with these same ones.
  const least = { encodings: ['ld1b_mzx_p_bi_2x8', 'stnt1h_mz_p_br_2'], count: 60 };

  test('bare asl diff passes', () => {
    const { status, stdout } = asl(['diff', '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout).agree).toBeGreaterThan(1000);
  });

  test('the sound model passes', async () => {
    expect(await diff({ ...least, model: multiVector.plantedModel() })).toMatchObject({
      passed: true,
      agree: 120,
    });
  });

  test.each(multiVector.BUGS)('diff finds: %s', async (bug) => {
    expect(kindsOf(await diff({ ...least, model: multiVector.plantedModel(bug) }))).toMatch(
      /^((value|outcome),?)+$/,
    );
  });
});

describeOnRelease('on release 2025-09', () => {
  let spec;
  beforeAll(async () => void (spec = await loadSpec(RELEASES['2025-09'])));

  test('the built-in model passes on all 128 encodings', async () => {
    const report = await diff({ spec, encodings: ['ld*1?_mz*', 'st*1?_mz*'], count: 20 });
    expect(report).toMatchObject({ passed: true, agree: 128 * 20 });
  });

  test('the sound model of base instructions passes', async () => {
    const report = await diff({ spec, encodings: [...base.BUGS.values()], model: base.plantedModel() });
    expect(report).toMatchObject({ passed: true, unsupported: 0 });
  });

  test.each([...base.BUGS])('diff finds: %s', async (bug, encodings) => {
    expect(kindsOf(await diff({ spec, encodings, model: base.plantedModel(bug) }))).toMatch(
      /^(value|outcome|error)$/,
    );
  });
});
