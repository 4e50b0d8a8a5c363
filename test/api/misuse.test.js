/** Whatever a JavaScript program passes, the library answers or throws an AslError. */
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';

const { AslError, Emulator, loadSpec, Oracle, Stepper } = library;
const spec = await loadSpec();
const oracle = new Oracle(spec);
const ADD = 0x91000420;
const JUNK = [
  ...[undefined, null, true, -1, 1.5, NaN, 7n, '', 'x', Symbol('s'), () => {}],
  ...[[], [null], [[1]], {}, { a: null }, new Map(), Promise.resolve(), new Uint8Array(1)],
];
const MACHINE = 'machine arch cpu withoutFeatures choices checkStackAlignment include limits';
const QUICK = { encodings: 'NOP*', count: 1, jobs: 1 };

/** Each function with sound arguments, and the options of the last. */
const CALLS = {
  loadSpec: [loadSpec, [[], {}], 'limits isa errata shippedErrata onReading'],
  encodingNames: [(glob) => spec.encodingNames(glob), ['*']],
  Oracle: [(given, options) => new Oracle(given, options).run(ADD), [spec, {}], MACHINE],
  run: [(...args) => oracle.run(...args), [ADD, {}], 'x1 w1 z0 z0.s d0 sm vl isa mem cpsr'],
  batch: [(cases) => [...oracle.batch(cases)], [[]]],
  'a case': [(each) => [...oracle.batch([each])], [{ opcode: ADD }], 'id opcode state base define'],
  evaluate: [(...args) => oracle.evaluate(...args), ['1', {}]],
  exec: [(...args) => oracle.exec(...args), ['func main() => integer begin return 0; end;', {}]],
  check: [library.check, [[], {}], 'spec dialect parseOnly errata'],
  trace: [library.trace, [spec, ADD, () => {}, {}], 'depth state'],
  traceHtml: [library.traceHtml, [spec, { program: '' }, {}]],
  Stepper: [
    (given, what, line, options) => new Stepper(given, what, options).command(line),
    [spec, ADD, 'next', {}],
  ],
  Emulator: [
    (given, program, options) => new Emulator(given).run(program, options),
    [spec, new Uint8Array(), {}],
  ],
  diff: [
    (options) =>
      library.diff(
        options && typeof options === 'object'
          ? Object.assign(Object.create(null), QUICK, options)
          : (options ?? null),
      ),
    [{ spec }],
    'spec model cases traits seed shard timeout signal onProgress',
  ],
  traits: [
    (traits) => library.diff({ ...QUICK, spec, traits }),
    [{}],
    'features withoutFeatures vectorLengths streamingVectorLengths memory',
  ],
};

test.each(Object.keys(CALLS))('%s', async (name) => {
  const [call, sound, options] = CALLS[name];
  const attempts = JUNK.flatMap((junk) => [
    ...sound.map((_, i) => [`argument ${i}`, junk, sound.with(i, junk)]),
    ...(options?.split(' ') ?? []).map((key) => [
      key,
      junk,
      sound.with(-1, { ...sound.at(-1), [key]: junk }),
    ]),
  ]);
  const raw = [];
  for (const [where, junk, args] of attempts) {
    try {
      await call(...args);
    } catch (error) {
      if (!(error instanceof AslError)) raw.push([where, junk, String(error)]);
    }
  }
  expect(raw).toEqual([]);
});

test('a spec that is not awaited is named as that', () => {
  expect(() => new Oracle(loadSpec())).toThrow(
    expect.objectContaining({ details: { advice: 'await it first' } }),
  );
});

test('a method works apart from its object', () => {
  const { run, evaluate } = oracle;
  const { command } = new Stepper(spec, ADD);
  expect([run(ADD).changed.x0, evaluate('1 + 1')]).toEqual(['0x1', '2']);
  expect(command('print 6 * 7')).toContain('42');
  expect(() => [ADD].map(run)).toThrow(AslError);
  expect(() => [new Uint8Array()].map(new Emulator(spec).run)).toThrow(AslError);
});

test('bigints serve as registers and opcodes, and batch takes objects', () => {
  const changed = { pc: '0x4', x0: '0x2a' };
  expect(oracle.run(BigInt(ADD), { x1: 41n })).toEqual({ outcome: 'ok', changed });
  const cases = [
    { define: 'a', state: { x1: 41n } },
    { id: 1, opcode: BigInt(ADD), base: 'a' },
    '{"opcode":0.5}',
    7,
  ];
  expect([...oracle.batch(cases)]).toEqual([
    { id: 1, outcome: 'ok', changed },
    { outcome: 'error', message: expect.stringMatching(/^line 3: opcode must be/) },
    { outcome: 'error', message: 'case 4: a case must be an object, but is 7' },
  ]);
});

test('an option that is misspelt or misplaced is refused, and any other key is let be', async () => {
  expect(() => oracle.runCode('0x91000420', { x1: 41 })).toThrow('there is no option x1');
  expect(() => new Oracle(spec, { withoutFeature: ['SME2'] })).toThrow('there is no option withoutFeature');
  await expect(library.diff({ ...QUICK, models: () => {} })).rejects.toThrow('there is no option models');
  await expect(library.diff({ ...QUICK, run: () => {} })).rejects.toThrow('look like a model');
  await expect(library.check([], { dialect: 'asl2' })).rejects.toThrow("must be 'asl0' or 'asl1'");
  expect(new Oracle(spec, { name: 'mine', verbose: true }).run(ADD).outcome).toBe('ok');
});
