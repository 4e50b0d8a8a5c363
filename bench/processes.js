/** Debian's programs as whole processes, each beside qemu-user in the same run. */
import { strict as assert } from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gunzipSync } from 'node:zlib';
import { debianPath, fetchDebian } from '../scripts/debian.js';
import { packagePath } from '../src/host/package-files.js';
import { fastest, median, REGISTERS, RELEASE, report, shared } from './measure.js';
import { inScratchFolder, timeCommand } from './time-command.js';

const fibonacci = (times) =>
  `local function f(n) if n < 2 then return n end return f(n-1) + f(n-2) end for i = 1, ${times} do print(f(29)) end`;

/** The sysroot, the emulator that is the peer, and the specs. */
const ARM64 = ['arm64', 'qemu-aarch64', [RELEASE]];
const ARMHF = ['armhf', 'qemu-arm', [shared('arm', 'ISA_AArch32_xml_A_profile-2025-03.tar.gz'), RELEASE]];

/** A first run warms the cache and counts the instructions, as counting slows it. */
function measure(folder, [set, qemu, specs], program, args, bytes = '') {
  const input = join(folder, 'input');
  writeFileSync(input, bytes);
  const command = ['-L', debianPath(set), debianPath(set, program), ...args];
  const emulate = (...flags) =>
    timeCommand(folder, ['emulate', ...specs.flatMap((spec) => ['--spec', spec]), ...flags, ...command], {
      input,
      weigh: true,
      keep: true,
    });
  const count = Number(/([\d,]+) instructions/.exec(emulate('--stats').messages)[1].replaceAll(',', ''));
  const { time, megabytes, output } = [emulate(), emulate()].sort((a, b) => a.time - b.time)[0];
  const onQemu = () => execFileSync(qemu, command, { input: bytes, maxBuffer: 1 << 26 });
  assert.deepEqual(output, onQemu());
  return { time, megabytes, rate: count / time, times: time / fastest(3, onQemu)[0] };
}

function workloads(folder, architecture) {
  fetchDebian([architecture[0]]);
  const text = gunzipSync(readFileSync(RELEASE)).subarray(0, 2_000_000);
  return {
    'gzip of 2 MB': measure(folder, architecture, 'bin/busybox', ['gzip'], text),
    'lua5.4, Fibonacci of 29': measure(folder, architecture, 'usr/bin/lua5.4', ['-e', fibonacci(1)]),
  };
}

const shown = ({ time, megabytes, rate, times }) =>
  `${time.toFixed(1)} s, ${times.toFixed(0)}x QEMU, ${(rate / 1e6).toFixed(0)}M a second, ${megabytes} MB`;

export const benchProcesses = () =>
  inScratchFolder((folder) => {
    const results = workloads(folder, ARM64);
    for (const [work, result] of Object.entries(results))
      report(
        work,
        shown(result),
        '50x, 20M, 1 GB',
        result.times <= 50 && result.rate >= 20e6 && result.megabytes < 1024,
      );

    const single = Object.values(results)[1];
    const lua = [
      'emulate',
      '--spec',
      RELEASE,
      '-L',
      debianPath('arm64'),
      debianPath('arm64', 'usr/bin/lua5.4'),
    ];
    const { time, megabytes } = timeCommand(folder, [...lua, '-e', fibonacci(10)], { weigh: true });
    const isLinear = time <= 10 * single.time && megabytes <= 1.25 * single.megabytes;
    report(
      'lua5.4, ten times that work',
      `${time.toFixed(1)} s, ${megabytes} MB`,
      '10x, flat memory',
      isLinear,
    );

    const hello = join(folder, 'hello');
    const source = '#include <stdio.h>\nint main(void) { puts("hello, world"); return 0; }';
    execFileSync('aarch64-linux-gnu-gcc', ['-O2', '-static', '-xc', '-', '-o', hello], { input: source });
    const start = median(9, () => timeCommand(folder, ['emulate', '--spec', RELEASE, hello]).time);
    report('a static "hello, world"', `${start.toFixed(2)} s`, '1 s', start <= 1);
  });

export const benchAArch32 = () =>
  inScratchFolder((folder) => {
    const [wide, narrow] = [ARM64, ARMHF].map((architecture) => workloads(folder, architecture));
    for (const [work, result] of Object.entries(narrow)) {
      const share = result.rate / wide[work].rate;
      report(`armhf ${work}`, `${shown(result)}, ${share.toFixed(2)} of A64`, '0.5 of A64', share >= 0.5);
    }
  });

/** From the start of the command to U-Boot's prompt, where `crc32` must then be right. */
export const benchBoot = () =>
  inScratchFolder(async (folder) => {
    fetchDebian(['u-boot']);
    const image = debianPath('u-boot', 'usr/lib/u-boot/qemu_arm64/u-boot.bin');
    const specs = ['--spec', RELEASE, '--spec', REGISTERS];
    const args = [
      'emulate',
      ...specs,
      '--machine',
      'system',
      '--dtb',
      shared('bare-metal', 'board.dtb'),
      image,
    ];
    const began = performance.now();
    const board = spawn(process.execPath, [packagePath('dist', 'asl.js'), ...args], {
      env: { ...process.env, ASL_CACHE_DIR: folder },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    let printed = '';
    board.stdout.on('data', (piece) => (printed += piece));
    const until = async (pattern) => {
      while (!pattern.test(printed))
        await once(board.stdout, 'data', { signal: AbortSignal.timeout(600_000) });
    };
    try {
      await until(/\n=> $/);
      const time = (performance.now() - began) / 1000;
      board.stdin.write('crc32 0 0x10000\n');
      await until(/==> \w{8}/);
      assert.equal(
        parseInt(/==> (\w{8})/.exec(printed)[1], 16),
        crc32(readFileSync(image).subarray(0, 0x10000)),
      );
      report('U-Boot to its prompt, empty cache', `${time.toFixed(0)} s`, '120 s', time <= 120);
    } finally {
      board.kill();
    }
  });
