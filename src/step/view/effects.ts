/** What a statement did, for a person. */
import type { Callable } from '../../typing/tree.js';
import { hexDump, scalarText } from '../../cases/display.js';
import { hex } from '../../cases/state-json.js';
import { Bits, fromInt } from '../../runtime/bits.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import { changedRegisters } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import { partsOf } from '../engine/aggregates.js';
import type { Effect, Executed, RegisterEffect, VariableEffect } from '../engine/moment.js';
import { laneTexts, type Shape } from './lanes.js';
import { atMost, counted, indented, wrap, type Line, type Piece } from './text.js';
import {
  bitsLines,
  bitsText,
  laneLabel,
  registerBits,
  registerLines,
  registerName,
  scalarLines,
  valueText,
  variableLines,
  type Setting,
} from './values.js';

const LISTED_SINGLY = 4;
const UNCHANGED: Piece = [' is written, and unchanged', 'faint'];

/** The lanes that differ, if they are few; else all of it. */
function laneChange(name: string, before: Bits, after: Bits, shape: Shape, setting: Setting): Line[] {
  const isLanes = (shape.kind === 'vector' || shape.kind === 'predicate') && before.width === after.width;
  if (!isLanes) return bitsLines(name, after, shape, setting);
  if (before.value === after.value) return [[laneLabel(name, shape), UNCHANGED]];
  const [old, now] = [before, after].map((bits) => laneTexts(bits, shape));
  const changed = [...now.keys()].filter((i) => old[i] !== now[i]);
  if (changed.length === 0 || changed.length > 2) return bitsLines(name, after, shape, setting);
  const text = (lane: string): string =>
    shape.kind === 'vector' ? bitsText(fromInt(shape.elementSize, BigInt(`0x${lane}`)), shape.format) : lane;
  return changed.flatMap((i) =>
    scalarLines(`${laneLabel(name, shape)}[${i}]`, text(now[i]), setting, text(old[i])),
  );
}

function variableChange({ variable, path, before, after }: VariableEffect, setting: Setting): Line[] {
  const name = variable.name + path;
  const type = path ? undefined : variable.type;
  if (after === undefined) return [[name, [' is written', 'faint']]];
  if (before === after && partsOf(after)) return [[name, UNCHANGED]];
  if (before === undefined) return variableLines(name, after, type, setting);
  if (after instanceof Bits && before instanceof Bits) {
    const shape = setting.shapes.ofVariable(name, after, setting.callee);
    if (shape.kind === 'plain')
      return scalarLines(name, bitsText(after, shape.format), setting, bitsText(before, shape.format));
    return laneChange(name, before, after, shape, setting);
  }
  return scalarLines(name, valueText(after, type), setting, valueText(before, type));
}

function registerChange({ register, before, after }: RegisterEffect, setting: Setting): Line[] {
  const shape = setting.shapes.ofRegister(register, before === after ? undefined : after);
  if (shape.kind === 'plain' || shape.kind === 'flags')
    return scalarLines(register.name, scalarText(register, after), setting, scalarText(register, before));
  if (shape.kind === 'counter') return registerLines(register, after, setting);
  const [old, now] = [before, after].map((value) => registerBits(register, value, setting.state));
  return laneChange(registerName(register, shape), old, now, shape, setting);
}

export function accessDigits({ size, value }: MemoryAccess): string {
  return value.toString(16).padStart(2 * size, '0');
}

export function accessLines(accesses: readonly MemoryAccess[], setting: Setting): Line[] {
  return (['read', 'write'] as const).flatMap((kind) => {
    const mine = accesses.filter((access) => access.kind === kind);
    const [verb, preposition] = kind === 'read' ? ['loaded', 'from'] : ['stored', 'at'];
    if (mine.length <= LISTED_SINGLY && mine.every(({ size }) => size <= 16))
      return mine.map((access): Line => [
        `${verb} `,
        [`0x${accessDigits(access)}`, 'changed'],
        ` ${preposition} ${hex(access.address)}`,
      ]);
    const bytes = mine.reduce((sum, { size }) => sum + size, 0);
    return [
      [`${verb} ${counted(bytes, 'byte')} in ${counted(mine.length, 'access', 'accesses')}`],
      ...dumpLines(mine, setting),
    ];
  });
}

export function dumpLines(bytes: Parameters<typeof hexDump>[0], { rows }: Setting): Line[] {
  return atMost(
    indented(
      hexDump(bytes).map((row) => [row]),
      '  ',
    ),
    rows,
  );
}

function resultLines(callee: Callable, value: Value, setting: Setting): Line[] {
  const name = `${callee.name}()`;
  if (!(value instanceof Bits)) return scalarLines(name, valueText(value, callee.result), setting);
  return bitsLines(name, value, setting.shapes.ofResult(value, callee), setting);
}

export function effectLines(effect: Effect, setting: Setting): Line[] {
  switch (effect.kind) {
    case 'variable':
      return variableChange(effect, setting);
    case 'register':
      return registerChange(effect, setting);
    case 'memory':
      return accessLines([effect.access], setting);
    case 'test':
      return [['the condition is ', [effect.passed ? 'TRUE' : 'FALSE', 'changed']]];
    case 'output':
      return wrap([`printed ${JSON.stringify(effect.text)}`], setting.columns);
    case 'return':
      return resultLines(effect.callee, effect.value, setting);
  }
}

export function statementEffects(
  { effects, omitted }: Pick<Executed, 'effects' | 'omitted'>,
  setting: Setting,
): Line[] {
  const accesses = effects.flatMap((effect) => (effect.kind === 'memory' ? [effect.access] : []));
  return [
    ...accessLines(accesses, setting),
    ...effects.flatMap((effect) => (effect.kind === 'memory' ? [] : effectLines(effect, setting))),
    ...(omitted > 0 ? [[[`... and ${counted(omitted, 'more effect')}`, 'faint']] as Line] : []),
  ];
}

/** What differs between two states. Where the stores are known they are shown, even those of a byte's old value. */
export function stateChanges(
  before: State,
  after: State,
  setting: Setting,
  stores?: readonly MemoryAccess[],
  except?: string,
): Line[] {
  const registers = changedRegisters(before, after)
    .filter(({ name }) => name !== except)
    .flatMap((register) =>
      registerChange(
        { kind: 'register', register, before: register.get(before), after: register.get(after) },
        setting,
      ),
    );
  if (stores) return [...registers, ...accessLines(stores, setting)];
  const runs = after.memory.changesFrom(before.memory);
  const count = runs.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (count === 0) return registers;
  const bytes = runs
    .slice(0, 4096)
    .flatMap(({ address, bytes }) =>
      [...bytes.subarray(0, 4096)].map((value, i) => ({ address: address + BigInt(i), size: 1, value })),
    );
  return [...registers, [`${counted(count, 'byte')} of memory changed`], ...dumpLines(bytes, setting)];
}
