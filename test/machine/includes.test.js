import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { text } from '../support/asl.js';
import { folderWith } from '../support/cli.js';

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
