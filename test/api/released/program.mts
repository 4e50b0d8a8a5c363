// Uses all of the library as it was in 0.1.0. It compiles under --strict, and runs, on that release and on every later one.
import { AslError, assertAgrees, check, diff, loadSpec, Oracle, Stepper, trace, traceHtml } from 'asl-interp';
import type {
  CaseJson,
  CheckResult,
  CheckSettings,
  DiffOptions,
  DiffReport,
  ErrorKind,
  Fault,
  FlatCase,
} from 'asl-interp';
import type {
  Limits,
  LoadOptions,
  MachineOptions,
  Mismatch,
  Model,
  ModelTraits,
  Outcome,
  Result,
  Spec,
} from 'asl-interp';
import type {
  StateJson,
  StepOptions,
  Steppable,
  TraceEffect,
  TraceOptions,
  TraceRecord,
  TraceResult,
} from 'asl-interp';

function same(actual: unknown, expected: unknown): void {
  if (JSON.stringify(actual) !== JSON.stringify(expected))
    throw new Error(`${JSON.stringify(actual)} is not ${JSON.stringify(expected)}`);
}

const limits: Partial<Limits> = { steps: 1_000_000, file: 1 << 20 };
const loading: LoadOptions = { limits, errata: [], shippedErrata: true };
const spec: Spec = await loadSpec([], loading);
const notes: readonly string[] = spec.notes;
const names: string[] = spec.encodingNames('movz*');
same([notes, names], [[], ['MOVZ_32_movewide', 'MOVZ_64_movewide']]);

const options: MachineOptions = {
  withoutFeatures: ['SME2'],
  choices: { CHECKSPNONEACTIVE: false },
  checkStackAlignment: false,
  include: [],
  limits,
};
const oracle = new Oracle(spec, options);
const ADD = 0x91000420;
const state: StateJson = { x1: '0x29', x2: 5, vl: 256, mem: { '0x10': '01' } };
const result: Result = oracle.run(ADD, state);
const outcome: Outcome = result.outcome;
const changed: StateJson | undefined = result.changed;
const memory: Record<string, string> | undefined = oracle.run(ADD).changed?.mem;
same([outcome, changed, memory], ['ok', { pc: '0x4', x0: '0x2a' }, undefined]);
same(BigInt(oracle.run([ADD, '0x91000400'], { ...state, ...changed }).changed!.x0 as string) === 43n, true);
same([oracle.run(0xa1600008).outcome, oracle.run(ADD).message], ['undefined', undefined]);

const name: string = 'x3';
const texts: Record<string, string> = { x4: '0x1' };
const built: StateJson[] = [
  { ...state, [name]: 1 },
  { ...state, ...texts },
  { ...texts },
  Object.fromEntries(Object.entries(state)),
];
for (const each of built) each[name] = state[name];
same(
  built.map((each) => oracle.run(ADD, each).outcome),
  ['ok', 'ok', 'ok', 'ok'],
);

const line: CaseJson = { id: 'a', opcode: '0x91000420', state, expect: { outcome: 'ok' } };
const results: Result[] = [...oracle.batch([JSON.stringify({ ...line, note: 'my own key' })])];
same(results, [{ id: 'a', ...result }]);
same(oracle.evaluate('UInt(X[1, 64]) + 1', state), '42');
const ran: { output: string; returned: string | undefined } = oracle.exec(
  'func main() => integer begin print 7; return 3; end;',
);
same(ran, { output: '7', returned: '3' });

let kind: ErrorKind | undefined;
try {
  oracle.run(ADD, { nzcv: '0x10' });
} catch (error) {
  if (error instanceof AslError && error.report().includes(error.message) && error.summary())
    kind = error.kind;
}
same(kind, 'input');

const settings: CheckSettings = { spec: [], dialect: 'asl1', parseOnly: true, ...options };
const checked: CheckResult = await check([], settings);
const faults: readonly Fault[] = checked.faults;
same([faults, checked.pages], [[], 0]);

const traits: ModelTraits = { vectorLengths: [128], memory: { start: 0x1000n, size: 4096 } };
const right: Model = {
  ...traits,
  run: ({ opcode, state: given }: FlatCase): Result => oracle.run(opcode, given),
};
const wrong = async (testCase: FlatCase): Promise<Result> => {
  const answer: Result = await right.run(testCase);
  return { ...answer, changed: { ...answer.changed, x30: '0x123' } };
};
const run: DiffOptions = { spec, encodings: 'MOVZ_64*', count: 3, seed: 1, jobs: 1, timeout: 60 };
const agreed: DiffReport = await assertAgrees({ ...run, model: right });
const [mismatch]: Mismatch[] = (await diff({ ...run, model: wrong })).mismatches;
same([agreed.passed, agreed.cases, mismatch.encoding, mismatch.kind], [true, 3, 'MOVZ_64_movewide', 'value']);

const what: Steppable = ADD;
const stepping: StepOptions = { state };
const tracing: TraceOptions = { ...stepping, depth: 0 };
const effects: TraceEffect[] = [];
const traced: TraceResult = trace(
  spec,
  what,
  (record: TraceRecord) => effects.push(...record.effects),
  tracing,
);
same(
  [traced.outcome, effects.length > 0, traceHtml(spec, what, tracing).startsWith('<!')],
  ['ok', true, true],
);
const stepper = new Stepper(spec, what, stepping);
const shown: string = stepper.command('continue');
const after: StateJson = stepper.state;
same([shown !== '', stepper.step > 0, after.x0, stepper.result?.outcome], [true, true, '0x2a', 'ok']);
console.log('all holds');
