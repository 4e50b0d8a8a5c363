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

  test.each([
    'ISA_v82A_A64_xml_00bet3.1',
    'ISA_v85A_AArch32_xml_00bet9',
    'ISA_AArch32_xml_A_profile-2025-03',
  ])('every block of %s parses', async (release) => {
    const { encodings, faults } = await check([shared('arm', `${release}.tar.gz`)], { parseOnly: true });
    expect(faults).toEqual([]);
    expect(encodings).toBeGreaterThan(1000);
  });
});
