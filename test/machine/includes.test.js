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
