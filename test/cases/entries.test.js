import fc from 'fast-check';
import { expect, test } from 'vitest';
import { entriesOf } from '../../src/cases/entries.js';
import { asl } from '../support/cli.js';

const read = (text) =>
  entriesOf(text).map(({ number, text }) => [number, typeof text === 'string' ? text.trim() : text.message]);

test('objects come back as they were, however JSON lays them out', () => {
  const text = fc.string({ unit: fc.constantFrom(...'{}[],:"\\/# a\n') });
  const value = fc.oneof(text, fc.integer(), fc.array(fc.dictionary(text, text), { maxLength: 2 }));
  const objects = fc.array(fc.dictionary(text, value, { minKeys: 1 }), { minLength: 1 });
  const layouts = fc.constantFrom(
    (list) => JSON.stringify(list),
    (list) => JSON.stringify(list, null, 2),
    (list) => list.map((each) => JSON.stringify(each, null, '\t')).join('\r\n'),
    (list) => list.map((each) => JSON.stringify(each)).join('\n'),
    (list) => `// cases\n[\n${list.map((each) => `${JSON.stringify(each)},\n`).join('')}]`,
  );
  fc.assert(
    fc.property(objects, layouts, (list, layout) => {
      expect(entriesOf(layout(list)).map(({ text }) => JSON.parse(text))).toEqual(list);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['[\n {},\n {"a":\n', [3, 'the case that begins here is never closed']],
  ['[\n {},\n', [1, 'the array that begins here is never closed']],
  ['[\n {},\n 12]', [3, 'a case must be an object, but here is 12']],
])('what is wrong with %j has its line', (text, fault) => {
  expect(read(text)).toEqual([[2, '{ }'], fault]);
});

test.each(['{', '['])('a stray %s does not swallow the lines after it', (bracket) => {
  expect(read(`${bracket}\n{"id":1}\n{"id":\n{"id":2}`)).toHaveLength(4);
});

test('batch answers each case of an array, and places a bad one at its first line', () => {
  const cases = [{ id: 'add', opcode: '0x91000420', state: { x1: 41 } }, { id: 'bad' }];
  const { stdout } = asl(['batch'], { input: JSON.stringify(cases, null, 1) });
  expect(stdout.trim().split('\n').map(JSON.parse)).toMatchObject([
    { id: 'add', changed: { x0: '0x2a' } },
    { id: 'bad', message: expect.stringMatching(/^line 9: opcode/) },
  ]);
});
