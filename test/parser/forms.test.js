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
