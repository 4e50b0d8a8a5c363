/** A trace as plain data. */
import { resultOf, type Result } from '../../cases/cases.js';
import { hex } from '../../cases/state-json.js';
import { format as asFraction } from '../../runtime/real.js';
import type { Value } from '../../runtime/value.js';
import type { Type } from '../../typing/types.js';
import type { Effect, Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { accessDigits } from '../view/effects.js';
import { blockName, headOf, originOf } from '../view/listing.js';
import { valueText } from '../view/values.js';
import type { TraceStep } from './steps.js';

/** Values are text, as `print` shows them but for reals, which are exact fractions; registers and addresses are as in the case format. */
export type TraceEffect =
  | { kind: 'variable' | 'register'; name: string; value?: string; was?: string }
  | { kind: 'load' | 'store'; address: string; size: number; value: string }
  | { kind: 'condition'; value: boolean }
  | { kind: 'return' | 'output'; value: string };

export interface TraceRecord {
  /** In a run of several instructions: the number of this one, from 0, and its address. */
  instruction?: number;
  pc?: string;
  /** As the stepper counts, which is at every depth. */
  step: number;
  depth: number;
  /** `Decode`, `Operation` or a function's name. */
  in: string;
  file: string;
  line: number;
  text: string;
  /** An erratum supplied the line. */
  mended?: true;
  /** The rest of a statement, after a call whose own statements were listed. */
  resumed?: true;
  effects: TraceEffect[];
  /** How many effects were too many to list. */
  omitted?: number;
}

export interface TraceResult extends Result {
  /** What a program's `main` gave. */
  returned?: string;
}

function effectJson(effect: Effect): TraceEffect {
  const text = (value: Value | undefined, type?: Type): string | undefined =>
    value === undefined ? undefined : valueText(value, type, asFraction);
  switch (effect.kind) {
    case 'variable': {
      const { variable, path, before, after } = effect;
      const type = path ? undefined : variable.type;
      return {
        kind: 'variable',
        name: variable.name + path,
        value: text(after, type),
        was: text(before, type),
      };
    }
    case 'register':
      return {
        kind: 'register',
        name: effect.register.name,
        value: hex(effect.after),
        was: hex(effect.before),
      };
    case 'memory': {
      const { kind, address, size } = effect.access;
      return {
        kind: kind === 'read' ? 'load' : 'store',
        address: hex(address),
        size,
        value: `0x${accessDigits(effect.access)}`,
      };
    }
    case 'test':
      return { kind: 'condition', value: effect.passed };
    case 'return':
      return { kind: 'return', value: text(effect.value, effect.callee.result)! };
    case 'output':
      return { kind: 'output', value: effect.text };
  }
}

export function statementText({ point }: TraceStep): string {
  return headOf(point).replace(/\s*(\/\/.*)?\n\s*/g, ' ');
}

export function recordOf(subject: Subject, step: TraceStep): TraceRecord {
  const { index, point, frame, resumed, effects, omitted } = step;
  const { line, mended } = originOf(point);
  return {
    step: index,
    depth: frame.depth,
    in: frame.callee?.name ?? blockName(subject, point.site.source, undefined),
    file: point.site.source.file,
    line,
    text: statementText(step),
    ...(mended && { mended }),
    ...(resumed && { resumed }),
    effects: effects.map(effectJson),
    ...(omitted > 0 && { omitted }),
  };
}

export function resultAt({ start }: Pick<Subject, 'start'>, { ending, state }: Moment): TraceResult {
  const { outcome, cause, returned } = ending!;
  return {
    ...resultOf({ outcome, cause }, start, state),
    ...(cause && { message: cause.summary() }),
    ...(returned !== undefined &&
      returned !== null && { returned: valueText(returned, undefined, asFraction) }),
  };
}
