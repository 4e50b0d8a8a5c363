import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { baselineText, parseBaseline } from '../../src/diff/results/baseline.js';
import { gistOf } from '../../src/diff/causes/aspects.js';
import { readMasks } from '../../src/diff/judge/masks.js';
import { merged, parseReport } from '../../src/diff/results/merge.js';
import { diff } from '../../src/diff/public.js';
import { Session } from '../../src/diff/session.js';
import { vectorsOf } from '../../src/diff/vectors.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';
import { pageWith } from './pages.js';
import { twistedModel } from './twisted.js';

const spec = await loadSpec();
const compare = (twist, options) =>
  diff({ spec, encodings: 'SUBS_64S_addsub_imm', count: 24, model: twistedModel(spec, twist), ...options });
const onSp = ({ Rn, flip }) => Rn === 31 && flip('nzcv', 2n);

describe('a baseline', () => {
  const LINE = 'SUBS_64S_addsub_imm: wrong value in NZCV; only when Rn=31';
  const OTHER = 'NOP_HI_hints: the model hung';
  const TEXT = `asl-baseline 1\n${OTHER}\n${LINE} # since May\n`;
  const baseline = () => join(folderWith({ known: TEXT }), 'known');

  test('lets its failures pass, with any seed, and no others', async () => {
    expect(await compare(onSp, { baseline: baseline(), seed: 5 })).toMatchObject({
      passed: true,
      fixed: [],
      causes: [{ known: true }],
    });
    const worse = (context) =>
      context.Rd === context.Rn && context.Rn !== 31 ? context.flip('nzcv') : onSp(context);
    const { passed, causes } = await compare(worse, { baseline: baseline() });
    expect([passed, causes]).toMatchObject([
      false,
      [{ known: false, conditions: ['only when Rd=Rn'] }, { known: true }],
    ]);
  });

  test('does not let a fault of every case stand for one that needs a register', async () => {
    const path = join(
      folderWith({ known: 'asl-baseline 1\nSUBS_64S_addsub_imm: wrong value in NZCV\n' }),
      'known',
    );
    expect(await compare(onSp, { baseline: path })).toMatchObject({ passed: false });
  });

  test('keeps a condition on a field of the opcode', async () => {
    const onShift =
      (value) =>
      ({ word, flip }) =>
        ((word >> 22) & 1) === value && flip('nzcv');
    const text = baselineText(await compare(onShift(1), { count: 60 }));
    expect(text).toContain('wrong value in NZCV.V; only when sh=1');
    const options = { baseline: join(folderWith({ known: text }), 'known'), seed: 3 };
    expect((await compare(onShift(1), options)).passed).toBe(true);
    expect((await compare(onShift(0), options)).passed).toBe(false);
  });

  test.each([
    ['NZCV.C', 2n, true],
    ['NZCV.C', 3n, false],
    ['NZCV.C', 1n, false],
    ['NZCV', 1n, true],
  ])('with a line for %s, passes the wrong flags %d: %s', async (place, flags, passed) => {
    const known = `asl-baseline 1\nSUBS_64S_addsub_imm: wrong value in ${place}\n`;
    const twist = ({ word, flip }) => flip('nzcv', flags & ((word >> 10) & 1 ? 1n : 2n));
    const options = { baseline: join(folderWith({ known }), 'known') };
    expect((await compare(twist, options)).passed).toBe(passed);
  });

  test('says what is fixed, of the encodings that were compared', async () => {
    expect(await compare(() => {}, { baseline: baseline(), count: 5 })).toMatchObject({
      passed: true,
      fixed: [LINE],
    });
  });

  test('is rewritten with its comments, and with what the run did not compare', async () => {
    const lines = baselineText(await compare(onSp), parseBaseline(TEXT, 'known')).split('\n');
    expect(lines.filter((line) => !line.startsWith('#')).join('\n')).toBe(TEXT);
  });

  test("may be pasted with a terminal's colours", () => {
    expect(parseBaseline('asl-baseline 1\n\x1b[31mNOP: the model hung\x1b[0m', 'f')).toEqual([
      { encoding: 'NOP', symptom: 'the model hung', conditions: [] },
    ]);
  });

  test("reads back whatever a model's messages are", () => {
    const property = fc.property(fc.string({ unit: 'binary' }), (message) => {
      const finding = {
        encoding: 'a',
        symptom: `the model failed: ${gistOf(message)}`,
        conditions: ['only with ZA on'],
      };
      expect(parseBaseline(baselineText({ encodings: [], mismatches: [finding] }), 'f')).toEqual([finding]);
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    ['asl-baseline 2', /f:1: a baseline begins with/],
    ['asl-baseline 1\r\n\r\nADD', /f:3: this line/],
  ])('is refused with its place: %j', (text, message) =>
    expect(() => parseBaseline(text, 'f')).toThrow(message),
  );
});

describe('masks', () => {
  test.each([
    ['nzcv', true],
    ['NZCV.c', true],
    ['nzcv[1]', true],
    ['nzcv.V', false],
  ])('%s', async (mask, passed) => {
    expect(
      await compare(({ flip }) => flip('nzcv', 2n), { count: 3, traits: { ignore: [mask] } }),
    ).toMatchObject({ passed });
  });

  test('name any range of bits, in each register of a bank', () => {
    const property = fc.property(fc.nat(2047), fc.nat(2047), (a, b) => {
      const [low, high] = [Math.min(a, b), Math.max(a, b)];
      const { bits } = readMasks([`z*[${high}:${low}]`]);
      expect([bits.size, bits.get('z31').toString(2)]).toEqual([
        32,
        '1'.repeat(high - low + 1) + '0'.repeat(low),
      ]);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
    expect(() => readMasks(['fpsr.IDX'])).toThrow(/fpsr has no such field/);
  });

  test('keep UNDEFINED opcodes from the model', async () => {
    const options = { spec, encodings: 'ADD_32_addsub_shift', count: 30 };
    const sound = twistedModel(spec, () => {});
    const model = (each) => (sound(each).outcome === 'undefined' ? { outcome: 'trap' } : sound(each));
    expect(await diff({ ...options, model })).toMatchObject({ passed: false });
    expect(await diff({ ...options, model, traits: { ignore: ['undefined'] } })).toMatchObject({
      passed: true,
      agree: 30,
    });
  });
});

test('--exclude and --cpu choose the encodings', async () => {
  const options = { encodings: ['stnt1b*', 'MOVZ', 'NOP'], exclude: '*32*', cpu: 'cortex-a53', count: 1 };
  const { encodings } = await compare(() => {}, options);
  expect(encodings.map(({ encoding }) => encoding)).toEqual(['MOVZ_64_movewide', 'NOP_HI_hints']);
});

test('a merge fails if a shard is missing, and refuses a damaged report', async () => {
  const text = JSON.stringify(await compare(() => {}, { count: 4, shard: { index: 2, count: 2 } }));
  expect(merged([parseReport(text, 'f')], ['f'])).toMatchObject({
    passed: false,
    problems: ['shard 1/2 is missing'],
  });
  expect(() => parseReport(text.replace('"encodings":[{', '"encodings":[7,{'), 'f')).toThrow(
    /f: report.encodings\[0\] is/,
  );
  const failing = JSON.stringify(await compare(onSp));
  expect(() => parseReport(failing.replaceAll('"kind":"value"', '"kind":"Value"'), 'f')).toThrow(
    'report.mismatches[0].kind is',
  );
});

test('a merge fails if its shards are of different runs', async () => {
  const shard = (index, seed) => compare(() => {}, { count: 4, seed, shard: { index, count: 2 } });
  expect(merged([await shard(1, 1), await shard(2, 1)], []).passed).toBe(true);
  expect(merged([await shard(1, 1), await shard(2, 5)], []).problems[0]).toContain('different seeds');
});

test("a replay skips the bits that a vector's mask names, and no others", async () => {
  const line = { opcode: '0x91000420', state: { x1: '0x1' }, unknown: { x0: '0xf0' } };
  const replay = (x0) => {
    const text = JSON.stringify({ ...line, expect: { outcome: 'ok', changed: { pc: '0x4', x0 } } });
    return diff({ spec, cases: join(folderWith({ cases: text }), 'cases') });
  };
  expect([(await replay('0x12')).passed, (await replay('0x13')).passed]).toEqual([true, false]);
});

test('an encoding whose vectors all hang on a choice is named', async () => {
  const operation = `if d < 16 then UNDEFINED;
X[d, 64] = if ConstrainUnpredictableBool(Unpredictable_NONFAULT) then Ones(64) else Zeros(64);
X[0, 64] = X[d, 64] + (if ConstrainUnpredictableBool(Unpredictable_NONFAULT) then 2 else 0);`;
  const session = new Session(await loadSpec(pageWith(operation)), undefined, { count: 4 });
  expect([...vectorsOf(session)].filter((each) => each.expect.outcome === 'ok')).toEqual([]);
  expect(session.notes).toContainEqual(expect.stringContaining('no case that runs to its end'));
});

test('test vectors mask what is UNKNOWN, and leave out what hangs on a choice', async () => {
  const operation = `if d == n && ConstrainUnpredictable(Unpredictable_LDPOVERLAP) == Constraint_UNDEF then UNDEFINED;
X[d, 64] = bits(32) UNKNOWN : X[n, 32];`;
  const vectors = [...vectorsOf(new Session(await loadSpec(pageWith(operation)), undefined, { count: 12 }))];
  expect(vectors).toHaveLength(12);
  for (const { opcode, state, expect: result, unknown } of vectors) {
    const [d, n] = [opcode & 31, (opcode >> 5) & 31];
    expect(d).not.toBe(n);
    expect(unknown).toEqual(d === 31 ? undefined : { [`x${d}`]: '0xffffffff00000000' });
    if (d !== 31)
      expect(BigInt(result.changed[`x${d}`])).toBe(BigInt.asUintN(32, BigInt(state[`x${n}`] ?? 0)));
  }
});
