import { describe, expect, test } from 'vitest';
import { diff } from '../../src/diff/public.js';
import { reportHtml } from '../../src/diff/report/html.js';
import { reportText } from '../../src/diff/report/text.js';
import { loadSpec } from '../../src/spec/load.js';
import { pageWith } from './pages.js';
import { twistedModel } from './twisted.js';

const spec = await loadSpec();
const compare = (encodings, twist, options) =>
  diff({
    spec,
    encodings,
    count: 30,
    model: twistedModel(spec, twist),
    traits: { features: [] },
    ...options,
  });
const conditionsOf = ({ causes }) => causes.map(({ conditions }) => conditions.join()).sort();

async function onPage(operation, twist, options) {
  const page = await loadSpec(pageWith(operation));
  return diff({ spec: page, model: twistedModel(page, twist), count: 50, ...options });
}

test('encodings that fail alike are one cause, whatever goes wrong in each', async () => {
  const report = await compare('*64*addsub_imm', ({ Rd, Rn, word, flip }) => {
    if (Rn === 31) flip(word & (1 << 29) ? 'nzcv' : Rd === 31 ? 'sp' : `x${Rd}`);
  });
  expect(report.causes).toMatchObject([
    {
      conditions: ['only when Rn=31'],
      encodings: ['ADD_64_addsub_imm', 'SUBS_64S_addsub_imm'],
      failures: report.disagree,
    },
  ]);
  expect(report.causes[0].reproducer.asl.text).toMatch(/ = /);
  expect(reportText(report)).toMatch(/^1\. ADD, SUBS: wrong value in .*, only when Rn=31\n/);
});

test('two faults with one symptom in one encoding are two causes', async () => {
  const twist = ({ Rd, Rn, Rm, flip }) =>
    Rd !== 31 && ((Rn === Rm && Rn !== 31) || Rm === 31) && flip(`x${Rd}`);
  expect(conditionsOf(await compare('ADD_64_addsub_shift', twist, { count: 60 }))).toEqual([
    'only when Rm=31',
    'only when Rm=Rn',
  ]);
});

describe('wrong flags', () => {
  const [C, V] = [2n, 1n];
  const symptomsOf = async (twist) =>
    (await compare('SUBS_64S_addsub_imm', twist, { count: 60 })).causes.map(({ reproducer }) => [
      reproducer.symptom,
      BigInt(reproducer.expected.changed.nzcv ?? reproducer.case.state.nzcv ?? 0) ^
        BigInt(reproducer.actual.changed.nzcv ?? reproducer.case.state.nzcv ?? 0),
    ]);

  test('are a cause each, with a reproducer of that flag', async () => {
    const twist = ({ word, flip }) => flip('nzcv', (word >> 10) % 3 === 0 ? V : C);
    expect(await symptomsOf(twist)).toEqual([
      ['wrong value in NZCV.C', C],
      ['wrong value in NZCV.V', V],
    ]);
  });

  test('are one cause if most of them go wrong', async () => {
    const twist = ({ word, flip }) => flip('nzcv', 1n << BigInt((word >> 10) & 3));
    expect(await symptomsOf(twist)).toEqual([['wrong value in NZCV', expect.any(BigInt)]]);
  });
});

test('a failure of the model, met on the way, is not taken for a cure', async () => {
  const twist = ({ Rd, Rn, Rm, flip }) => {
    if (Rn % 4 === 3) return { outcome: 'error', message: 'boom' };
    if (Rd === Rm && Rd !== 31) flip(`x${Rd}`);
  };
  const { causes } = await compare('ADD_64_addsub_shift', twist, { count: 300 });
  const ofValues = causes.filter(({ reproducer }) => reproducer.kind === 'value');
  expect(conditionsOf({ causes: ofValues })).toEqual(['only when Rd=Rm']);
});

test('a fault that is always there does not hide one that needs a condition', async () => {
  const report = await compare(
    'SUBS_64S_addsub_imm',
    ({ Rn, flip }) => (flip('nzcv'), Rn === 31 && flip('sp', 16n)),
  );
  expect(conditionsOf(report)).toEqual(['', 'only when Rn=31']);
});

describe('the condition is found', () => {
  const USES_FPCR = "X[d, 64] = if FPCR.FZ == '1' then X[n, 64] else NOT X[n, 64];";
  test.each([
    [
      'only with FPCR.FZ,only FPSR.IDC differs',
      ({ state, flip }) => Number(state.fpcr ?? 0) & (1 << 24) && flip('fpsr', 0x80n),
    ],
    ['only above 128 bits', ({ before, flip }) => before.currentVL > 128 && flip('nzcv')],
    ['only in streaming mode', ({ before, flip }) => before.streaming && flip('nzcv')],
  ])('%s', async (conditions, twist) => {
    const traits = { ignore: conditions.includes('FPSR') ? [] : ['fpsr'] };
    const clean = (context) => context.state.fpsr === undefined && twist(context);
    const report = await onPage(USES_FPCR, conditions.includes('FPSR') ? clean : twist, { traits });
    expect(conditionsOf(report)).toEqual([conditions]);
  });

  test('of an error in the model', async () => {
    const report = await compare('ADD_64_addsub_imm', ({ Rn }) => {
      if (Rn === 31) throw new Error(`no register ${Rn}`);
    });
    expect(report.causes).toMatchObject([{ conditions: ['only when Rn=31'], reproducer: { kind: 'error' } }]);
  });
});

test('shrinking keeps the difference, though a smaller case would show another', async () => {
  const { mismatches } = await compare('ADD_64_addsub_shift', ({ Rd, Rn, state, flip }) => {
    if (state.x30 === undefined) flip('fpcr');
    else if (Rd !== 31 && state[`x${Rn}`] !== undefined) flip(`x${Rd}`);
  });
  const [{ differs, case: least, unshrunk }] = mismatches;
  expect(differs).toEqual(['wrong value in a general register']);
  expect(least.state.x30).toBeDefined();
  expect(Object.keys(least.state).length).toBeLessThan(8);
  expect(Object.keys(unshrunk.case.state).length).toBeGreaterThan(30);
});

test('encodings that were hardly compared are named, in the verdict too', async () => {
  const twist = ({ word }) => word >>> 31 === 0 && { outcome: 'unsupported', message: 'no W registers yet' };
  const report = await compare('ADD_*_addsub_imm', twist, { count: 8 });
  expect(report).toMatchObject({ passed: true, hardlyCompared: ['ADD_32_addsub_imm'] });
  expect(reportText(report)).toContain('ADD_32_addsub_imm (0 of 8): no W registers yet');
  expect(reportText(report)).toMatch(/PASSED, but 1 of 2 encodings was hardly compared$/);
});

test("a model's words stay text in the page", async () => {
  const report = await compare('NOP', () => ({ outcome: 'error', message: '<script>"&' }), { count: 1 });
  const page = reportHtml(report, ['a"b.html']);
  expect(page).not.toContain('<script>');
  expect(page).toContain('&#60;script&#62;&#34;&#38;');
  expect(page).toContain('href="a&#34;b.html"');
});
