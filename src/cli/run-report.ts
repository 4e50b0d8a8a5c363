/** What `asl run` prints of one instruction. */
import { disassembleAt } from '../code/disassemble.js';
import { AMOUNTS, IMPLEMENTATION_DEFINED } from '../machine/choices.js';
import { allowedLines, conditionInputs } from '../cases/aarch32-display.js';
import { hexDump, registerLabel, registerLines, type RegisterStyle } from '../cases/display.js';
import { elementSizeOf, fieldsOfTarget } from '../cases/element-size.js';
import { factsOf } from '../machine/facts.js';
import { syndromeLines } from '../cases/syndrome-display.js';
import { caveatsOf } from '../machine/caveats.js';
import { floatUses } from '../cases/floats/uses.js';
import { formatOpcode } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import type { RoutineStep } from '../code/run/step.js';
import { describeCalls, excerpt, type AslError } from '../parser/diagnostic.js';
import type { MemoryAccess } from '../runtime/processor.js';
import { changedRegisters, findRegister, type Register } from '../runtime/registers.js';
import type { State } from '../runtime/state.js';
import { isOperand } from '../spec/diagram.js';
import { colors, columns, print } from './output.js';
import { plural } from './phrases.js';

const LABEL_WIDTH = 10;
const INDENT = ' '.repeat(LABEL_WIDTH + 2);
export const DUMP_ROWS_SHOWN = 128;
/** PSTATE is read whole, for its mode as well, so only the text tells whether the flags are an input. */
export const valueColumns = (): number => columns() - INDENT.length;

function row(label: string, lines: string[]): void {
  print(`  ${label.padEnd(LABEL_WIDTH - 1)} ${lines.join(`\n${INDENT}`)}`);
}

export function printChanges(before: State, after: State, style: RegisterStyle): void {
  if (after.isa !== before.isa) row('isa', [`${before.isa} -> ${after.isa}`]);
  for (const register of changedRegisters(before, after)) {
    const [old, now] = [before, after].map((state) =>
      registerLines(register, state, { ...style, columns: style.columns - 3 }),
    );
    const oneLine =
      old.length === 1 && now.length === 1 && old[0].length + now[0].length + 4 <= style.columns;
    const apart = [
      ...old.map((line) => `   ${line}`),
      ...now.map((line, i) => `${i === 0 ? '->' : '  '} ${line}`),
    ];
    row(registerLabel(register, style), oneLine ? [`${old[0]} -> ${now[0]}`] : apart);
  }
}

export function printDump(accesses: Parameters<typeof hexDump>[0]): void {
  const lines = hexDump(accesses);
  const more =
    lines.length > DUMP_ROWS_SHOWN
      ? [`... ${lines.length - DUMP_ROWS_SHOWN} more rows; --json has them all`]
      : [];
  print([...lines.slice(0, DUMP_ROWS_SHOWN), ...more].map((line) => `  ${line}`).join('\n'));
}

function printAccesses(heading: string, accesses: MemoryAccess[]): void {
  if (accesses.length === 0) return;
  const bytes = accesses.reduce((sum, { size }) => sum + size, 0);
  const traits = [
    accesses.some(({ nontemporal }) => nontemporal) ? ', non-temporal' : '',
    accesses.some(({ tagchecked }) => tagchecked) ? ', tag-checked' : '',
  ];
  print(
    `${heading}: ${plural(bytes, 'byte')} in ${plural(accesses.length, 'access', 'accesses')}${traits.join('')}`,
    colors.bold,
  );
  printDump(accesses);
}

/** The line of the page that led to the stop says more than the line of the library that raised it. */
function printStop(outcome: string, { message, details: { site, calls = [], advice } }: AslError): void {
  const cause = message.replace(/^(UNDEFINED|trap|fault|the behaviour here is UNPREDICTABLE)(: |$)/, '');
  const where = calls.at(-1)?.site ?? site;
  print(`${outcome.startsWith('un') ? outcome.toUpperCase() : outcome}${cause && `: ${cause}`}`, (text) =>
    colors.bold(colors.yellow(text)),
  );
  for (const line of where ? excerpt(where) : []) print(line);
  // What the register release refuses, it refuses on a line of its own.
  if (
    site &&
    calls.some(({ callee }) => callee.startsWith('Access_')) &&
    !site.source.file.startsWith('asl/')
  )
    for (const line of excerpt(site)) print(line);
  for (const line of describeCalls(
    calls
      .slice(0, -1)
      .filter((call) => !call.site.source.file.startsWith('asl/') && call.callee !== 'EndOfInstruction'),
  ))
    print(line);
  if (advice) print(`  help: ${advice}`);
}

