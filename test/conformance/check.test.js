import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { expect, test } from 'vitest';
import { asl, folderWith } from '../support/cli.js';
import { describeShared, RELEASES, shared } from '../support/shared.js';

function check(...args) {
  const { status, stdout } = asl(['check', '--json', ...args]);
  return { status, ...JSON.parse(stdout) };
}

describeShared('asl check', () => {
  test.each([
    ['2023-03', 3613],
    ['2025-03', 4296],
  ])(
    'parses and resolves every block of %s, and leaves floating point to a release',
    (release, encodings) => {
      const report = check(RELEASES[release]);
      expect(report).toMatchObject({ status: 0, encodings, faults: [] });
      expect(report.releaseNames).toContain('FPAdd');
    },
  );

  test('finds no fault in 2025-09, and sums up the system-level names', () => {
    const report = check(RELEASES['2025-09']);
    expect(report).toMatchObject({
      status: 0,
      encodings: 4331,
      definitions: 1990,
      faults: [],
      departures: [],
      releaseNames: [],
    });
    expect(report.systemNames).toEqual(expect.arrayContaining(['SCR_EL3', 'FPSCR', 'PSTATE.IT']));
  });

  test("finds a misspelt name in the release's arithmetic, in a page and in its system-level text", () => {
    const folder = folderWith();
    extract({ file: RELEASES['2025-09'], cwd: folder, sync: true, strip: 1 });
    const misspell = (file, ...changes) => {
      const text = readFileSync(join(folder, file), 'utf8');
      writeFileSync(
        join(folder, file),
        changes.reduce((changed, [from, to]) => changed.replace(from, to), text),
      );
    };
    misspell(
      'shared_pseudocode.xml',
      ['>FPRoundCV</a>', '>SomethingElse</a>'],
      ['>AArch64_S1Translate</a>', '>AArch64_S1Translat</a>'],
    );
    misspell('hvc.xml', ['AArch64_CallHypervisor(', 'CallUpstairs(']);
    misspell('add_addsub_ext.xml', [' as integer{0..4}', '']);
    const { status, faults, departures } = check(folder);
    expect(departures.map(({ message }) => message)).toEqual(['expected integer{0..4}, found integer{0..7}']);
    expect(faults.map(({ message }) => /'(\w+)'/.exec(message)[1]).sort()).toEqual([
      'AArch64_S1Translat',
      'CallUpstairs',
      'SomethingElse',
    ]);
    expect(status).toBe(1);
  });

  // The script that turned the library's [ ] slices back into < > took these two getters' brackets for slices.
  test('parses the library of 2019, but for the two definitions that its conversion mangled', () => {
    const path = shared('arm', 'asl0-library-2019.asl');
    const lines = readFileSync(path, 'utf8').split('\n');
    const { definitions, faults } = check('--parse-only', path);
    expect(definitions).toBe(1013);
    expect(faults.map(({ line }) => /\w+</.exec(lines[line - 1])[0])).toEqual(['MemNF<', 'MemSingleNF<']);
  });
});
