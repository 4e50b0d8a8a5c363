import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Memory } from '../../src/runtime/memory.js';

const wrap = (address) => BigInt.asUintN(64, address);
const nearEdge = fc
  .tuple(fc.constantFrom(0n, 0x1000n, 1n << 63n), fc.bigInt(-20n, 20n))
  .map(([edge, offset]) => wrap(edge + offset));
const store = fc.tuple(nearEdge, fc.constantFrom(1, 2, 4, 8, 16, 32), fc.bigInt(0n, 2n ** 256n - 1n));

function apply(memory, model, [address, size, wide]) {
  const value = BigInt.asUintN(8 * size, wide);
  memory.write(address, size, size > 4 ? value : Number(value));
  for (let i = 0n; i < size; i++) model.set(wrap(address + i), (value >> (8n * i)) & 0xffn);
}

function modelRead(model, address, size) {
  let value = 0n;
  for (let i = 0n; i < size; i++) value |= (model.get(wrap(address + i)) ?? 0n) << (8n * i);
  return size > 4 ? value : Number(value);
}

test('memory is little-endian and wraps, and a clone is independent and knows what changed', () => {
  const property = fc.property(fc.array(store), fc.array(store), fc.array(store), (common, later, others) => {
    const [original, model] = [new Memory(), new Map()];
    for (const each of common) apply(original, model, each);
    const [clone, cloneModel] = [original.clone(), new Map(model)];
    for (const each of later) apply(clone, cloneModel, each);
    for (const each of others) apply(original, model, each);
    for (const [address, size] of [...common, ...later, ...others]) {
      expect(original.read(address, size)).toBe(modelRead(model, address, size));
      expect(clone.read(address, size)).toBe(modelRead(cloneModel, address, size));
    }
    const changed = clone
      .changesFrom(original)
      .flatMap(({ address, bytes }) => [...bytes].map((_, i) => address + BigInt(i)));
    const expected = [...model.keys(), ...cloneModel.keys()].filter(
      (at) => (model.get(at) ?? 0n) !== (cloneModel.get(at) ?? 0n),
    );
    expect(new Set(changed)).toEqual(new Set(expected));
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});
