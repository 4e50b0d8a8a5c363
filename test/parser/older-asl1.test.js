import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { folderWith } from '../support/cli.js';
import { OLDER_ASL1 } from '../fuzz/older-asl1.js';

async function faultsOf(text) {
  const { faults } = await check(join(folderWith({ 'old.asl': text }), 'old.asl'));
  return faults.map(({ line, message }) => `${line}: ${message}`);
}

test('getters, setters, arrays and concatenations are read as they were written', async () => {
  expect(await faultsOf(OLDER_ASL1)).toEqual([]);
});

test.each([
  ['Cell[1] = Mode;', 'Cell[1] = TRUE;', /^12: .*Cell/],
  ['[low, Mode[0]]', '[low, missing]', /^14: .*'missing' is not defined/],
])('a fault in it has its line: %s', async (sound, wrong, fault) => {
  expect(await faultsOf(OLDER_ASL1.replace(sound, wrong))).toEqual([expect.stringMatching(fault)]);
});
