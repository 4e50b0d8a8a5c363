import { expect, test } from 'vitest';
import { factsOf } from '../../src/machine/facts.js';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { bareMachine } from '../support/asl.js';

const TRAITS = ['accessesMemory', 'readsFlags', 'counters', 'scalable', 'floats'];
const traitsOf = (facts) => TRAITS.filter((trait) => facts[trait]);

test("the facts of the default spec's instructions", async () => {
  const machine = new Machine(await loadSpec());
  const of = (opcode) => traitsOf(factsOf(machine, machine.spec.table.candidates(opcode)[0]));
  expect(of(0xa1600008)).toEqual(['accessesMemory', 'counters', 'scalable']); // STNT1B
  expect(of(0x54000001)).toEqual(['readsFlags']); // B.NE
  expect(of(0xf1000400)).toEqual([]); // SUBS writes the flags, and does not read them.
});

test.each([
  ['// VL, FPCR and Mem[a] are only spoken of.\nX[0, 64] = Zeros(64);', []],
  ['X[0, 64] = ZeroExtend(PSTATE.<N, Z> : FPCR.DN, 64);', ['readsFlags', 'floats']],
])('the facts come from what the text does: %j', (text, traits) => {
  const page = { operation: [{ file: 'page', text, dialect: 'asl0' }] };
  expect(traitsOf(factsOf(bareMachine(), { page, encoding: { decode: [] } }))).toEqual(traits);
});
