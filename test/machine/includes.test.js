import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { text } from '../support/asl.js';
import { asl, folderWith } from '../support/cli.js';

async function oracleWith(library) {
  return new Oracle(await loadSpec(), { include: [join(folderWith({ 'mine.asl': library }), 'mine.asl')] });
}

test('what cannot be resolved matters only in the arm that runs', async () => {
  const oracle = await oracleWith(text`
    boolean Enabled(integer level)
        if level == 0 then
            enabled = TRUE;
        else
            enabled = SomeRegister.EN == '1';
        return enabled;
  `);
  expect(oracle.evaluate('Enabled(0)')).toBe('TRUE');
  expect(() => oracle.evaluate('Enabled(1)')).toThrow("the name 'SomeRegister' is not defined");
});

test('an included file that defines one thing twice is refused', async () => {
  const oracle = await oracleWith('integer Two()\n    return 2;\n\ninteger Two()\n    return 3;\n');
  expect(() => oracle.evaluate('Two()')).toThrow("'Two' is already defined");
});

test('a global lasts from one instruction to the next, and each case starts afresh', async () => {
  const oracle = await oracleWith(text`
    integer sums = 0;

    (bits(N), bits(4)) AddWithCarry(bits(N) x, bits(N) y, bit carry)
        sums = sums + 1;
        return (sums<N-1:0>, '0000');
  `);
  const add = '0x91000400';
  expect(oracle.runCode([add, add, add]).changed.x0).toBe('0x3');
  const cases = [1, 2].map((id) => JSON.stringify({ id, opcode: add, state: {} }));
  expect([...oracle.batch(cases)].map(({ changed }) => changed.x0)).toEqual(['0x1', '0x1']);
});

test('a definition that replaces nothing and is never used gets a note', async () => {
  const oracle = await oracleWith(text`
    (bits(N), bits(4)) AddWithCary(bits(N) x, bits(N) y, bit carry_in)
        return (Helper(x), '0000');

    bits(N) Helper(bits(N) x)
        return x; // Spare() is not called here.

    (bits(N), bits(4)) AddWithCarry(bits(N) x, bits(N) y)
        return (x, '0000');

    integer Spare()
        return Spare();

    CheckSPAlignment()
        return;
  `);
  expect(oracle.notes.map((note) => note.replace(/^.*mine.asl:/, ''))).toEqual([
    "1: 'AddWithCary' replaces nothing and is never used; a similar name is 'AddWithCarry'",
    "7: 'AddWithCarry' replaces nothing and is never used; it takes 2 arguments, and the one that is loaded takes 3",
    "10: 'Spare' replaces nothing and is never used",
  ]);
});

test('the command line gives that note, unless its own text is the caller', () => {
  const include = ['--include', join(folderWith({ 'a.asl': 'integer Two()\n    return 2;\n' }), 'a.asl')];
  expect(asl(['run', '0xd503201f', ...include]).stderr).toContain("'Two' replaces nothing");
  expect(asl(['eval', 'Two()', ...include])).toMatchObject({ stdout: '2\n', stderr: '' });
});

test.each([
  ['{N}(x: bits(N), y: bits(N), c: boolean) => (bits(N), bits(4))', 'it takes (bits, bits, boolean)'],
  ['(x: bits(32), y: bits(32), c: bit) => (bits(32), bits(4))', 'it has no parameter'],
])('so does AddWithCarry%s, which no call reaches', async (signature, why) => {
  const { notes } = await oracleWith(`func AddWithCarry${signature} begin return (x, '0000'); end;`);
  expect(notes).toEqual([expect.stringContaining(`replaces nothing; ${why}`)]);
});
