import { expect, test } from 'vitest';
import { createParser } from '../../src/host/node-parser.js';

const parser = createParser(undefined, false);
const asl0 = (text) => ({ file: 'a.asl', text, dialect: 'asl0' });
const asl1 = (text) => ({ file: 'a.asl', text, dialect: 'asl1' });

test.each([
  ['constant integer n = size as {8, 16};', { value: { kind: 'cast', type: { constraints: [{}, {}] } } }],
  ['n = 8 << size as integer{8..64};', { value: { kind: 'cast', value: { operator: 'signedShl' } } }],
  ['as = as + 1;', { target: { name: 'as' } }],
  ['(c, <a,b>) = F();', { target: { items: [{ name: 'c' }, { kind: 'joined', items: [{}, {}] }] } }],
  ['repeat\n    n = n + 1;\nwhile n != 3;', { kind: 'repeat', test: { operator: 'not' } }],
  ['enumeration Op {Op_A, Op_B};', { declares: { name: 'Op', type: { labels: ['Op_A', 'Op_B'] } } }],
])('ASL0 reads %j', (text, tree) => expect(parser.statements(asl0(text))).toMatchObject([tree]));

test.each([
  ['pure func F() => integer;', [{ qualifier: 'pure', body: undefined }]],
  ['accessor A() <=> v: bit;', [{ role: 'getter' }, { role: 'setter', body: undefined }]],
  ['config c: integer{} = 1;', [{ keyword: 'config', type: { pending: true } }]],
  ['type E of exception {-};', [{ type: { keyword: 'exception' } }]],
])('ASL1 reads %j', (text, trees) => expect(parser.declarations(asl1(text))).toMatchObject(trees));

const shapeOf = (declarations) =>
  declarations.map(({ kind, name, body }) => `${kind} ${name}${body ? body.length : ''}`);

test.each([
  [asl1('var x = 1;\nx = 2;\nprintln x;'), ['function main3']],
  [
    asl1('var x = 1;\nfunc F() begin x = 2; end;\nF();\nlet y = x;'),
    ['function F1', 'global x', 'function main2'],
  ],
  [
    asl0('enumeration E {A};\ninteger F(integer n)\n    return n;\nprint(F(1));'),
    ['type E', 'function F1', 'function main1'],
  ],
  [asl0('Reset()\n    return;\nReset();'), ['function Reset1', 'function main1']],
  [asl1('let x = 1;'), ['global x']],
])('bare statements become main in %j', (source, shape) =>
  expect(shapeOf(parser.program(source))).toEqual(shape),
);

test.each([
  ['println 1;\nprintln 2 +;', "expected an expression, found ';'"],
  ['func main() begin pass; end;\nprintln 1;', "found 'println'"],
])('a fault in %j is reported where it is', (text, message) =>
  expect(() => parser.program(asl1(text))).toThrow(message),
);

test('older ASL1 is read only when it is asked for', () => {
  const source = asl1(
    'func F(x: bits(N)) => bit\nbegin\n  if N > 0 then return UNKNOWN: bit; end\nend\nvar y: bit;',
  );
  expect(shapeOf(parser.program({ ...source, older: true }))).toEqual(['function F1', 'global y']);
  expect(() => parser.program(source)).toThrow("expected ';'");
});
