/** `asl step` on compiled code, Linux programs and the board. */
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { terminal, tmux } from '../step/terminal.js';
import { findTool } from '../step/tools.js';
import { ASL, folderWith, ROOT } from '../support/cli.js';
import { tokensOf } from '../support/manual.js';
import { AARCH32_RELEASES, describeShared, RELEASES, shared } from '../support/shared.js';
import { REGISTERS } from '../support/system.js';

const [gcc, gcc32] = ['aarch64-linux-gnu-gcc', 'arm-linux-gnueabihf-gcc'].map((name) => findTool(name));
const A64 = ['--spec', RELEASES['2025-09']];

/** What each command showed, the program's own output included. */
function session(args, commands) {
  const env = { ...process.env, NO_COLOR: '1', COLUMNS: '200' };
  const { stdout } = spawnSync(process.execPath, [ASL, 'step', ...args], {
    input: commands.join('\n'),
    encoding: 'utf8',
    env,
  });
  const answers = stdout.split(/^\(asl\) .*\n/m).slice(1);
  expect(answers).toHaveLength(commands.length);
  return answers;
}

const PROGRAM = `#include <stdio.h>
#include <unistd.h>
int early; char line[16]; volatile int busy;
__attribute__((noinline)) int depth(int n) { if (n == 0) return 0; int below = depth(n - 1); busy = n; return below + 1; }
__attribute__((noinline)) void spin(void) { for (int i = 0; i < 300000; i++) busy = i; }
int main(void) {
  early = 7;
  read(0, line, 15);
  write(1, line, 6);
  spin();
  int result = depth(3);
  write(1, "bye\\n", 4);
  return result;
}`;

describeShared('debugging', () => {
  test.skipIf(!tmux || !gcc)(
    "the manual's session finds, going backwards, the store that corrupted a value",
    async () => {
      const folder = folderWith();
      execFileSync(gcc, ['-O1', '-c', join(ROOT, 'examples/corrupt.c'), '-o', join(folder, 'corrupt.o')]);
      const { content } = tokensOf('docs/debugging.md').find(({ info }) => info === 'text');
      const commands = [...content.matchAll(/^\(asl\) (.*)/gm)].map(([, command]) => command);
      const { screen, shows, type } = terminal(
        [join(folder, 'corrupt.o'), '--call', 'audit', '--set', 'x0=4', ...A64],
        folder,
        [],
      );
      await shows(/<audit>[^]*\(asl\)$/);
      // The fifth round stores 7 * 4 just past the four elements.
      const expected = [
        /The code has returned[^]*x0 = 0x1c /,
        /ldr w0, [^]*loaded 0x0000001c from/,
        /Watchpoint 1 on/,
        /stored 0x0000001c at[^]*=> 0x\w+ <record\+0x\w+> {2}str w[^]*=> +\d+ +Mem\{/,
        /=> 0x\w+ <record\+0x\w+> {2}str w/,
        / 0 7 14 21\n\w+ {2}100/,
      ];
      expect(commands).toHaveLength(expected.length);
      for (const [i, command] of commands.entries()) {
        const answer = () => screen().slice(screen().lastIndexOf(`(asl) ${command}\n`));
        await type([command, 'Enter'], /\(asl\)$/);
        await expect
          .poll(answer, { timeout: 120_000 })
          .toMatch(new RegExp(`${expected[i].source}[^]*\\(asl\\)$`));
      }
    },
  );

  describe.each([
    ['AArch64', gcc, A64, 'x0'],
    ['AArch32', gcc32, AARCH32_RELEASES['2025-03'].flatMap((path) => ['--spec', path]), 'r0'],
  ])('a Linux program for %s', (_, compiler, specs, first) => {
    test.skipIf(!compiler)('goes back and forth with no input read or output written twice', () => {
      const folder = folderWith({ 'program.c': PROGRAM, input: 'hello\nworld, and more\n' });
      const program = join(folder, 'program');
      execFileSync(compiler, ['-w', '-O1', '-static', `${program}.c`, '-o', program]);
      const steps = [
        ['watch line', /^Watchpoint 1/],
        ['continue', /^Watchpoint 1, line, changed by the system/],
        ['delete', /^Deleted/],
        [`tbreak depth if $${first} == 2`, /^Temporary/],
        ['continue', /^hello\nBreakpoint 2, 0x\w+ <depth>/],
        ['why early', /<main\+0x\w+> {2}str [^]*= 0x00000007/],
        ['why busy', /<spin\+0x\w+> {2}str [^]*= 0x000493df/],
        ['tbreak bl', /^Temporary/],
        ['continue', /bl 0x\w+ <depth>/],
        ['nexti', /<depth\+/],
        ['print/d busy', /= 1\n/],
        ['reverse-nexti', /bl 0x\w+ <depth>/],
        [`print/d $${first}`, /= 1\n/],
        ['continue', /^bye\nThe program exited with status 3\.\n$/],
        ['reverse-continue', /\(instruction 0\)\n$/],
        ['continue', /^The program exited with status 3\.\n$/],
        ['x/s &line', /"hello\\nworld, an"/],
      ];
      const answers = session(
        [...specs, '--stdin', join(folder, 'input'), program],
        steps.map(([command]) => command),
      );
      steps.forEach(([command, pattern], i) => expect(answers[i], command).toMatch(pattern));
    });
  });

  test('on the board, why gives the test in the table walk that failed', () => {
    const args = [...A64, '--spec', REGISTERS, '--machine', 'system', shared('bare-metal', 'stage1.elf')];
    const [, stop, why, , inWalk, ttbr] = session(args, [
      'catch fault if $far_el1 == 0xffffff3fc200011d',
      'continue',
      'why',
      'break AArch64_S1Walk',
      'reverse-continue',
      'why ttbr0_el1',
    ]);
    // QEMU's record of this trial has l3=20000042000307, whose access flag is clear, and iss=b.
    expect(stop).toMatch(/ldrb w0, \[x0, #5\][^]*DFSC +0xb/);
    expect(why).toMatch(
      /decided in AArch64_S1Walk[^]*descriptor\[10\] == '0'[^]*loaded 0x0020000042000307 from/,
    );
    expect(inWalk).toMatch(/^Breakpoint 2, AArch64_S1Walk\n=> 0x\w+ +ldrb/);
    expect(ttbr).toMatch(/msr ttbr0_el1, x\d+/);
  });

  test('floats show their numbers, and reals their decimals', () => {
    const args = [...A64, '0x1e222820', '--set', 'z1.s=1.5', '--set', 'z2.s=0.1'];
    const [op2, value] = session(args, [
      'break FPRound',
      'continue',
      'up',
      'print op2',
      'print result_value',
    ]).slice(3);
    expect(op2).toBe('op2 = 0x3dcccccd (0.1)\n');
    expect(value).toBe('result_value = 1.6000000014901161193...\n');
    expect(session(args, ['continue'])[0]).toMatch(/fpsr = 0x10 \[IXC\][^]*z0.s\[0\] = 0x3fcccccd \(1.6\)/);
  });
});
