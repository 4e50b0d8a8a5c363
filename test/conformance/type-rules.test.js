import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { describeShared, shared } from '../support/shared.js';
import { faultsIn } from '../support/type-rules.js';

describeShared('the type rules', () => {
  test("give ASLRef's verdict on each of its programs that parses", () => {
    const programs = Object.entries(
      JSON.parse(readFileSync(shared('asl1-programs', 'expected.json'), 'utf8')),
    );
    const tally = {};
    const differing = [];
    for (const [file, { expect: verdict }] of programs.filter(([, each]) => each.expect !== 'syntax-error')) {
      const faults = faultsIn(readFileSync(shared('asl1-programs', file), 'utf8'));
      const isAccused =
        faults.length > 0 && faults.every(({ kind }) => kind !== 'syntax' && kind !== 'limit');
      if (verdict === 'type-error' ? !isAccused : faults.length > 0) differing.push(file);
      tally[verdict] = (tally[verdict] ?? 0) + 1;
    }
    expect(differing).toEqual([]);
    expect(tally).toEqual({ 'type-error': 150, runs: 281, 'runtime-error': 49 });
  });

  test('accuse nothing in the release of 2017, all of which parses', async () => {
    const report = await check([shared('arm', 'ISA_v82A_A64_xml_00bet3.1.tar.gz')]);
    expect(report).toMatchObject({ encodings: 1479, definitions: 782, faults: [], departures: [] });
  });
});
