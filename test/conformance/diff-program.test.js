/** Whole programs in lock-step with QEMU. */
import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { debianPath } from '../../scripts/debian.js';
import { diff } from '../../src/diff/public.js';
import { loadSpec } from '../../src/spec/load.js';
import { asl, folderWith } from '../support/cli.js';
import { describeQemu } from '../support/qemu.js';
import { describeOnRelease, RELEASES } from '../support/shared.js';

const OUTER_PRODUCT = String.raw`
signed char a[256], b[256];
__attribute__((noinline)) void outer(void) {
  asm volatile(".arch armv9-a+sme\n smstart\n ptrue p0.b\n ld1b {z0.b}, p0/z, [%0]\n ld1b {z1.b}, p0/z, [%1]\n"
               "zero {za}\n smopa za0.s, p0/m, p0/m, z0.b, z1.b\n smstop" : : "r"(a), "r"(b) : "memory");
}
int main(void) {
  for (int i = 0; i < 32; i++) a[i] = i + 1, b[i] = 3 * i + 1;
  outer();
}`;

const ALL_SORTS = String.raw`
#include <arm_sve.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>
static sigjmp_buf back;
static volatile double third = 1;
static void on_signal(int number) { siglongjmp(back, number); }
int main(void) {
  static volatile int caught;
  int counter = 0;
  unsigned long ticks;
  for (int i = 0; i < 3; i++) __atomic_fetch_add(&counter, 1, __ATOMIC_SEQ_CST);
  asm volatile("mrs %0, cntvct_el0" : "=r"(ticks));
  third /= 3;
  prctl(PR_SVE_SET_VL, 32);
  const int sum = svaddv(svptrue_b32(), svindex_s32(0, counter));
  signal(SIGILL, on_signal), signal(SIGSEGV, on_signal);
  if (sigsetjmp(back, 1)) caught++;
  if (caught == 0) asm volatile("udf #0");
  if (caught == 1) *(volatile int *)8 = 0;
  _exit(sum + caught);
}`;

const SPINNING = String.raw`
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>
static volatile int ticks;
static long value = 6, other;
static void on_tick(int number) { ticks++; }
int main(void) {
  asm volatile("yield\n mov x9, #1\n 1: ldxr x9, [%0]\n str x9, [%1]\n add x9, x9, #1\n stxr w10, x9, [%0]\n cbnz w10, 1b"
               : : "r"(&value), "r"(&other) : "x9", "x10", "memory");
  signal(SIGALRM, on_tick);
  while (ticks < 5) {
    const int seen = ticks;
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 10000}, 0);
    while (ticks == seen) {}
  }
  _exit(value);
}`;

function build(source, ...flags) {
  const folder = folderWith({ 'main.c': source });
  execFileSync('aarch64-linux-gnu-gcc', ['-O1', '-static', ...flags, 'main.c', '-o', 'main'], {
    cwd: folder,
  });
  return join(folder, 'main');
}

describeOnRelease('release 2025-09', () => {
  let spec;
  beforeAll(async () => void (spec = await loadSpec(RELEASES['2025-09'])));

  describeQemu(
    'a program on QEMU 7.2',
    () => {
      test('stops at the 32-bit SMOPA, though the stub does not show ZA', async () => {
        const report = await diff({ spec, program: { file: build(OUTER_PRODUCT), from: 'main' } });
        expect(report.program.symbol).toMatch(/^outer\+0x/);
        expect(report.mismatches).toMatchObject([
          { encoding: 'smopa_za_pp_zz_32', case: { opcode: '0xa0810000' } },
        ]);
        const cases = join(
          folderWith({ 'case.jsonl': JSON.stringify(report.mismatches[0].case) }),
          'case.jsonl',
        );
        expect(await diff({ spec, model: 'qemu', cases })).toMatchObject({ disagree: 1 });
      });
    },
    '7.2',
  );

  describeQemu('a program on QEMU', () => {
    test('is followed through exclusive pairs, keys, a counter, a change of length and signals, by --gdb', async () => {
      const file = build(
        ALL_SORTS,
        '-mno-outline-atomics',
        '-mbranch-protection=standard',
        '-march=armv8.2-a+sve+nolse',
      );
      const gdb = join(folderWith(), 'stub');
      const qemu = spawn('qemu-aarch64', ['-cpu', 'max', '-g', gdb, file], { stdio: 'ignore' });
      onTestFinished(() => void qemu.kill('SIGKILL'));
      const report = await diff({ spec, program: { file, gdb, from: 'main' }, count: 5000 });
      // Eight lanes that count up in threes, and two signals.
      expect(report).toMatchObject({
        passed: true,
        program: { ending: `it exited with status ${3 * 28 + 2}` },
      });
      expect(report.encodings).toContainEqual(
        expect.objectContaining({ encoding: expect.stringMatching(/^STLXR/), agree: 3 }),
      );
    });

    test('is followed through a yield, a pair with a store inside it, and the signals of a timer', async () => {
      const file = build(SPINNING);
      expect(await diff({ spec, program: { file, from: 'main' }, count: 50_000 })).toMatchObject({
        passed: true,
        program: { ending: 'it exited with status 7' },
      });
    });

    const busybox = debianPath('arm64', 'bin', 'busybox');
    test.skipIf(!existsSync(busybox))("passes busybox's sha256sum", () => {
      const args = ['diff', '--spec', RELEASES['2025-09'], '--program', busybox, 'sha256sum'];
      // The C library's start takes thousands of instructions for each variable of the environment.
      const { status, stdout } = asl([...args, '--runner-prefix', 'env -i qemu-aarch64 -cpu max'], {
        input: 'abc',
      });
      expect([status, stdout]).toEqual([
        0,
        expect.stringContaining(createHash('sha256').update('abc').digest('hex')),
      ]);
    });
  });
});
