/** Compiled code that mixes A32 and T32, in each form that `asl run` takes, against what qemu-arm computes. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { imageOfAssembly } from '../../src/code/text/assemble.js';
import { splitStatements, textSource } from '../../src/code/text/statements.js';
import { loadSpec, Oracle } from '../../src/index.js';
import { AARCH32_RELEASES, describeShared } from '../support/shared.js';

const PREFIX = 'arm-linux-gnueabihf-';
const hasTools = [`${PREFIX}gcc`, 'qemu-arm'].every((name) => !spawnSync(name, ['--version']).error);
if (!hasTools) console.warn('Skipped, as qemu-arm or its compiler is absent: compiled code of AArch32');

/** With no data outside its code, so that a listing of it is whole. */
const PURE = `
#define IN(set) __attribute__((noinline, target(set)))
IN("arm") int in_arm(int x) { return x < 5 ? x : x * 0x12345671 + (int)(x * 1.5f); }
IN("thumb") int in_thumb(int x) {
  switch (x & 7) {
    case 0: return x + 11;
    case 1: return x * x;
    case 2: return in_arm(x) + 1;
    case 3: return x >> 1;
    case 4: return x > 9 ? x - 0x13579bd : 3;
    default: return in_arm(x + 1);
  }
}
IN("arm") int tail(int x) { return in_thumb(x + 1); }
int sum(int n) { int s = 0; for (int i = 0; i < n; i++) s += tail(i) + (i > 3 ? i / 3 : -i); return s; }
`;
const WITH_DATA = `
int sum(int), counter = 7;
static const int table[] = {3, 1, 4, 1, 5, 9, 2, 6};
__thread int own = 5;
int total(int n) { return sum(n) * table[n & 7] + counter++ + own++; }
`;
const MAIN = `#include <stdio.h>
int sum(int), total(int);
int main(void) { printf("0x%x 0x%x", sum(20), total(20)); }`;

describeShared('compiled code of AArch32', () => {
  describe.skipIf(!hasTools)('by gcc', () => {
    let folder, oracle, expected;
    const tool = (name, ...args) => execFileSync(name, args, { cwd: folder, encoding: 'utf8' });
    const gcc = (...args) => tool(`${PREFIX}gcc`, '-O2', ...args);
    const file = (name) => readFileSync(join(folder, name));
    const called = (code, call) => {
      const { outcome, end, changed, message } = oracle.runCode(code, { call, state: { r0: 20 } });
      return outcome === 'ok' && end === 'return' ? changed.r0 : `${outcome} ${end ?? message}`;
    };

    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'asl-test-'));
      for (const [name, text] of Object.entries({ pure: PURE, data: WITH_DATA, main: MAIN }))
        writeFileSync(join(folder, `${name}.c`), text);
      gcc('-static', 'pure.c', 'data.c', 'main.c', '-o', 'static');
      gcc('-static', '-nostdlib', '-e', 'sum', 'pure.c', '-o', 'bare');
      const [sum, total] = tool('qemu-arm', 'static').split(' ');
      expected = { sum, total };
      oracle = new Oracle(await loadSpec(AARCH32_RELEASES['2025-03']));
    });
    afterAll(() => rmSync(folder, { recursive: true, force: true }));

    test.each([
      ['-mthumb', '-fPIE'],
      ['-marm', '-fno-pic'],
      ['-mthumb', '-fno-pic', '-ffunction-sections'],
      ['-marm', '-fPIC', '-ftls-model=initial-exec', '-O0'],
    ])('objects built with %s %s are linked', (...flags) => {
      gcc('-c', ...flags, 'pure.c', 'data.c');
      expect(called([file('data.o'), file('pure.o')], 'total')).toBe(expected.total);
    });

    test('an executable, a stripped library and a compiler’s assembly', () => {
      gcc('-shared', '-fPIC', '-s', 'pure.c', '-o', 'lib.so');
      gcc('-S', '-g', 'pure.c');
      expect(called(file('static'), 'total')).toBe(expected.total);
      expect(called(file('lib.so'), 'sum')).toBe(expected.sum);
      expect(called(file('pure.s'), 'sum')).toBe(expected.sum);
    });

    test.each([
      [`${PREFIX}objdump`, '-d'],
      [`${PREFIX}objdump`, '-d', '--no-show-raw-insn'],
      ['llvm-objdump-19', '-d'],
      ['llvm-objdump-19', '-d', '--no-show-raw-insn'],
    ])('a listing by %s %s %s', (name, ...flags) => {
      const listing = tool(name, ...flags, 'bare');
      expect(called(listing, 'sum')).toBe(expected.sum);
      expect(called(listing.replace(/.*file format.*/, ''), 'sum')).toBe(expected.sum);
    });

    test('GNU as gives the same bytes as the default assembler', () => {
      const statements = splitStatements(
        textSource('t', 'it eq; addeq r0, #1; 1: vadd.f16 q0, q1, q2; bl 1b; sdiv r0, r1, r2'),
      );
      const bytes = (assemblers) => [
        ...imageOfAssembly(statements, { isa: 't32', base: 2n, assemblers }).contents[0].bytes,
      ];
      expect(bytes([`${PREFIX}as`])).toEqual(bytes());
    });
  });
});
