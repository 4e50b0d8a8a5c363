/** What a type means as the text runs: its base value, and the check that a value fits it. */
import * as bits from '../../runtime/bits.js';
import * as real from '../../runtime/real.js';
import { RecordValue, type Value } from '../../runtime/value.js';
import type { Constraint, Type } from '../../typing/tree.js';
import { accepts } from '../../typing/types.js';
import { equal, less } from '../fold/integers.js';
import { and, not, or } from '../fold/logic.js';
import type { Symbolic } from '../fold/symbolic.js';
import { Fallback } from '../residual/fallback.js';
import type { BitsOperand, IntOperand, Scalar, Test } from '../residual/term.js';
import type { Specialiser } from './context.js';
import { known } from './paths.js';

/** Each element is a value of its own here, so a long array would make slow code, slowly. */
const LONGEST_ARRAY = 1024;

export function baseValue(s: Specialiser, type: Type, arbitrary: boolean): Symbolic {
  const inner = (part: Type): Symbolic => baseValue(s, part, arbitrary);
  s.cost += 1;
  switch (type.kind) {
    case 'record':
      s.cost += 8;
      return new RecordValue(type, type.fields.map(inner) as Value[]);
    case 'tuple':
      s.cost += 8;
      return type.items.map(inner);
    case 'array': {
      const length = known(s, s.value(type.length), 'a length');
      if (length < 0 || length > LONGEST_ARRAY) throw new Fallback('a long array');
      s.cost += 8 + 4 * length;
      return Array.from({ length }, () => inner(type.element));
    }
    default: {
      const base = scalarBase(s, type);
      return arbitrary ? s.outside.arbitrary(base) : base;
    }
  }
}

function scalarBase(s: Specialiser, type: Type): Scalar {
  switch (type.kind) {
    case 'bits':
      if (!type.width) break;
      return bits.zeros(bits.validWidth(known(s, s.value(type.width), 'a width')));
    case 'integer':
      return type.constraints ? nearestZero(s, type.constraints) : 0;
    case 'enumeration':
      return type.labels[0];
    case 'real':
      return real.ZERO;
    case 'boolean':
      return false;
    case 'string':
      return '';
  }
  throw new Fallback('a type with no base value');
}

function nearestZero(s: Specialiser, constraints: readonly Constraint[]): number {
  const candidates = constraints.flatMap((constraint) => {
    const [low, high] = [constraint.low, constraint.high].map((bound) => known(s, s.value(bound), 'a bound'));
    return low > high ? [] : [Math.max(low, Math.min(high, 0))];
  });
  if (candidates.length === 0) throw new Fallback('a type with no values');
  return candidates.sort((a, b) => Math.abs(a) - Math.abs(b) || b - a)[0];
}

function meets(s: Specialiser, value: IntOperand, constraints: readonly Constraint[]): Test {
  const { code } = s;
  let fits: Test = false;
  for (const constraint of constraints) {
    const low = s.value(constraint.low) as IntOperand;
    if (constraint.low === constraint.high) fits = or(code, fits, equal(code, value, low));
    else {
      const high = s.value(constraint.high) as IntOperand;
      fits = or(code, fits, and(code, not(code, less(code, value, low)), not(code, less(code, high, value))));
    }
    if (fits === true) break;
  }
  return fits;
}

export function check(s: Specialiser, value: Symbolic, type: Type): void {
  const { code } = s;
  switch (type.kind) {
    case 'bits':
      if (type.width)
        code.guard(equal(code, s.value(type.width) as IntOperand, (value as BitsOperand).width));
      return;
    case 'integer':
      if (type.constraints) code.guard(meets(s, value as IntOperand, type.constraints));
      return;
    case 'tuple':
      return type.items.forEach((item, i) => check(s, (value as Symbolic[])[i], item));
    case 'array':
      code.guard(equal(code, s.value(type.length) as IntOperand, (value as Symbolic[]).length));
      return (value as Symbolic[]).forEach((element) => check(s, element, type.element));
    case 'record':
      return code.guard(accepts(type, (value as RecordValue).shape as Type));
  }
}

/** A variable keeps the widths and lengths that it was declared with. */
export function hasSameShape(old: Symbolic, value: Symbolic): boolean {
  if (Array.isArray(old)) {
    const items = value as Symbolic[];
    return old.length === items.length && old.every((item, i) => hasSameShape(item, items[i]));
  }
  return (old as BitsOperand).width === (value as BitsOperand).width;
}
