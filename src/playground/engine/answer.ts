/** Runs the instruction of a question, and gives all that the page shows of it. */
import { changesBetween, stateToJson } from '../../cases/state-json.js';
import { caveatsOf } from '../../machine/caveats.js';
import { formatOpcode, type Execution } from '../../machine/execution.js';
import type { Source } from '../../parser/source.js';
import { instructionLength } from '../../runtime/isa.js';
import { changedRegisters, findRegister, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';
import { Subject } from '../../step/engine/subject.js';
import { recordPage } from '../../step/trace/recording.js';
import type { Answer, Editable, Question, Row } from '../messages.js';
import { explicitJson } from './change.js';
import { operandFields } from './example-opcode.js';
import { exampleOf, tryOut, type Example, type Trial } from './example-state.js';
import { keyOf, machinesFor, OPTIONS } from './machines.js';
import { compared, memoryRows, registerRow } from './rows.js';

type Verdict = Answer['verdicts'][number];

const MOST_ROWS = 72;
const OUTCOME_NAMES = new Map(
  Object.entries({ undefined: 'UNDEFINED', unpredictable: 'UNPREDICTABLE', trap: 'Trap', fault: 'Fault' }),
);

function inOrder(registers: readonly Register[]): Register[] {
  const rank = ({ name, bank }: Register): number =>
    /^fp/.test(name) ? 9 : ['scalar', 'flag', 'predicate', 'vector', 'tile'].indexOf(bank);
  return registers.toSorted(
    (a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en', { numeric: true }),
  );
}

function resultRows(
  { state, operands }: Example,
  trials: readonly Trial[],
  { opcode, base }: Question,
): Row[] {
  const ended = trials.filter(({ execution }) => execution.outcome === 'ok');
  if (!ended.includes(trials.at(-1)!)) return [];
  const states = [ended.at(-1)!.after, state, ended[0].after];
  const next = state.pc + BigInt(instructionLength(state.isa, opcode));
  const isNews = (register: Register): boolean =>
    register.name === 'pc'
      ? ended.some(({ after }) => after.pc !== next)
      : !/^fps/.test(register.name) || states.some((each) => register.get(each) !== register.get(state));
  const registers = new Set(
    ended.flatMap(({ written, after }) => [...written, ...changedRegisters(state, after)]),
  );
  const stores = ended.flatMap(({ execution }) => execution.accesses.filter(({ kind }) => kind === 'write'));
  const bytes = stores.flatMap(({ address, size }) =>
    Array.from({ length: size }, (_, i) => BigInt.asUintN(64, address + BigInt(i))),
  );
  const shown = inOrder([...registers].filter(isNews)).slice(0, MOST_ROWS);
  const [now, before, unedited] = states.map((each) => [
    ...shown.map((register) => registerRow(operands.of(register, 'written'), each, base, operands)),
    ...memoryRows(bytes, each),
  ]);
  return now.map((row, i) => compared(row, before[i], unedited[i]));
}

function endingOf({ outcome, cause, instruction }: Execution, spec: Spec): Verdict[] {
  if (outcome === 'ok' || !cause) return [];
  const name = OUTCOME_NAMES.get(outcome);
  if (name)
    return [
      [
        cause.message.toLowerCase().startsWith(name.toLowerCase())
          ? cause.message
          : `${name}: ${cause.message}`,
        'warning',
      ],
    ];
  if (outcome === 'unsupported' && !instruction && !spec.whole)
    return [
      [
        "No page that is loaded covers this opcode. Drop Arm's release on this page to have them all.",
        'warning',
      ],
    ];
  return [[cause.report(), 'error']];
}

function editVerdict(state: State, [unedited, edited]: readonly Trial[]): Verdict[] {
  if (!edited || edited.execution.outcome === 'error') return [];
  const effect = ({ execution: { outcome }, after }: Trial): string =>
    outcome === 'ok' ? JSON.stringify(changesBetween(state, after)) : outcome;
  if (effect(edited) === effect(unedited)) return [['Your edit makes no difference with these inputs.', '']];
  const { outcome } = unedited.execution;
  const how =
    outcome === edited.execution.outcome
      ? 'The unedited values are struck out.'
      : `Unedited, the outcome is '${outcome}'.`;
  return [[`Your edit changes the result. ${how}`, 'warning']];
}

function openQuestions({ execution, after }: Trial, state: State, subject: Subject | undefined): Verdict[] {
  const unknown = subject?.unknown ?? [];
  const texts = [
    ...execution.choices.map(
      ({ name, answer, allowed }) =>
        `The architecture allows ${allowed.join(' or ')} for ${name}; this run took ${answer}.`,
    ),
    ...(unknown.length > 0
      ? [`Some or all of ${unknown.join(', ')} is UNKNOWN, and is shown as if zero.`]
      : []),
    ...caveatsOf(execution, state, after),
  ];
  return texts.map((text) => [text, 'warning']);
}

/** The page's own text and the shared pseudocode can be edited, but not the project's platform. */
function editableOf(
  source: Source,
  title: string,
  spec: Spec,
  instruction: Instruction | undefined,
): Editable | undefined {
  const key = keyOf(source);
  const page = spec.pages.find(
    ({ file, id }) => file === instruction?.page.file && id === instruction.page.id,
  );
  const own = page ? [...page.encodings.flatMap(({ decode }) => decode), ...page.operation] : [];
  const original = [...own, ...spec.shared.flat().map((definition) => definition.source)].find(
    (each) => each.file === source.file && keyOf(each) === key,
  );
  return original && { key, title, original: original.text };
}

function modesOf({ state, inputs, operands }: Example, trial: Trial): Answer['modes'] {
  const isScalable =
    operands.facts?.scalable ||
    [...(operands.facts?.calls ?? [])].some((name) => /^Check(Streaming|SME|SVE)/.test(name)) ||
    inputs.some(({ bank }) => bank === 'tile');
  if (state.isa !== 'a64' || !(isScalable || state.streaming || trial.execution.outcome === 'trap'))
    return undefined;
  return { length: state.currentVL, sm: state.streaming, za: findRegister('za')!.get(state) === 1n };
}

export function answer(loaded: Spec, question: Question): Answer {
  const { opcode, given, base, depth, isa } = question;
  const machines = machinesFor(loaded, question);
  const { spec } = machines.at(-1)!;
  const example = exampleOf(machines, opcode, given);
  const { state, operands, inputs, bytes } = example;
  const trials = machines.map((machine) => tryOut(machine, opcode, state));
  const trial = trials.at(-1)!;
  const instruction = trial.execution.instruction ?? operands.instruction;
  const subject = trial.execution.instruction && new Subject(spec, OPTIONS, { target: opcode }, state);
  const recording = subject && recordPage(subject, depth);
  const results = resultRows(example, trials, question);
  const isIdle = trial.execution.outcome === 'ok' && results.length === 0;
  const modes = modesOf(example, trial);
  const { vl, svl, sm, za } = stateToJson(state);
  const isCut = inputs.length > MOST_ROWS || trial.written.length > MOST_ROWS;
  return {
    opcode: formatOpcode(opcode, isa),
    width: 8 * instructionLength(isa, opcode),
    fields: instruction ? operandFields(instruction.encoding.diagram!) : [],
    assembly: operands.assembly,
    title: instruction?.page.title ?? '',
    summary: instruction?.page.summary ?? '',
    syntax: instruction?.encoding.syntax ?? '',
    state: instruction ? { ...(modes && { vl, svl, sm, za }), ...explicitJson(state, inputs, bytes) } : given,
    modes,
    inputs: [
      ...inOrder(inputs)
        .slice(0, MOST_ROWS)
        .map((register) => registerRow(operands.of(register, 'read'), state, base, operands)),
      ...memoryRows(bytes, state),
    ],
    results,
    verdicts: [
      ...endingOf(trial.execution, spec),
      ...(isIdle ? [['It changes no register but PC, and no memory.', ''] as const] : []),
      ...editVerdict(state, trials),
      ...openQuestions(trial, state, subject),
      ...(isCut ? [[`Only the first ${MOST_ROWS} registers are listed.`, ''] as const] : []),
    ],
    trace: recording?.data,
    editables: (recording?.sources ?? []).map((source, i) => {
      const { title, file } = recording!.data.sources[i];
      return editableOf(source, title || file, machines[0].spec, instruction);
    }),
  };
}
