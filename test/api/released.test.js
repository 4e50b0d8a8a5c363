/** A program written for a release keeps working. `released/` describes 0.1.0, and is never edited to make this pass. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import * as library from '../../src/index.js';
import { commandSurface } from './surface.js';

const released = JSON.parse(readFileSync(new URL('released/surface.json', import.meta.url), 'utf8'));
const commands = commandSurface(createProgram());

test.each(Object.entries(released.commands))('%s takes all that it took', (name, { least, most, flags }) => {
  expect(commands[name].flags).toEqual(expect.arrayContaining(flags));
  expect(commands[name].least).toBeLessThanOrEqual(least);
  expect(commands[name].most).toBeGreaterThanOrEqual(most);
});

test.each(Object.entries(released.values))('%s is exported, with its methods', (name, methods) => {
  expect(library[name]).toBeTypeOf('function');
  expect(methods.filter((method) => !(method in library[name].prototype))).toEqual([]);
});
