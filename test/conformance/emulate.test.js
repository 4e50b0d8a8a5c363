/** Linux programs, here and under QEMU. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { debianPath } from '../../scripts/debian.js';
import { Emulator, loadSpec } from '../../src/index.js';
import { NodeWorld } from '../../src/host/guest/node-world.js';
import { launch, PROGRAM_LIMITS, readProgram, runToEnd } from '../../src/linux/launch.js';
import { Machine } from '../../src/machine/machine.js';
import { asl, folderWith, ROOT } from '../support/cli.js';
import { describeQemu } from '../support/qemu.js';
import { describeOnRelease, RELEASES } from '../support/shared.js';
import { BUILDS, tortureFailure, tortureNames, tortureProgram } from '../support/torture.js';

const SPEC = RELEASES['2025-09'];
const CROSS_LIBRARIES = '/usr/aarch64-linux-gnu';
const ENV = { GREETING: 'hello', PATH: process.env.PATH };
const text = (bytes) => Buffer.from(bytes).toString('latin1');

function underQemu(path, { args = [], stdin = '', sysroot }) {
  const words = [...(sysroot ? ['-L', sysroot] : []), path, ...args];
  const { status, signal, stdout } = spawnSync(
    'sh',
    ['-c', 'ulimit -c 0; exec qemu-aarch64 "$@"', 'sh', ...words],
    { input: stdin, env: ENV },
  );
  return { status: status ?? 128 + constants.signals[signal], stdout: text(stdout) };
}

function describeDebian(set, name, body) {
  if (existsSync(debianPath(set))) return describe(name, body);
  console.warn(`Skipped, as 'node scripts/debian.js ${set}' has not been run: ${name}`);
  return describe.skip(name, (test) => test('needs its packages'));
}

describeOnRelease('asl emulate', () =>
  describeQemu('beside QEMU', () => {
    let spec, emulator, folder;
    beforeAll(async () => {
      spec = await loadSpec(SPEC);
      emulator = new Emulator(spec);
      folder = mkdtempSync(join(tmpdir(), 'asl-test-'));
    });
    afterAll(() => rmSync(folder, { recursive: true }));

    function built(name, linking = '-static') {
      const path = join(folder, name + linking);
      const source = join(ROOT, 'test/conformance/programs', `${name}.c`);
      if (!existsSync(path))
        execFileSync('aarch64-linux-gnu-gcc', ['-O1', '-w', linking, source, '-o', path]);
      return path;
    }

    function here(path, options) {
      const { status, stdout } = emulator.run(path, { env: ENV, ...options });
      return { status, stdout: text(stdout) };
    }

    test('files, folders and pipes', () => {
      const run = (runner, own = folderWith()) =>
        runner(built('files'), { args: [own], dirs: [own], stdin: 'four' });
      expect(run(here)).toEqual({ ...run(underQemu), status: 5 });
    });

    test.each(['-static', '-static-pie', '-pie', '-no-pie'])(
      'mappings, changing code and vector lengths, linked with %s',
      (linking) => {
        const options = { args: ['é'], sysroot: linking.startsWith('-static') ? undefined : CROSS_LIBRARIES };
        expect(here(built('memory', linking), options)).toEqual({
          ...underQemu(built('memory', linking), options),
          status: 0,
        });
      },
    );

    test('signal handlers', () => {
      expect(here(built('signals'), {})).toEqual({ ...underQemu(built('signals'), {}), status: 0 });
    });

    test.each([
      [
        'store',
        /SIGSEGV: a store to 0x10, which is not mapped\n +at 0x\w+ <crash\+0x\w+>.*\n +0x\w+ +str w\d+, \[x\d+\][^]*\.xml:\d+[^]*Mem/,
      ],
      ['illegal', /SIGILL[^]*<crash\+[^]*udf #7[^]*udf_perm_undef.xml:\d+/],
      ['trap', /SIGTRAP[^]*<crash\+[^]*brk #[^]*brk.xml:\d+/],
      ['null', /SIGSEGV: a fetch from 0x0[^]*called from 0x\w+ <crash\+/],
      ['abort', /SIGABRT[^]*called from 0x\w+ <crash\+/],
    ])('a fatal signal is reported: %s', (how, expected) => {
      const { status, report } = emulator.run(built('signals'), { args: [how] });
      expect({ status, report }).toEqual({
        status: underQemu(built('signals'), { args: [how] }).status,
        report: expect.stringMatching(expected),
      });
    });

    test('the HWCAPs follow the profile, and the statistics name what was needed', () => {
      const small = new Emulator(spec, { cpu: 'cortex-a53' }).run(built('signals'), {
        args: ['abort'],
        stats: true,
      });
      expect([small.signal, small.stats.features]).toEqual(['SIGABRT', ['FEAT_AdvSIMD', 'FEAT_FP']]);
      const { stats, instructions } = emulator.run(built('memory'), { args: ['x'], stats: true });
      expect(stats.features).toContain('FEAT_SVE');
      expect(stats.encodings.cntb_r_s_).toBeGreaterThanOrEqual(2);
      expect(Object.values(stats.encodings).reduce((sum, count) => sum + count)).toBe(instructions);
    });

    test('a process goes back to a snapshot, and on again, with no output written twice', () => {
      const written = [];
      const streams = { read: () => new Uint8Array(), write: (_, bytes) => written.push(text(bytes)) };
      const machine = new Machine(spec, { machine: 'linux', limits: PROGRAM_LIMITS });
      const elf = readProgram(built('signals'));
      const guest = launch(machine, {
        elf,
        args: ['signals'],
        env: {},
        world: new NodeWorld({ streams, note() {} }),
        record: true,
      });
      guest.run({ instructions: 20_000 });
      const snapshot = guest.snapshot();
      const finish = () => [runToEnd(guest), guest.state.retired, written.join('')];
      const first = finish();
      guest.restore(snapshot);
      expect(finish()).toEqual(first);
      expect(first[2]).toContain('pause() = -1');
    });

    test('the command gives the program its arguments, its output and its status', () => {
      const emulate = (...args) => asl(['emulate', '--spec', SPEC, ...args], { env: { GREETING: 'hi' } });
      const { status, stdout, stderr } = emulate('--set', 'vl=256', built('memory'), '--help');
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(stdout).toMatch(/^2 --help hi aarch64$[^]*^vector_bytes\(\) = 32,/m);
      expect(emulate(built('memory', '-pie'))).toMatchObject({
        status: 125,
        stdout: '',
        stderr: expect.stringContaining('--sysroot'),
      });
      expect(emulate('--no-such-option', built('memory')).status).toBe(125);
    });

    describeDebian('arm64', "Debian's programs", () => {
      const lines = readFileSync(join(ROOT, 'LICENSE'), 'utf8');
      const busybox = (...args) => [debianPath('arm64', 'bin/busybox'), { args, stdin: lines }];

      test.each([
        ['sort', '-r'],
        ['sed', '-E', 's/([a-z]+) ([a-z]+)/\\2 \\1/g'],
        [
          'awk',
          '{ for (i = 1; i <= NF; i++) n += length($i) } END { printf "%d %.3f\\n", n, sqrt(n); exit 3 }',
        ],
        ['gzip', '-9'],
        ['sha256sum'],
        ['gunzip'],
      ])('busybox %s', (...args) =>
        expect(here(...busybox(...args))).toEqual(underQemu(...busybox(...args))),
      );

      test('lua5.4', () => {
        const script = `local t = {} for w in io.read('a'):gmatch('%a+') do t[#t + 1] = w:upper() end table.sort(t)
        print(#t, t[9], math.sin(1), 2^0.5 // 0.1, pcall(error, 'caught'), ('%5.2f'):format(math.pi)) os.exit(4)`;
        const lua = [
          debianPath('arm64', 'usr/bin/lua5.4'),
          { args: ['-e', script], stdin: lines, sysroot: debianPath('arm64') },
        ];
        expect(here(...lua)).toEqual({ ...underQemu(...lua), status: 4 });
      });

      test('a refused path and an absent system call get one note each', () => {
        const outside = join(folderWith({ secret: 'x' }), 'secret');
        const notes = (...args) => emulator.run(...busybox(...args)).notes;
        expect(notes('cat', outside, outside)).toEqual([expect.stringMatching(/secret.*--dir/)]);
        expect(notes('sh', '-c', 'a | b')).toContainEqual(expect.stringMatching(/clone.*ENOSYS/));
      });
    });

    // scripts/torture.js runs them all.
    describeDebian('gcc', "GCC's torture tests", () => {
      test.each(Object.keys(BUILDS))('every 40th passes at %s', (build) => {
        const sample = tortureNames()
          .filter((_, i) => i % 40 === 0)
          .map((name) => tortureProgram(name, build))
          .filter(({ status }) => status === 0);
        expect(sample.length).toBeGreaterThan(35);
        expect(sample.flatMap((program) => tortureFailure(emulator, program, tmpdir()) ?? [])).toEqual([]);
      });
    });
  }),
);
