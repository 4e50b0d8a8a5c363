import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { narrowed } from '../../src/spec/bit-condition.js';
import { DecodeTable } from '../../src/spec/decode-table.js';
import { ANY_OPCODE, covers, fieldsOf, fieldValue, withField } from '../../src/spec/diagram.js';

const diagram = (mask, bits, more) => ({
  fixed: { mask, bits },
  shouldBe: ANY_OPCODE,
  excluded: [],
  fields: [],
  ...more,
});
const instruction = (name, drawn) => ({ page: {}, encoding: { name, diagram: drawn } });
const names = (table, opcode) => table.candidates(opcode).map(({ encoding }) => encoding.name);

describe('the decode table', () => {
  const wide = instruction('wide', diagram(0x80000000, 0x80000000, { excluded: [{ mask: 3, bits: 3 }] }));
  const narrow = instruction('narrow', diagram(0xff000000, 0x81000000));

  test('puts the most specific first, and honours what is excluded', () => {
    const table = new DecodeTable([[wide, instruction('undrawn'), narrow]]);
    expect([0x81000000, 0x81000003, 0xf0000000, 0].map((opcode) => names(table, opcode))).toEqual([
      ['narrow', 'wide'],
      ['narrow'],
      ['wide'],
      [],
    ]);
  });

  test('puts an earlier list before a later', () => {
    expect(names(new DecodeTable([[wide], [narrow]]), 0x81000000)).toEqual(['wide', 'narrow']);
  });
});

describe('conditions', () => {
  const open = diagram(0, 0, {
    fields: fieldsOf([
      { name: 'a', low: 2, width: 1 },
      { name: 'b', low: 0, width: 2 },
    ]),
  });

  test.each([
    ['a == 1 && b == 0x', [4, 5]],
    ['b != 11 && a == 0', [0, 1, 2]],
    ['b<1> == 1', [2, 3, 6, 7]],
    ['b IN {00, 11}', [0, 3, 4, 7]],
    ['!(a == 1 && b IN {0x, 10})', [0, 1, 2, 3, 7]],
  ])('%s', (condition, opcodes) => {
    expect([0, 1, 2, 3, 4, 5, 6, 7].filter((opcode) => covers(narrowed(open, condition), opcode))).toEqual(
      opcodes,
    );
  });

  test.each(['c == 1', 'b == 1', 'a == 1 || b == 00'])('%s is not understood', (condition) => {
    expect(narrowed(open, condition)).toBeUndefined();
  });
});

test('a field in pieces is read and written as one', () => {
  const [field] = fieldsOf([
    { name: 'k<0>', low: 31, width: 1 },
    { name: 'k<2:1>', low: 4, width: 2 },
  ]);
  expect(withField(0, field, 0b101)).toBe(0x80000020);
  const roundTrips = (opcode, value) => fieldValue(field, withField(opcode, field, value)) === value;
  fc.assert(fc.property(fc.nat(0xffffffff), fc.nat(7), roundTrips), { seed: 2 });
});
