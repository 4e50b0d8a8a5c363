import { expect, test } from 'vitest';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { caseFiles, describeShared, disagreement, recordedCases, RELEASES } from '../support/shared.js';

describeShared('the default spec', () => {
  test('agrees with every recorded case of its encodings', async () => {
    const spec = await loadSpec();
    const machine = new Machine(spec);
    const names = new Set(spec.encodingNames());
    const encodingOf = ({ id }) => /^\w+/.exec(id)[0];
    const cases = [...recordedCases(...caseFiles())].filter((each) => names.has(encodingOf(each)));
    const recorded = new Set(cases.map(encodingOf));
    expect([...names].filter((name) => !recorded.has(name))).toEqual(['NOP_HI_hints']);
    expect(cases.flatMap((each) => disagreement(machine, each) ?? [])).toEqual([]);
  });

  test("has Arm's names, bits and templates", async () => {
    const release = await loadSpec(RELEASES['2023-03']);
    const outline = ({ encoding: { name, syntax, diagram } }) => ({ name, syntax, bits: diagram.fixed.bits });
    for (const own of (await loadSpec()).instructions)
      expect(outline(own)).toEqual(outline(release.select(own.encoding.name)[0]));
  });
});
