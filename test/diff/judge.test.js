import { describe, expect, test } from 'vitest';
import { assertAgrees, diff } from '../../src/diff/public.js';
import { pageWith, toyModel } from './pages.js';

const compare = (operation, compute, options) =>
  diff({ spec: pageWith(operation), model: toyModel(compute), count: 60, ...options });

describe('UNKNOWN bits', () => {
  const HALF = 'X[d, 64] = bits(32) UNKNOWN : X[n, 32];';

  test('are not compared, and are counted', async () => {
    const report = await compare(HALF, (x) => (0xdeadbeefn << 32n) | BigInt.asUintN(32, x));
    expect(report).toMatchObject({ passed: true, agree: 60 });
    expect(report.unknown).toBeGreaterThan(40);
  });

  test('do not excuse the bits beside them', async () => {
    const { mismatches } = await compare(HALF, (x) => x | (1n << 31n));
    expect(mismatches).toMatchObject([{ kind: 'value', asl: { text: HALF } }]);
  });

  test.each([
    ['a carry', 'X[d, 64] = ZeroExtend(bits(32) UNKNOWN, 64) + 1;', 1n << 32n],
    ['two that cancel when alike', 'X[d, 64] = (bits(64) UNKNOWN) AND NOT(bits(64) UNKNOWN);', -1n],
    ['a comparison', "X[d, 64] = if (bits(16) UNKNOWN) == '1':Zeros(15) then Ones(64) else Zeros(64);", -1n],
  ])('are followed through %s', async (_, operation, allowed) => {
    expect(await compare(operation, () => allowed, { count: 10 })).toMatchObject({ passed: true });
  });
});

describe('CONSTRAINED UNPREDICTABLE choices', () => {
  const OVERLAP = `if d == n then
    Constraint c = ConstrainUnpredictable(Unpredictable_LDPOVERLAP);
    if c == Constraint_UNDEF then UNDEFINED;
    if c == Constraint_NOP then EndOfInstruction();
    X[d, 64] = bits(64) UNKNOWN;
else
    X[d, 64] = X[n, 64];`;
  const onOverlap =
    (answer) =>
    (x, { d, n }) =>
      d === n ? answer : x;

  test.each(['undefined', 0x1234n])('allow %s', async (answer) => {
    const report = await compare(OVERLAP, onOverlap(answer));
    expect(report.passed).toBe(true);
    expect(report.unpredictable).toBeGreaterThan(0);
  });

  test('do not allow what no choice gives', async () => {
    const { mismatches } = await compare(OVERLAP, onOverlap('trap'));
    expect(mismatches).toMatchObject([{ kind: 'outcome', expected: { outcome: 'undefined' } }]);
  });

  test('leave a case uncompared if the text of one of them cannot run', async () => {
    const report = await compare(
      OVERLAP.replace('X[d, 64] = bits(64)', 'X[d, 128] = bits(128)'),
      onOverlap(5n),
    );
    expect(report).toMatchObject({ disagree: 0, specGaps: [{ outcome: 'error' }] });
    expect(report.unsupported).toBeGreaterThan(0);
  });

  test('allow only the answer that the user has chosen', async () => {
    const report = await compare(OVERLAP, onOverlap(5n), { choices: { LDPOVERLAP: 'UNDEF' } });
    expect(report.mismatches).toHaveLength(1);
  });
});

test('the lines that no case reached are reported', async () => {
  const operation = 'if d > 31 then\n    d = 0;\nX[d, 64] = X[n, 64];';
  const { coverage } = await compare(operation, (x) => x);
  expect(coverage).toMatchObject({ lines: 5, unreached: [{ text: 'd = 0;' }] });
});

test('a spec that fails on every case is no pass', async () => {
  const report = await compare('assert d > 31;\nX[d, 64] = X[n, 64];', (x) => x);
  expect(report).toMatchObject({ passed: false, unsupported: 60, specGaps: [{ outcome: 'error' }] });
});

test('assertAgrees throws the report', async () => {
  const options = { spec: pageWith('X[d, 64] = X[n, 64];'), count: 20 };
  await expect(assertAgrees({ ...options, model: toyModel((x) => x) })).resolves.toMatchObject({ agree: 20 });
  await expect(assertAgrees({ ...options, model: toyModel(() => 1n) })).rejects.toThrow(/toy: wrong value/);
});
