/** Arithmetic on words, in every mixture of constants and unknowns, against BigInt. */
import { expect, test } from 'vitest';
import { emit } from '../../src/jit/emit.js';
import * as limbs from '../../src/jit/narrow/limbs.js';
import { Words } from '../../src/jit/narrow/words.js';
import { Builder } from '../../src/jit/residual/builder.js';
import { WORD } from '../../src/jit/residual/term.js';

const EDGES = [0, 1, 2, -1, -2, 0x7fffffff, -0x80000000, 0x10000, 0xffff, 0x12345679];
const COUNT = 3;

let seed = 1;
const below = (count) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % count;
const valueOf = (words) =>
  BigInt.asIntN(
    32 * COUNT,
    words.reduceRight((sum, word) => (sum << 32n) | BigInt(word >>> 0), 0n),
  );

/** The operands' words are each a constant, an unknown, or an unknown of which some bits are known to be zero. */
function compute(operation, given) {
  const code = new Builder();
  const maker = new Words(code);
  const words = new Int32Array(32);
  const operands = given.map((word, i) => {
    words[i] = word;
    const unknown = code.read('readWord', [i], WORD);
    return [word, unknown, maker.and(unknown, word | EDGES[below(EDGES.length)])][below(3)];
  });
  const result = operation(
    maker,
    operands.slice(0, COUNT),
    operands.slice(COUNT, 2 * COUNT),
    operands[2 * COUNT],
  );
  result.forEach((word, i) => code.effect('writeWord', [16 + i, word], WORD));
  emit([{ steps: code.at.steps, argumentCount: 0 }], { words }).run();
  return valueOf([...words.subarray(16, 16 + COUNT)]);
}

const asNumber = (test) => (words, a, b) => [words.select(test(words, a, b), 1, 0)];

test.each([
  ['add', (words, a, b) => limbs.add(words, a, b), (a, b) => a + b],
  ['subtract', limbs.subtract, (a, b) => a - b],
  ['multiply', limbs.multiply, (a, b) => a * b],
  ['less', asNumber(limbs.less), (a, b) => BigInt(a < b)],
  ['equal', asNumber(limbs.equal), (a, b) => BigInt(a === b)],
  ['shift left', (words, a, _, by) => limbs.shift(words, 'shl', a, by, 200), (a, _, by) => a << by],
  [
    'shift right',
    (words, a, _, by) => limbs.shift(words, 'shr', a, by, 200, limbs.signOf(words, a)),
    (a, _, by) => a >> by,
  ],
])('%s', (_, operation, expected) => {
  for (let round = 0; round < 300; round++) {
    const given = [
      ...Array.from({ length: 2 * COUNT }, () => EDGES[below(EDGES.length)]),
      below(4) ? below(200) : 32 * below(5),
    ];
    const wanted = expected(
      valueOf(given.slice(0, COUNT)),
      valueOf(given.slice(COUNT, 2 * COUNT)),
      BigInt(given[2 * COUNT]),
    );
    expect(compute(operation, given), String(given)).toBe(BigInt.asIntN(32 * COUNT, wanted));
  }
});
