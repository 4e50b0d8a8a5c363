/** How a run begins and how it ends. */
import { fieldsOfTarget } from '../../cases/element-size.js';
import { syndromeLines } from '../../cases/syndrome-display.js';
import { disassembleAt } from '../../code/disassemble.js';
import { caveatsOf } from '../../machine/caveats.js';
import { formatOpcode, type Execution } from '../../machine/execution.js';
import { factsOf as instructionFacts } from '../../machine/facts.js';
import { excerpt, type AslError } from '../../parser/diagnostic.js';
import { isOperand } from '../../spec/diagram.js';
import { isProjectSource, stackOf, type Activation, type Ending, type Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { stateChanges } from './effects.js';
import { fileName } from './listing.js';
import { atMost, counted, indented, wrap, type Line } from './text.js';
import { valueText, type Setting } from './values.js';

export function titleOf({ instruction, target, sources, isProgram, start }: Subject): string {
  const opcode = typeof target === 'number' ? formatOpcode(target, start.isa) : '';
  return isProgram ? fileName(sources[0]) : `${opcode}  ${instruction?.page.title ?? ''}`.trim();
}

export function factsOf({ machine, instruction, target, start }: Subject): [string, string][] {
  if (!instruction || target === undefined) return [];
  const { name, syntax, diagram } = instruction.encoding;
  const fields = [...fieldsOfTarget(instruction, target)]
    .filter(
      ([field]) => !diagram || diagram.fields.some((each) => each.name === field && isOperand(diagram, each)),
    )
    .map(([field, { width, value }]) => `${field}='${value.toString(2).padStart(width, '0')}'`);
  const shown =
    typeof target === 'number' ? disassembleAt(machine.spec, target, start, instruction) : undefined;
  const isScalable = instructionFacts(machine, instruction, target).scalable;
  const facts: [string, string][] = [
    ['assembly', shown?.derived ? shown.text : ''],
    ['encoding', name],
    ['syntax', syntax],
    ['fields', fields.join(' ')],
    ['vectors', isScalable ? `${start.currentVL} bits${start.streaming ? ', streaming' : ''}` : ''],
  ];
  return facts.filter(([, text]) => text !== '');
}

export function openingLines(subject: Subject, columns: number): Line[] {
  return [
    ...wrap([[titleOf(subject), 'heading']], columns),
    ...factsOf(subject).flatMap(([label, text]) =>
      wrap([[`  ${label.padEnd(10)}`, 'faint'], text], columns, 12),
    ),
  ];
}

function causeText({ outcome }: Ending, { kind, message }: AslError): string {
  if (/^(UNDEFINED|trap|fault)\b/.test(message)) return message;
  return `${outcome === 'undefined' ? 'UNDEFINED' : kind === 'limit' ? 'limit exceeded' : outcome}: ${message}`;
}

/** In a few words, for any ending. */
export function endingText(subject: Subject, { index, ending }: Moment): string {
  const { cause, returned } = ending!;
  if (cause) return causeText(ending!, cause);
  const result = returned === undefined || returned === null ? '' : `; main returned ${valueText(returned)}`;
  return `The ${subject.isProgram ? 'program' : 'instruction'} has ended, after ${counted(index, 'step')}${result}.`;
}

/** What the architecture leaves open in this result. */
function caveats({ unknown, start, isProgram }: Subject, { ending, state }: Moment, columns: number): Line[] {
  const { choices = [] } = ending!;
  const texts = choices.map(
    ({ name, answer, allowed }) =>
      `The architecture allows ${allowed.join(' or ')} for ${name}; this run took ${answer}.`,
  );
  if (unknown.length > 0)
    texts.push(`Some or all of ${unknown.join(', ')} is UNKNOWN, and is shown as if zero.`);
  if (!isProgram) texts.push(...caveatsOf(ending as Execution, start, state).map((text) => `Note: ${text}.`));
  return texts.flatMap((text) => wrap([[text, 'warning']], columns));
}

/** Where a failure lies, if that is not the statement on show: damaged text, say, which never began to run. */
function placeLines(subject: Subject, moment: Moment): Line[] {
  const { site } = moment.ending!.cause!.details;
  const shown = focusOf(subject, moment)?.current?.point.site;
  const isShown =
    site?.source === shown?.source && site && shown && site.start >= shown.start && site.start < shown.end;
  return !site || isShown ? [] : excerpt(site).map((text) => [text]);
}

export function syndromeOf({ exception }: Ending, columns: number): Line[] {
  return exception ? syndromeLines(exception).flatMap((text) => wrap([`  ${text}`], columns, 8)) : [];
}

export function endingLines(subject: Subject, moment: Moment, setting: Setting): Line[] {
  const { outcome, cause, accesses } = moment.ending!;
  const style =
    outcome === 'ok' ? 'heading' : outcome === 'error' || outcome === 'unsupported' ? 'error' : 'warning';
  const heading = wrap([[endingText(subject, moment), style]], setting.columns);
  const open = caveats(subject, moment, setting.columns);
  if (cause) {
    const { advice } = cause.details;
    return [
      ...heading,
      ...syndromeOf(moment.ending!, setting.columns),
      ...(style === 'error' ? placeLines(subject, moment) : []),
      ...(advice ? wrap([`  help: ${advice}`], setting.columns, 8) : []),
      ...open,
    ];
  }
  const changes = stateChanges(
    subject.start,
    moment.state,
    { ...setting, columns: setting.columns - 2 },
    accesses?.filter(({ kind }) => kind === 'write'),
  );
  return [...heading, ...indented(atMost(changes, 4 * setting.rows), '  '), ...open];
}

/** The frame to look at. A signal is best seen from the page, and a failure from the nearest text that is not ours. */
export function focusOf(subject: Subject, { top, ending }: Moment): Activation | undefined {
  const stack = stackOf(top);
  if (!ending) return stack[0];
  const isFailure = ending.outcome === 'error' || ending.outcome === 'unsupported';
  const foreign = stack.find(({ current }) => !isProjectSource(current!.point.site.source));
  return isFailure || subject.isProgram ? (foreign ?? stack[0]) : stack.at(-1);
}
