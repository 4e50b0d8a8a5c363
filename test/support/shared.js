/** Arm's releases and the recorded cases. Tests that need them skip, and say so, where they are absent. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { describe } from 'vitest';
import { CaseReader, runCase } from '../../src/cases/cases.js';
import { absentInputs, shared } from './inputs.js';

export { shared };

export const RELEASES = {
  '2023-03': shared('arm', 'ISA_A64_xml_A_profile-2023-03_OPT.tar.gz'),
  '2025-03': shared('arm', 'ISA_A64_xml_A_profile-2025-03.tar.gz'),
  '2025-09': shared('arm', 'ISA_A64_xml_A_profile-2025-09_ASL1.tar.gz'),
};

/** The pages of 2025-03 have no library of their own. */
export const AARCH32_RELEASES = {
  '2025-03': [shared('arm', 'ISA_AArch32_xml_A_profile-2025-03.tar.gz'), RELEASES['2025-09']],
  2018: [shared('arm', 'ISA_v85A_AArch32_xml_00bet9.tar.gz')],
};

const describeIfPresent = (input) => (name, body) => {
  if (existsSync(input)) return describe(name, body);
  console.warn(absentInputs(name));
  return describe.skip(`${name} (its inputs are absent)`, (test) => test('needs its inputs'));
};

export const describeShared = describeIfPresent(shared('cases'));

/** For checks that need only the A64 release of 2025-09, which anyone can download. */
export const describeOnRelease = describeIfPresent(RELEASES['2025-09']);

export function caseFiles() {
  return readdirSync(shared('cases')).filter((name) => name.endsWith('.jsonl'));
}

export function* recordedCases(...files) {
  for (const file of files) {
    const reader = new CaseReader();
    for (const line of readFileSync(shared('cases', file), 'utf8').split('\n')) {
      const entry = reader.read(line);
      if (entry?.error) throw entry.error;
      if (entry) yield entry;
    }
  }
}

/** The machine's result if it is not the recorded one. */
export function disagreement(machine, recorded) {
  const result = runCase(machine, recorded);
  return isDeepStrictEqual(result, { id: recorded.id, ...recorded.json.expect }) ? undefined : result;
}
