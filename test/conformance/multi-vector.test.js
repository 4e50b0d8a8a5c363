import { expect, test } from 'vitest';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { describeShared, disagreement, recordedCases, RELEASES } from '../support/shared.js';

describeShared('the multi-vector loads and stores', () => {
  test('all 2,368 cases agree on release 2023-03', async () => {
    const machine = new Machine(await loadSpec(RELEASES['2023-03']));
    const cases = [...recordedCases('multi-vector.jsonl')];
    expect(cases).toHaveLength(2368);
    expect(cases.flatMap((each) => disagreement(machine, each) ?? [])).toEqual([]);
  });
});
