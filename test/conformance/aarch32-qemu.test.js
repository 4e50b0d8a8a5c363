/** A32 and T32 beside qemu-arm: single instructions, and Linux programs. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { debianPath } from '../../scripts/debian.js';
import { diff, Emulator, loadSpec } from '../../src/index.js';
import { AARCH32_DIFFERENCES } from '../support/aarch32-differences.js';
import { folderWith, ROOT } from '../support/cli.js';
import { QEMU_VERSION } from '../support/qemu.js';
import { AARCH32_RELEASES, describeShared, recordedCases } from '../support/shared.js';

const COMPILER = 'arm-linux-gnueabihf-gcc';
const ENV = { PATH: process.env.PATH };
const hasTools = [COMPILER, 'qemu-arm'].every((name) => !spawnSync(name, ['--version']).error);
const hasDebian = existsSync(debianPath('armhf'));
if (!hasTools) console.warn(`Skipped, as it needs qemu-arm and ${COMPILER}: AArch32 beside QEMU`);
if (!hasDebian)
  console.warn("Skipped, as 'node scripts/debian.js armhf' has not been run: Debian's armhf programs");

const text = (bytes) => Buffer.from(bytes).toString('latin1');

/** Each row of the table in docs/aarch32.md: a case on which QEMU 7.2 is wrong, and a twin without the cause. */
const FINDINGS = [
  ['vld1.8 {d3-d6}, [r0:256]', '0xf420323f', { r0: '0x100000f0' }, { r0: '0x100000e0' }],
  ['adcs pc, r11, #0', '0xe2bbf000', {}, { opcode: '0xe25bf000' }],
  ['vjcvt.s32.f64 s16, d14', '0xeeb98bce', { d14: '0x1', fpscr: '0x1000000' }, { d14: '0x1' }],
];

describeShared('AArch32', () =>
  describe.skipIf(!hasTools)('beside QEMU', () => {
    let spec, emulator;
    beforeAll(async () => {
      spec = await loadSpec(AARCH32_RELEASES['2025-03']);
      emulator = new Emulator(spec);
    });

    const replayed = (cases) => {
      const lines = cases.map((each) => JSON.stringify(each)).join('\n');
      return diff({ spec, model: 'qemu', cases: join(folderWith({ 'cases.jsonl': lines }), 'cases.jsonl') });
    };

    test.each(['a32', 't32'])('generated cases of %s agree', async (isa) => {
      const encodings = [
        'TST_r*',
        'MOV_rr*',
        'LDRD_l*',
        'BL_i*',
        'BX_*',
        'QADD16*',
        'STMDB*',
        'VADD_f*',
        'VSWP*',
        'SETEND*',
      ];
      const report = await diff({ spec, isa, model: 'qemu', encodings, count: 20 });
      expect(report).toMatchObject({ passed: true, disagree: 0 });
      expect(report.agree).toBeGreaterThan(0.8 * report.cases);
    });

    describe.skipIf(QEMU_VERSION !== '7.2')('of version 7.2', () => {
      test.each(FINDINGS)('%s', async (_, opcode, wrong, { opcode: twin = opcode, ...right }) => {
        const start = { isa: 'a32', pc: '0x10010000' };
        expect(await replayed([{ opcode, state: { ...start, ...wrong } }])).toMatchObject({ disagree: 1 });
        expect(await replayed([{ opcode: twin, state: { ...start, ...right } }])).toMatchObject({ agree: 1 });
      });

      test('faults, as the text does, on the 69 misaligned lanes that 11.1 loads and stores', async () => {
        const [{ ids, holds }] = AARCH32_DIFFERENCES['2025-03'];
        const files = ['a32', 't32'].map((name) => `../cases-aarch32/${name}.jsonl`);
        const lanes = [...recordedCases(...files)].filter(
          (each) => ids.test(each.id) && /:\d+\]/.test(each.json.asm) && holds(each),
        );
        const stateOf = ({ state: { isa, values }, opcode }) => {
          const base = (opcode >>> 16) & 15;
          return { isa, pc: '0x10010000', [`r${base}`]: Number(values[base]) };
        };
        const report = await replayed(lanes.map((each) => ({ opcode: each.opcode, state: stateOf(each) })));
        expect(report).toMatchObject({ agree: lanes.length, disagree: 0 });
        expect(lanes.length).toBeGreaterThanOrEqual(69);
      });
    });

    function both(path, options) {
      const [here, there] = [options(), options()];
      const { status, stdout } = emulator.run(path, { env: ENV, ...here });
      const words = [...(there.sysroot ? ['-L', there.sysroot] : []), path, ...there.args];
      const peer = spawnSync('sh', ['-c', 'ulimit -c 0; exec qemu-arm "$@"', 'sh', ...words], {
        input: there.stdin ?? '',
        env: ENV,
      });
      expect({ status, stdout: text(stdout) }).toEqual({
        status: peer.status ?? 128 + constants.signals[peer.signal],
        stdout: text(peer.stdout),
      });
      return status;
    }

    function built(name, ...flags) {
      const path = join(folderWith(), name);
      execFileSync(COMPILER, [
        '-O1',
        '-w',
        '-static',
        ...flags,
        join(ROOT, 'test/conformance/programs', `${name}.c`),
        '-o',
        path,
      ]);
      return path;
    }

    test('files, folders and pipes, from A32', () => {
      const options = (own = folderWith()) => ({ args: [own], dirs: [own], stdin: 'four' });
      expect(both(built('files', '-marm', '-D_FILE_OFFSET_BITS=64'), options)).toBe(5);
    });

    test('signal frames, IT blocks and 64-bit offsets', () => {
      const options = (own = folderWith()) => ({ args: [join(own, 'file')], dirs: [own] });
      expect(both(built('armhf'), options)).toBe(128 + constants.signals.SIGILL);
    });

    describe.skipIf(!hasDebian)("Debian's programs", () => {
      const stdin = readFileSync(join(ROOT, 'LICENSE'), 'utf8');

      test.each([
        [0, 'sort', '-r'],
        [3, 'awk', '{ n += length($1) } END { printf "%d %.3f\\n", n, n / 7; exit 3 }'],
        [0, 'gzip', '-9'],
        [0, 'sha256sum'],
        [1, 'gunzip'],
      ])('busybox ends with %i: %s', (status, ...args) => {
        expect(both(debianPath('armhf', 'bin/busybox'), () => ({ args, stdin }))).toBe(status);
      });

      test('lua5.4', () => {
        const script = `local t = {} for w in io.read('a'):gmatch('%a+') do t[#t + 1] = w:upper() end table.sort(t)
          print(#t, t[9], math.sin(1), math.maxinteger // 7, pcall(error, 'caught'), ('%5.2f'):format(math.pi)) os.exit(4)`;
        const options = () => ({ args: ['-e', script], stdin, sysroot: debianPath('armhf') });
        expect(both(debianPath('armhf', 'usr/bin/lua5.4'), options)).toBe(4);
      });
    });
  }),
);
