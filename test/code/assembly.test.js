import { existsSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { findAssemblers } from '../../src/host/assembler.js';
import { imageOfText, resolveTargets } from '../../src/code/arguments.js';
import { instructionsOf } from '../../src/code/image.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';

const spec = await loadSpec();
const installed = findAssemblers();
if (installed.length === 0) console.warn('Skipped, as no assembler is installed: assembly text');
afterEach(() => vi.unstubAllEnvs());

describe.each(installed.map((path) => [basename(path), path]))('%s', (_, path) => {
  const words = (text) =>
    [...instructionsOf(imageOfText(spec, '<assembly>', text, { base: 0n, assemblers: [path] }))].map(
      ([, opcode]) => opcode,
    );

  test('assembles labels, branches, comments and SVE', () => {
    const text =
      '.text\ntop: subs x0, x0, #1 // one less; not two\n b.ne top; /* on */ ptrue p0.b; .inst 0x12345678\nend:';
    expect(words(text)).toEqual([0xf1000400, 0x54ffffe1, 0x2518e3e0, 0x12345678]);
  });

  test.each([
    ['nop; add x0, x1, q2', /<assembly>:1:(6|18): .* cannot assemble this/],
    ['here: nop; b nowhere', /<assembly>:1:12: .*label that is not defined/],
  ])('says where %s is wrong', (text, message) => {
    expect(() => words(text)).toThrow(expect.toSatisfy((error) => message.test(error.summary())));
  });
});

describe.skipIf(installed.length === 0)('instructions as people give them', () => {
  test.each([
    [
      ['back: nop', '0xd503201f', 'MOVZ_64_movewide', 'b back'],
      [0xd503201f, 0xd503201f, 0xd2800000, 0x17fffffd],
    ],
    [['add', 'x0,', 'x1,', 'x2'], [0x8b020020]],
    [['ADD\u00a0X0, X1, X2'], [0x8b020020]],
    [['ret'], [0xd65f03c0]],
  ])('%j', (texts, opcodes) => expect(resolveTargets(spec, texts)).toEqual(opcodes));
});

test.each([
  ['.include "x"', 'may read no file'],
  ['a: .incbin "x"', 'may read no file'],
  ['nop; .INCBIN "x"', 'may read no file'],
  ['nop\r.include "x"', 'may read no file'],
  ['/**/.include "x"', 'may read no file'],
  ['.ascii "a\\\\"; .incbin "x"', 'may read no file'],
  ['.byte \'"\'; .incbin "x"', 'may read no file'],
  ['.incbin"x"', 'is not an instruction'],
  ['.macro m a, b; .inc\\a \\b; .endm', 'is not an instruction'],
  ['.macro m a; \\a; .endm', 'is not an instruction'],
  ['.macro .ascii a; nop; .endm', 'is not supported'],
  ['.altmacro', 'is not supported'],
  ['#include "x"', 'C preprocessor'],
  ['.space 1 << 40', 'too many bytes'],
  ['.equ n, 100000; .rept n; .rept n; nop; .endr; .endr', 'too many bytes'],
])('%j never reaches the assembler', (text, message) =>
  expect(() => imageOfText(spec, 'x.s', text, { base: 0n, assemblers: [] })).toThrow(message),
);

describe.skipIf(process.platform === 'win32')('finding an assembler', () => {
  function onPath(...names) {
    const folder = folderWith({ 'llvm-mc-99': 'not executable' });
    for (const name of names)
      writeFileSync(join(folder, name), '#!/bin/sh\necho out of order >&2\nexit 1\n', { mode: 0o755 });
    vi.stubEnv('PATH', ['.', join(folder, 'absent'), folder].join(delimiter));
    return folder;
  }

  test('takes the newest llvm-mc first, and GNU as last', () => {
    onPath(
      'aarch64-none-elf-as',
      'llvm-mc',
      'llvm-mc-9',
      'llvm-mc-22',
      'llvm-mc-19',
      'llvm-mca',
      'x86_64-linux-gnu-as',
    );
    expect(findAssemblers().map((path) => basename(path))).toEqual([
      'llvm-mc-22',
      'llvm-mc-19',
      'llvm-mc-9',
      'llvm-mc',
      'aarch64-none-elf-as',
    ]);
  });

  test('reports one that fails, and gives no text to a shell', () => {
    const marker = join(onPath('llvm-mc'), 'marker').replaceAll('\\', '/');
    expect(() => resolveTargets(spec, [`nop > ${marker}`])).toThrow(
      'llvm-mc cannot assemble this: out of order',
    );
    expect(existsSync(marker)).toBe(false);
  });

  test('says what to install if there is none, and names still work', () => {
    onPath();
    expect(() => resolveTargets(spec, ['add x0, x1, x2'])).toThrow(
      expect.toSatisfy(({ details }) => /llvm-19.*binutils/.test(details.advice)),
    );
    expect(resolveTargets(spec, ['nop'])).toEqual([0xd503201f]);
  });
});
