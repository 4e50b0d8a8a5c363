/** Bare-metal programs on the board. scripts/bare-metal.js runs the four recorded ones to their end. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { describeBoardEnding } from '../../src/board/report.js';
import { findTool } from '../step/tools.js';
import { compareProgram, openBoard, PROGRAMS } from '../support/bare-metal.js';
import { asl, folderWith } from '../support/cli.js';
import { describeShared } from '../support/shared.js';
import { A64, REGISTERS, systemSpec } from '../support/system.js';

const compiler = findTool('aarch64-linux-gnu-gcc');
const SAMPLE = 40;

/** The program ends with the status in X2. X9 is the UART. */
function build(body) {
  const source = `.global _start
_start: mov x9, #0x09000000
${body}
exit: adr x1, block
  str x2, [x1, #8]
  mov x0, #0x18
  hlt #0xf000
  .balign 8
block: .quad 0x20026, 0
`;
  const folder = folderWith({ 'program.s': source });
  const flags = ['-nostdlib', '-static', '-Wl,-Ttext=0x40100000,-n,--build-id=none'];
  execFileSync(compiler, [...flags, 'program.s', '-o', 'program'], { cwd: folder, stdio: 'pipe' });
  return join(folder, 'program');
}

const ECHO = `
1: ldr w0, [x9, #0x18]
  tbnz w0, #4, 1b
  ldr w0, [x9]
  eor w1, w0, #0x20
  str w1, [x9]
  add x2, x2, #1
  cmp w0, #'z'
  b.ne 1b`;

/** Maps the third GiB, reads through it, then unmaps it and reads again. The handler exits with the fault's status. */
const unmapping = (maintenance) => `
  adr x0, vectors
  msr vbar_el1, x0
  ldr x3, =0x41000000
  ldr x0, =0x40000401
  stp x0, x0, [x3, #8]
  msr ttbr0_el1, x3
  mov x0, #0xff
  msr mair_el1, x0
  mov x0, #25
  msr tcr_el1, x0
  mov x0, #5
  msr sctlr_el1, x0
  mov x4, #0x80000000
  ldr x0, [x4]
  str xzr, [x3, #16]
  ${maintenance}
  ldr x0, [x4]
  b exit
  .balign 2048
vectors: .skip 0x200
  mrs x2, esr_el1`;

describeShared('the board', () => {
  let spec;
  beforeAll(async () => void (spec = await systemSpec()));

  test.each(Object.keys(PROGRAMS))(`%s prints its first ${SAMPLE} lines`, (name) => {
    const { same, traced, unexplained } = compareProgram(spec, name, SAMPLE);
    expect(unexplained).toEqual([]);
    expect([same, ...traced.values()].reduce((a, b) => a + b)).toBe(SAMPLE);
  });

  describe.skipIf(!compiler)('with programs of its own', () => {
    const run = (body) => {
      const opened = openBoard(spec, build(body));
      return { ...opened, ending: opened.runUntil(() => false) };
    };

    test('reads standard input, writes standard output, and exits with the status', () => {
      const specs = ['--spec', A64, '--spec', REGISTERS];
      const { status, stdout } = asl(['emulate', ...specs, '--machine', 'system', build(ECHO)], {
        input: 'abz',
      });
      expect({ status, stdout }).toEqual({ status: 3, stdout: 'ABZ' });
    });

    test('goes back to a snapshot, and neither asks for input nor prints again', () => {
      const { board, console, runUntil } = openBoard(spec, build(ECHO), { record: true });
      const start = board.snapshot();
      console.input.push(...Buffer.from('xyz'));
      expect(runUntil(() => false)).toEqual({ kind: 'exit', status: 3 });
      board.restore(start);
      expect(runUntil(() => false)).toEqual({ kind: 'exit', status: 3 });
      expect(console.output).toBe('XYZ');
    });

    test("prints on semihosting's console, and counts instructions", () => {
      const { console, ending } = run(`
        adr x1, text; mov x0, #4; hlt #0xf000
        mrs x3, cntpct_el0; nop; nop; mrs x2, cntpct_el0
        sub x2, x2, x3
        b exit
        text: .asciz "hello\\n\\0"`);
      expect([console.output, ending.status]).toEqual(['hello\n', 3]);
    });

    test.each([
      ['keeps a translation until it is told', '', 0],
      ['drops it on TLBI', 'tlbi vmalle1', 5],
      ['drops it when the ASID changes', 'movk x3, #1, lsl #48; msr ttbr0_el1, x3', 5],
    ])('%s', (_, maintenance, status) =>
      expect(run(unmapping(maintenance)).ending).toEqual({ kind: 'exit', status }),
    );

    test('stops at an exception that has no handler, and gives the first syndrome', () => {
      const { board, ending } = run('mov x0, #0x20000000; ldr x0, [x0]');
      expect(describeBoardEnding(board, ending).join('\n')).toMatch(
        /reading 0x20000000: external abort[^]*0x40100008 <_start\+0x8>[^]*ESR_EL1 = 0x96000010[^]*vector at 0x200/,
      );
    });
  });
});
