import { expect, test } from 'vitest';
import { fuzz, fuzzTargets } from './targets.js';

const targets = await fuzzTargets();

test.each([
  ['asl0', 120],
  ['asl1', 120],
  ['pages', 120],
  ['cases', 600],
  ['older', 200],
  ['settings', 600],
])('%s: %i seeded mutations run or are refused cleanly', async (name, rounds) => {
  for (const seed of targets[name].seeds) expect(await targets[name].attempt(seed)).toBe('ran');
  const { endings, findings } = await fuzz(targets[name], 0, rounds);
  expect(findings).toEqual([]);
  // Mutations that all ran, or were all refused, would prove little.
  expect(endings.ran).toBeGreaterThan(0);
  expect(endings.ran).toBeLessThan(rounds);
});
