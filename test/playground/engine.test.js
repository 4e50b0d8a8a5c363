/** The playground's worker, without a browser. Opcodes are from LLVM, and results are worked by hand. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLOAT_FORMATS, floatText } from '../../src/cases/floats/numbers.js';
import { answer } from '../../src/playground/engine/answer.js';
import { changed } from '../../src/playground/engine/change.js';
import { laneBits } from '../../src/playground/engine/lane-text.js';
import { opcodeOf, search } from '../../src/playground/engine/search.js';
import { fragmentOf, placeIn } from '../../src/playground/page/link.js';
import { loadSpec } from '../../src/spec/load.js';

const spec = await loadSpec();
const ask = (opcode, more) => ({ isa: 'a64', opcode, given: {}, base: 'auto', depth: 0, edits: {}, ...more });
const table = (rows) =>
  rows.map(({ label, cells }) => `${label}: ${cells.map(({ text }) => text).join(' ')}`);
/** add x0, x1, x2 */
const ADD = 0x8b020020;
/** ld1b {z0.b, z8.b}, pn8/z, [x0] */
const LOAD = 0xa1400000;

test('inputs that are not given get example values, and the answer holds them all', () => {
  const { inputs, results, state } = answer(spec, ask(ADD, { given: { x2: '0x0' } }));
  expect([table(inputs), table(results), state]).toEqual([
    ['x1: 42', 'x2: 0'],
    ['x0: 42'],
    { x1: '0x2a', x2: '0x0' },
  ]);
});

test('a mode that the instruction needs is switched on, unless the user has switched it off', () => {
  expect(answer(spec, ask(LOAD)).modes).toEqual({ length: 128, sm: true, za: false });
  expect(answer(spec, ask(LOAD, { given: { sm: 0 } })).verdicts[0][0]).toMatch(/^trap.*streaming/i);
});

test('a counter and a byte of memory can be changed', () => {
  let given = changed(spec, ask(LOAD), 'pn8.b', '2');
  given = changed(spec, ask(LOAD, { given }), 'mem[0x1001]', '10');
  expect(table(answer(spec, ask(LOAD, { given })).results)[0]).toBe(`z0.b: 01 10${' 00'.repeat(14)}`);
  expect(() => changed(spec, ask(LOAD), 'mem[0x1001]', '100')).toThrow('does not fit');
});

test('an edit changes the result, and what it replaced is kept beside it', () => {
  const { key, original } = answer(spec, ask(ADD)).editables.at(-1);
  const run = (text) => answer(spec, ask(ADD, { edits: { [key]: text } }));
  const edited = run(`${original}\nX[0, 64] = X[0, 64] + 1;`);
  expect(edited.results[0].cells[0]).toMatchObject({ text: '50', unedited: '49' });
  expect(edited.editables.at(-1).original).toBe(original);
  expect(run(`${original}\nX[0, 64] = ;`).verdicts).toEqual([
    [expect.stringContaining('syntax error'), 'error'],
  ]);
  expect(table(answer(spec, ask(ADD)).results)).toEqual(['x0: 49']);
});

describe('the search', () => {
  test('finds by mnemonic and by opcode', () => {
    expect(search(spec, 'movz', 'a64').map(({ what }) => what)).toEqual([
      'MOVZ_32_movewide',
      'MOVZ_64_movewide',
    ]);
    expect(search(spec, '8b020020', 'a64')[0].heading).toBe('add x0, x1, x2');
  });

  test.each([
    ['ADD x3, sp, #0x10', 0x910043e3],
    ['add w1,w2,w3, lsl #4', 0x0b031041],
    ['st1b {z0.b, z8.b}, pn8, [x0, x1]', 0xa1210000],
    ['stnt1h {z2.h, z3.h}, pn8, [x0, x1, lsl #1]', 0xa0212003],
    ['b.ne 0x10', 0x54000081],
    ['stnt1b {z1.b, z9.b}, pn9, [x2, #-2, mul vl]', 0xa16f0449],
  ])('assembles %s', (text, opcode) => expect(opcodeOf(spec, text)).toBe(opcode));

  test('refuses what no opcode spells', () =>
    expect(() => opcodeOf(spec, 'add x0, x1, #4097')).toThrow('no opcode'));
});

test.each(['e4m3', 'e5m2', 'bfloat', 'half', 'single'])('a lane of %s reads back as it is shown', (name) => {
  const format = FLOAT_FORMATS[name];
  const property = fc.property(fc.bigInt(0n, 2n ** BigInt(format.width) - 1n), (bits) => {
    const text = floatText(bits, format);
    const read = laneBits(text, format.width, format);
    expect(text.includes('NaN') ? floatText(read, format) : read).toBe(text.includes('NaN') ? text : bits);
  });
  fc.assert(property, { seed: 16 });
});

describe('a link', () => {
  test('of version 1 opens', () => {
    expect(placeIn('#v=1&opcode=0xa1400000&step=3&sm=1&za%5B2%5D=0x5&mem:0x10=0102')).toEqual({
      ...{ isa: 'a64', opcode: LOAD, depth: 0, step: 3 },
      given: { sm: '1', 'za[2]': '0x5', mem: { '0x10': '0102' } },
    });
    expect(() => placeIn('#v=2&opcode=0x1')).toThrow('later version');
  });

  test('gives back whatever it was made from', () => {
    const given = fc.dictionary(
      fc.string().map((key) => `x${key}`),
      fc.string(),
      { noNullPrototype: true },
    );
    const places = fc.record(
      {
        isa: fc.constantFrom('a64', 't32'),
        opcode: fc.nat(0xffffffff),
        given,
        depth: fc.nat(9),
        step: fc.nat(),
      },
      { noNullPrototype: true },
    );
    fc.assert(
      fc.property(places, (place) => void expect(placeIn(fragmentOf(place))).toEqual(place)),
      { seed: 16 },
    );
  });
});
