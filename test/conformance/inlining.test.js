import { expect, test } from 'vitest';
import { runCase } from '../../src/cases/cases.js';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { caseFiles, describeShared, recordedCases, RELEASES } from '../support/shared.js';

describeShared('inlining', () => {
  test.each(['2023-03', '2025-09'])('changes no result on release %s', async (release) => {
    const spec = await loadSpec(RELEASES[release]);
    const [always, never] = [0, Infinity].map((runs) =>
      Object.assign(new Machine(spec), { runsBeforeInlining: runs }),
    );
    let compared = 0;
    for (const recorded of recordedCases(...caseFiles())) {
      expect(runCase(always, recorded)).toEqual(runCase(never, recorded));
      compared++;
    }
    expect(compared).toBe(24_367);
  });
});
