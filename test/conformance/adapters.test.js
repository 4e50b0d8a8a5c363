/** The adapters of examples/, on a slice of their campaigns, against the baselines that the whole ones wrote. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { diff } from '../../src/diff/public.js';
import { shellWord } from '../../src/diff/report/command.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith, ROOT } from '../support/cli.js';
import { describeShared, RELEASES } from '../support/shared.js';

const example = (name) => join(ROOT, 'examples', name);
const SOUND = [
  'ADDS_64*',
  'LDP_64*',
  'STR_Q_*',
  'LDR_64_loadlit',
  'BLR_*',
  'TBZ',
  'STXR_SR64*',
  'UMULL_asimddiff*',
  'SVC',
];

function needing(isThere, what) {
  if (!isThere) console.warn(`Skipped, as it needs ${what}`);
  return test.skipIf(!isThere);
}

describeShared('an adapter', () => {
  let spec;
  beforeAll(async () => void (spec = await loadSpec(RELEASES['2025-09'])));

  async function causesOf(name, modelCommand, faulty) {
    const baseline = example(`${name}.baseline`);
    const report = await diff({ spec, modelCommand, baseline, encodings: [...SOUND, ...faulty], count: 60 });
    expect(report).toMatchObject({ passed: true, fixed: [], hardlyCompared: [] });
    return report.causes.map(({ summary }) => summary);
  }

  const hasUnicorn =
    spawnSync('/usr/bin/python3', ['-c', 'import unicorn; assert unicorn.__version__ == "2.0.1"']).status ===
    0;
  needing(hasUnicorn, 'python3-unicorn 2.0.1')('finds the known faults of Unicorn', async () => {
    const command = `/usr/bin/python3 ${shellWord(example('unicorn_model.py'))}`;
    expect(await causesOf('unicorn', command, ['LDSMAXB_32*', 'LDUMINH_32*'])).toEqual([
      'LDSMAXB, LDUMINH: wrong value in memory',
    ]);
  });

  needing(existsSync('/usr/include/dynarmic'), 'libdynarmic-dev')(
    'finds the known faults of Dynarmic',
    async () => {
      const model = join(folderWith(), 'dynarmic_model');
      execFileSync('c++', [
        '-std=c++20',
        '-Wall',
        '-Werror',
        example('dynarmic_model.cpp'),
        '-ldynarmic',
        '-o',
        model,
      ]);
      expect(await causesOf('dynarmic', shellWord(model), ['FADD_S_floatdp2', 'FSUB_D_floatdp2'])).toEqual([
        'FADD, FSUB: FPSR.IDC is not set, only with FPCR.FZ',
      ]);
    },
  );
});
