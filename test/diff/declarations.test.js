import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stateFromJson } from '../../src/cases/state-json.js';
import { diff } from '../../src/diff/public.js';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { pageWith } from './pages.js';
import { twistedModel } from './twisted.js';

const ACCESS = 'CreateAccDescGPR(MemOp_LOAD, FALSE, FALSE, FALSE)';
const OPERATIONS = [
  `X[d, 64] = Mem[if n == 31 then SP[] else X[n, 64], 8, ${ACCESS}] EOR FPCR;`,
  `X[d, 64] = Mem[PC[] + 4 * (n - 16), 4, ${ACCESS}] : Zeros(32);`,
];

const traitsOf = fc.record(
  {
    features: fc.subarray(['FP16', 'AFP', 'SVE', 'SME2']),
    vectorLengths: fc.subarray([128, 256, 512], { minLength: 1 }),
    memory: fc.record({
      start: fc.constantFrom(0x4000, 0x1000_0000, 2 ** 40),
      size: fc.constantFrom(0x400, 0x1_0000),
    }),
    ignore: fc.subarray(['fpcr.DN', 'fpcr.RMode', 'alignment']),
  },
  { requiredKeys: [] },
);

/** What the manual promises, worked out apart from the code that keeps the promise. */
function breaches({ opcode, state }, { features, vectorLengths, memory, ignore = [] }, machine) {
  const has = (...names) => !features || names.some((name) => features.includes(name));
  const [pc, fpcr] = [state.pc, state.fpcr].map((value) => BigInt(value ?? 0));
  const { accesses, outcome } = machine.execute(stateFromJson(state), Number(opcode));
  const filled = Object.entries(state.mem ?? {}).map(([at, bytes]) => ({
    address: BigInt(at),
    size: bytes.length / 2,
  }));
  const [start, end] = memory ? [BigInt(memory.start), BigInt(memory.start + memory.size)] : [];
  const coversItself = accesses.some(({ address, size }) => address < pc + 4n && pc < address + BigInt(size));
  const allowedFpcr =
    0x500_0000n |
    (ignore.includes('fpcr.DN') ? 0n : 0x200_0000n) |
    (ignore.includes('fpcr.RMode') ? 0n : 0xc0_0000n) |
    (has('FP16', 'SVE', 'SME2') ? 0x8_0000n : 0n) |
    (has('AFP') ? 7n : 0n) |
    (has() ? 0x2000n : 0n);
  const broken = {
    length: vectorLengths && ![state.vl, state.svl].every((length) => vectorLengths.includes(length)),
    mode: !has('SME2') && (state.sm || state.za),
    predicate: !has('SVE', 'SME2') && Object.keys(state).some((key) => /^(p\d|ffr)/.test(key)),
    fpcr: fpcr & ~allowedFpcr,
    fpmr: state.fpmr,
    pc: pc % 4n || (memory ? pc < end || pc >= end + 0x1_0000n : pc >> 47n),
    memory:
      memory &&
      [...accesses, ...filled].some(({ address, size }) => address < start || address + BigInt(size) > end),
    literal: coversItself && stateFromJson(state).memory.read(pc, 4) !== Number(opcode),
    alignment: ignore.includes('alignment') && outcome === 'fault',
  };
  return Object.keys(broken).filter((key) => broken[key]);
}

test('every case that a model is sent, generated, probing or shrunk, obeys what it declared', async () => {
  const specs = await Promise.all([...OPERATIONS.map((text) => loadSpec(pageWith(text))), loadSpec()]);
  const seen = { cases: 0, causes: 0 };
  const property = fc.asyncProperty(traitsOf, fc.nat(2), fc.nat(), async (traits, which, seed) => {
    const spec = specs[which];
    const { features } = traits;
    const withoutFeatures = features && ['SVE2', ...(features.includes('SME2') ? [] : ['SME'])];
    const machine = new Machine(spec, { withoutFeatures });
    const faulty = twistedModel(spec, ({ flip }) => flip('nzcv'));
    const broken = [];
    const run = (testCase) => {
      seen.cases++;
      broken.push(...breaches(testCase, traits, machine).map((key) => `${key}: ${JSON.stringify(testCase)}`));
      return faulty(testCase);
    };
    // With no count, the model is probed first. That run is cut short.
    const options = which === 2 ? { encodings: 'stnt1h_mz_p_br_2' } : { count: 12 };
    const controller = new AbortController();
    const limit = seen.cases + 40;
    const model = {
      ...traits,
      run: (each) => (which === 2 && seen.cases > limit && controller.abort(), run(each)),
    };
    seen.causes += (await diff({ spec, model, seed, signal: controller.signal, ...options })).causes.length;
    expect(broken.slice(0, 1)).toEqual([]);
  });
  await fc.assert(property, { seed: 14, numRuns: Number(process.env.PROPERTY_RUNS ?? 14) });
  expect(seen.causes).toBeGreaterThan(6);
  expect(seen.cases).toBeGreaterThan(400);
});
