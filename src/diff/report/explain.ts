/** From a failing case to its entry in the report. */
import { resultOf, type Result } from '../../cases/cases.js';
import { describeCounter } from '../../cases/counter.js';
import { floatUses } from '../../cases/floats/uses.js';
import { changesBetween } from '../../cases/state-json.js';
import { disassembleAt } from '../../code/disassemble.js';
import { excerpt } from '../../parser/diagnostic.js';
import { locate, type Site } from '../../parser/source.js';
import type { StateWatcher } from '../../runtime/processor.js';
import { findRegister, type Register } from '../../runtime/registers.js';
import { fieldValue } from '../../spec/diagram.js';
import type { Difference } from '../judge/difference.js';
import { operandFields } from '../generate/opcodes.js';
import { aspectsOf, kindOf, type Failure } from '../causes/aspects.js';
import type { Finding } from '../causes/inquiry.js';
import { termsOf } from '../causes/kinship.js';
import { flatCase } from '../models/observation.js';
import type { Run, Tracer } from '../tracer.js';
import type { AslLine, FlatCase, Mismatch } from '../types.js';
import { settingsOf } from './command.js';
import { valueLines } from './values.js';

interface Blame {
  readonly site: Site | undefined;
  readonly role: string;
}

const MOST_SETTINGS = 12;
const LONGEST_SETTING = 100;

export function aslLine(site: Site): AslLine {
  const { file, line, text } = locate(site);
  return { file, line, text: text.trim() };
}

/** Runs the case again, to see which of the page's statements wrote what is in dispute. */
function trace(tracer: Tracer, run: Run, wrong: Difference | undefined): { blame: Blame; read: Set<string> } {
  const writers = new Map<Register | bigint, Site | undefined>();
  const read = new Set<string>();
  let lastWriter: Site | undefined;
  const watcher: StateWatcher = {
    register(kind, register) {
      if (kind === 'read') read.add(register.name);
      else writers.set(register, (lastWriter = tracer.point?.site));
    },
    memory({ kind, address, size }) {
      for (let i = 0; kind === 'write' && i < size; i++)
        writers.set(BigInt.asUintN(64, address + BigInt(i)), (lastWriter = tracer.point?.site));
    },
  };
  tracer.run(run, { watch: () => watcher });
  const disputed = [...(wrong?.registers.keys() ?? []), ...(wrong?.bytes.keys() ?? [])];
  const writer = disputed.map((place) => writers.get(place)).find(Boolean);
  const last = tracer.point?.site;
  if (writer) return { read, blame: { site: writer, role: 'the spec writes the expected value here' } };
  if (run.execution.outcome !== 'ok') return { read, blame: { site: last, role: 'the spec stops here' } };
  const opening = wrong ? 'the spec does not write that' : 'the spec runs to its end';
  const role = `${opening}; its last ${lastWriter ? 'write' : 'statement'} is here`;
  return { read, blame: { site: lastWriter ?? last, role } };
}

function caseLines(
  { opcode, before, execution: { instruction }, facts }: Run,
  flat: FlatCase,
  read: Set<string>,
): string[] {
  const diagram = instruction?.encoding.diagram;
  const fields = diagram
    ? operandFields(diagram).map((field) => `${field.name}=${fieldValue(field, opcode)}`)
    : [];
  const all = settingsOf(flat.state);
  const matters = (setting: string): boolean =>
    /^(s?vl|sm|za|isa|it)=/.test(setting) || read.has(setting.split('=')[0]);
  const shown = (all.length > MOST_SETTINGS ? all.filter(matters) : all)
    .slice(0, MOST_SETTINGS)
    .map((setting) => {
      const name = setting.split('=')[0];
      const text = setting.length > LONGEST_SETTING ? `${setting.slice(0, LONGEST_SETTING)}...` : setting;
      if (!facts()?.counters || !/^p\d+$/.test(name) || !read.has(name)) return text;
      return `${text} (${describeCounter(Number(findRegister(name)!.get(before) & 0xffffn), before.currentVL)})`;
    });
  if (shown.length < all.length) shown.push(`and ${all.length - shown.length} more`);
  return [`opcode    ${[flat.opcode, ...fields].join(' ')}`, `state     ${shown.join(' ') || 'all zero'}`];
}

function outcomeLines({ run: { execution }, seen }: Failure): string[] {
  const [reason, ...more] = seen.message?.split('\n') ?? [];
  const cause = execution.cause?.message.replace(new RegExp(`^${execution.outcome}(: |$)`, 'i'), '');
  return [
    `expected  ${execution.outcome}${cause ? `: ${cause}` : ''}`,
    `actual    ${seen.breakdown ?? seen.outcome}${reason ? `: ${reason}` : ''}`,
    ...more.map((line) => `          ${line}`),
  ];
}

function recordOf({ id, run, seen }: Failure): Mismatch['unshrunk'] {
  const actual: Result = seen.after
    ? { outcome: 'ok', changed: changesBetween(run.before, seen.after) }
    : { outcome: seen.outcome, ...(seen.message && { message: seen.message }) };
  return { case: flatCase(id, run), expected: resultOf(run.execution, run.before, run.after), actual };
}

export function explain(
  tracer: Tracer,
  encoding: string,
  finding: Finding,
  commandFor: (flat: FlatCase) => string,
): Mismatch {
  const failure = finding.least;
  const { run, seen, verdict } = failure;
  const { instruction } = run.execution;
  const { blame, read } = trace(tracer, run, verdict.wrong);
  const esize = tracer.variable('esize');
  const elementSize = [16, 32, 64, 128].find((size) => size === esize) ?? 8;
  const flat = flatCase(failure.id, run);
  const command = commandFor(flat);
  const site = seen.outcome === 'error' ? undefined : blame.site;
  const assembly = disassembleAt(tracer.machine.spec, run.opcode, run.before, instruction);
  const lines = [
    ...(assembly.derived ? [`assembly  ${assembly.text}`] : []),
    ...caseLines(run, flat, read),
    ...(verdict.wrong
      ? valueLines(
          verdict.wrong,
          run.after,
          seen.after!,
          elementSize,
          floatUses(tracer.machine.spec, instruction, run.opcode, run.before).written,
        )
      : outcomeLines(failure)),
    ...(site ? [`${blame.role}:`, ...excerpt(site)] : []),
    'to step through it:',
    `  ${command}`,
  ];
  return {
    encoding,
    kind: kindOf(failure),
    count: finding.failures.length,
    failures: finding.failures.length,
    symptom: finding.symptom,
    differs: aspectsOf(failure),
    conditions: [...finding.conditions],
    fields: finding.fields.map(({ name, value }) => `only when ${name}=${value}`),
    mnemonic: instruction?.encoding.syntax.split(/[\s{<]/)[0] || encoding,
    terms: instruction ? termsOf(tracer.machine.spec, instruction.page) : [],
    ...recordOf(failure),
    unshrunk: recordOf(finding.original),
    ...(site && { asl: aslLine(site) }),
    command,
    text: lines.join('\n'),
  };
}
