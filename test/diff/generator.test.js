import { expect, test } from 'vitest';
import { diff } from '../../src/diff/public.js';
import { loadSpec } from '../../src/spec/load.js';
import { plantedModel } from './planted-multi-vector.js';

const spec = await loadSpec();
const encodings = ['ld1b_mzx_p_bi_2x8', 'stnt1h_mz_p_br_2'];

async function casesOf(options, traits = {}) {
  const cases = [];
  const run = (testCase) => (cases.push(testCase), plantedModel()(testCase));
  const report = await diff({ spec, encodings, model: { ...traits, run }, ...options });
  expect(report.passed).toBe(true);
  return cases;
}

test('a planted bug is shrunk to the least state that shows it', async () => {
  const model = plantedModel('register 31 read as zero instead of SP');
  const [found] = (await diff({ spec, encodings: encodings[1], count: 20, model })).mismatches;
  const [vector] = Object.keys(found.case.state).filter((key) => /^z\d/.test(key));
  const { vl, svl, za, ...rest } = found.case.state;
  expect({ vl, svl, za }).toEqual({ vl: 128, svl: 128, za: 0 });
  expect(Object.keys(rest).join()).toMatch(/^sm,sp,z\d+,p\d+$/);
  expect(rest[vector]).toMatch(/^0x[0-9a-f]{1,2}(00)*$/);
  expect(found.asl.text).toMatch(/^Mem\[/);
});

test('a larger count adds cases, and another seed changes them', async () => {
  const run = (options) => casesOf({ encodings: encodings[0], ...options });
  const few = await run({ count: 5 });
  expect((await run({ count: 9 })).slice(0, 5)).toEqual(few);
  expect(await run({ count: 5, seed: 2 })).not.toEqual(few);
});

test('every length is used in both modes', async () => {
  const cases = await casesOf({ encodings: encodings[1], count: 20 });
  expect(new Set(cases.map(({ state }) => `${state.sm} ${state.sm ? state.svl : state.vl}`)).size).toBe(10);
});

test('cases keep to the lengths and the memory that a model declares', async () => {
  const cases = await casesOf(
    { count: 30 },
    { vectorLengths: [256], memory: { start: 0x8000, size: 0x400 } },
  );
  expect(cases.length).toBeGreaterThan(55);
  expect(new Set(cases.flatMap(({ state }) => [state.vl, state.svl]))).toEqual(new Set([256]));
  const runs = cases.flatMap(({ state }) => Object.entries(state.mem ?? {}));
  expect(runs.length).toBeGreaterThan(30);
  expect(runs.filter(([at, bytes]) => Number(at) < 0x8000 || Number(at) + bytes.length / 2 > 0x8400)).toEqual(
    [],
  );
});

test('the spec is configured as the model declares', async () => {
  const options = { spec, encodings: encodings[0], count: 30 };
  const lax = plantedModel('SP alignment not checked');
  expect((await diff({ ...options, model: { run: lax, checkStackAlignment: false } })).passed).toBe(true);
  const run = () => ({ outcome: 'undefined' });
  expect((await diff({ ...options, model: { run, withoutFeatures: ['SME2'] } })).passed).toBe(true);
  expect((await diff({ ...options, model: { run, features: ['SME'] } })).passed).toBe(true);
  expect((await diff({ ...options, model: { run, features: ['SME2'] } })).passed).toBe(false);
  expect((await diff({ ...options, model: { run: plantedModel(), features: ['SME2'] } })).passed).toBe(true);
});
