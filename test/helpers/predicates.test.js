import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { VECTOR_LENGTHS } from '../../src/runtime/state.js';
import { bits, call, fromLanes, holds, range, unsigned } from '../support/helpers.js';

const elementBytes = fc.constantFrom(1, 2, 4, 8);

/** One element at a time, as the architecture describes it. */
function counterModel(counter, vl) {
  const k = [0, 1, 2, 3].find((position) => (counter >> position) & 1);
  if (k === undefined) return 0n;
  let count = 0;
  for (let position = Math.log2(vl) - 1; position > k; position--)
    count = 2 * count + ((counter >> position) & 1);
  const inverted = counter >= 0x8000;
  const elements = (4 * vl) / 8 / 2 ** k;
  return fromLanes(
    2 ** k,
    range(elements).map((e) => e < count !== inverted),
  );
}

const flagsOf = (truths) => fromLanes(1, [false, !truths.at(-1), !truths.includes(true), truths[0] ?? false]);

describe.each(VECTOR_LENGTHS)('at a vector length of %i', (vl) => {
  const expand = (counter, width = vl / 2) =>
    call('CounterToPredicate{width}(counter)', { width, counter: bits(16, counter) }, { vl });

  test('a counter stands for the predicate that the model gives', () => {
    holds(fc.noBias(fc.nat(0xffff)), fc.constantFrom(1, 2, 4), (counter, vectors) => {
      const width = (vectors * vl) / 8;
      expect(expand(counter, width)).toBe(BigInt.asUintN(width, counterModel(counter, vl)));
    });
  });

  test('so does each marker with the least and greatest counts, and each ignored bit', () => {
    const uppers = [0, vl - 16, vl / 2, ...range(11).map((i) => 16 << i)];
    for (const low of range(16))
      for (const counter of uppers.flatMap((upper) => [upper | low, 0x8000 | upper | low]))
        expect(expand(counter)).toBe(counterModel(counter, vl));
  });

  test('a run of elements is encoded as a counter for that run, with its flags', () => {
    holds(elementBytes, fc.nat(), fc.boolean(), (bytes, seed, fromEnd) => {
      const elements = vl / 2 / bytes;
      const active = seed % (elements + 1);
      const truths = range(elements).map((e) => (fromEnd ? e >= elements - active : e < active));
      const given = { esize: 8 * bytes, elements, active, fromEnd };
      const counter = call('EncodePredCount{16}(esize, elements, active, fromEnd)', given, { vl });
      expect(counterModel(Number(counter), vl)).toBe(fromLanes(bytes, truths));
      expect(call('PredCountTest(elements, active, fromEnd)', given)).toBe(flagsOf(truths));
    });
  });
});

test('a counter follows the streaming length in streaming mode', () => {
  const variables = { counter: bits(16, 0x81) };
  const lengths = { vl: 128, svl: 256 };
  expect(call('CounterToPredicate{64}(counter)', variables, lengths)).toBe(0n);
  expect(call('CounterToPredicate{64}(counter)', variables, { ...lengths, sm: 1 })).toBe(2n ** 64n - 1n);
});

test('none and all have one encoding each', () => {
  expect(call('EncodePredCount{16}(16, 32, 0, TRUE)')).toBe(0n);
  expect(call('EncodePredCount{16}(16, 32, 32, FALSE)')).toBe(0x8002n);
});

test('tests of a predicate look only at the lowest bit of each active element', () => {
  const sparse = fc.tuple(unsigned(16), unsigned(16)).map(([a, b]) => a & b);
  holds(sparse, unsigned(16), elementBytes, (mask, value, bytes) => {
    const isSet = (predicate, e) => ((predicate >> BigInt(e * bytes)) & 1n) === 1n;
    const active = range(16 / bytes).filter((e) => isSet(mask, e));
    const given = { mask: bits(16, mask), value: bits(16, value), esize: 8 * bytes };
    expect(call('PredTest(mask, value, esize)', given)).toBe(flagsOf(active.map((e) => isSet(value, e))));
    expect(call('LastActiveElement(mask, esize)', given)).toBe(BigInt(active.at(-1) ?? -1));
    expect(call('AnyActiveElement(mask, esize)', given)).toBe(active.length > 0);
  });
});

test('each pattern counts the 32 halfwords of a 512-bit vector', () => {
  const counts = range(32).map((code) =>
    Number(call('DecodePredCount(code, 16)', { code: bits(5, code) }, { vl: 512 })),
  );
  expect(counts).toEqual([32, 1, 2, 3, 4, 5, 6, 7, 8, 16, 32, ...Array(18).fill(0), 32, 30, 32]);
});