export function printStep(machine: Machine, step: RoutineStep, apart: boolean): void {
  const { target, before, after, execution, read, unknown, unpredictable } = step;
  const { instruction, outcome, cause, accesses, choices } = execution;
  const opcode = typeof target === 'number' ? `${formatOpcode(target, before.isa)}  ` : '';
  if (instruction && target !== undefined) {
    const { page, encoding } = instruction;
    const operands = [...fieldsOfTarget(instruction, target)].filter(
      ([name]) =>
        !encoding.diagram ||
        encoding.diagram.fields.some((field) => field.name === name && isOperand(encoding.diagram!, field)),
    );
    print(`${opcode}${page.title}`, colors.bold);
    const shown =
      typeof target === 'number' ? disassembleAt(machine.spec, target, before, instruction) : undefined;
    if (shown?.derived) row('assembly', [shown.text]);
    row('encoding', [`${encoding.name}${encoding.label && ` (${encoding.label})`}`]);
    if (encoding.syntax) row('syntax', [encoding.syntax]);
    if (shown?.alias) row('alias', [shown.alias.encoding.syntax || shown.alias.page.title]);
    if (operands.length > 0)
      row('fields', [operands.map(([name, { value }]) => `${name}=${value}`).join(' ')]);
  } else if (opcode && (outcome === 'undefined' || apart)) {
    print(opcode.trim(), colors.bold);
  }
  if (outcome === 'ok' && instruction && target !== undefined) {
    const floats = floatUses(machine.spec, instruction, target, before);
    const facts = factsOf(machine, instruction, target);
    const style = {
      floats: floats.read,
      elementSize: elementSizeOf(machine, instruction, target),
      columns: valueColumns(),
      counters: facts.counters,
    };
    const isControl = ({ name }: Register): boolean => after.controls?.catalogue.find(name) !== undefined;
    const inputs = read.filter((register) => register.name !== 'pc' && !isControl(register));
    inputs.push(...conditionInputs(before, fieldsOfTarget(instruction, target).get('cond')));
    const flags = findRegister('nzcv', before.isa)!;
    if (!inputs.includes(flags) && facts.readsFlags) inputs.push(flags);
    if (inputs.length > 0) print('read', colors.bold);
    for (const register of inputs)
      row(registerLabel(register, style), registerLines(register, before, style));
    const controls = read.filter(isControl).map(({ name }) => name);
    if (controls.length > 0)
      row(
        'controls',
        controls.join(' ').match(new RegExp(`\\S.{0,${Math.max(20, style.columns - 1)}}(?= |$)`, 'g'))!,
      );
    printAccesses(
      'loaded',
      accesses.filter(({ kind }) => kind === 'read'),
    );
    print('changed', colors.bold);
    printChanges(before, after, { ...style, floats: floats.written });
    printAccesses(
      'stored',
      accesses.filter(({ kind }) => kind === 'write'),
    );
  } else if (cause && outcome !== 'unsupported' && outcome !== 'error') {
    printStop(outcome, cause);
    if (execution.allowed) print(allowedLines(execution.allowed).join('\n'));
  }
  if (execution.exception?.taken) {
    print(syndromeLines(execution.exception).join('\n'));
    printAccesses(
      'loaded',
      accesses.filter(({ kind }) => kind === 'read'),
    );
    print('changed', colors.bold);
    printChanges(before, after, { elementSize: 8, columns: columns() - INDENT.length });
    printAccesses(
      'stored',
      accesses.filter(({ kind }) => kind === 'write'),
    );
  }
  for (const caveat of caveatsOf(execution, before, after)) print(`note: ${caveat}`, colors.yellow);
  if (unknown.length > 0)
    print(`UNKNOWN, and shown as if zero: some or all of ${unknown.join(', ')}`, colors.yellow);
  if (unpredictable) print(`unpredictable: ${unpredictable}`, colors.yellow);
  for (const { name, answer, allowed } of choices) {
    const others = [
      ...allowed.filter((each) => each !== answer),
      ...(AMOUNTS.has(name) ? ['a number'] : []),
    ].join(', ');
    const kind = IMPLEMENTATION_DEFINED.has(name) ? 'implementation defined' : 'unpredictable';
    print(`${kind}: took ${name}=${answer}${others && `; --choose also takes ${others}`}`, colors.yellow);
  }
}
