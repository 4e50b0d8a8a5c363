/** Programs with signed returns, guarded pages and tags do under `emulate` what they do under QEMU. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../src/host/package-path.js';
import { Emulator, loadSpec } from '../../src/index.js';
import { findTool } from '../step/tools.js';
import { describeShared } from '../support/shared.js';
import { A64 } from '../support/system.js';

const SOURCE = packagePath('test', 'conformance', 'programs', 'protection.c');
const TRIALS = [...readFileSync(SOURCE, 'utf8').matchAll(/TRIAL\("(.+?)"\)/g)].map(([, name]) => name);
const [compiler, qemu] = [findTool('aarch64-linux-gnu-gcc'), findTool('qemu-aarch64')];

describeShared('branch protection and tags', () =>
  describe.skipIf(!compiler || !qemu)('beside qemu-aarch64', () => {
    let folder, program, spec, emulator;
    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'asl-protection-'));
      program = join(folder, 'protection');
      const flags = ['-O1', '-static', '-march=armv8.5-a+memtag', '-mbranch-protection=standard'];
      execFileSync(compiler, [...flags, SOURCE, '-o', program]);
      spec = await loadSpec(A64);
      emulator = new Emulator(spec);
    });
    afterAll(() => rmSync(folder, { recursive: true }));

    const ours = (trial, on = emulator) => {
      const { status, stdout } = on.run(program, { args: [trial] });
      return { status, stdout: Buffer.from(stdout).toString() };
    };
    const theirs = (trial) => {
      const { status, signal, stdout } = spawnSync(qemu, ['-cpu', 'max', program, trial], {
        cwd: folder,
        encoding: 'utf8',
      });
      return { status: status ?? 128 + constants.signals[signal], stdout };
    };

    test.each(TRIALS.filter((trial) => trial !== 'forged-return'))('%s', (trial) =>
      expect(ours(trial)).toEqual(theirs(trial)),
    );

    // With FEAT_FPAC, which QEMU has had since 8.2, AUTIASP itself faults. Without it, the return does.
    test('forged-return', () => {
      const [early, late] = [128 + constants.signals.SIGILL, 128 + constants.signals.SIGSEGV];
      const withoutFpac = new Emulator(spec, { withoutFeatures: ['FPAC'] });
      expect(ours('forged-return')).toEqual({ status: early, stdout: 'overwriting\n' });
      expect(ours('forged-return', withoutFpac)).toEqual({ status: late, stdout: 'overwriting\n' });
      // Seven bits of code let one forgery in 128 pass under QEMU's random keys.
      const statuses = [1, 2, 3, 4].map(() => theirs('forged-return').status);
      expect(statuses.some((status) => status === early || status === late)).toBe(true);
    });
  }),
);
