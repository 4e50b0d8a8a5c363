/**
 * Closures for the operators that dominate a profile. Each has its own function literal, so V8
 * learns its operand types apart from the others'. Whatever is unusual goes to `general`.
 */
import type { BinaryOperator } from '../../parser/ast.js';
import type { Bits } from '../../runtime/bits.js';
import type { Int } from '../../runtime/integer.js';
import type { Value } from '../../runtime/value.js';
import type { Code, Run } from '../code.js';

type General = (left: Value, right: Value) => Value;

const MAX = Number.MAX_SAFE_INTEGER;

export function fastOperator(
  operator: BinaryOperator,
  left: Code,
  right: Code,
  general: General,
): Run | undefined {
  const { kind } = left.type;
  if (kind !== right.type.kind) return undefined;
  if (kind === 'bits') return bitsEquality(operator, left.run as Run<Bits>, right.run as Run<Bits>, general);
  if (kind !== 'integer' && kind !== 'enumeration' && kind !== 'boolean') return undefined;
  const [a, b] = [left.run, right.run] as Run<Int>[];
  const k = right.constant;
  if (operator === 'eq') return k === undefined ? (f) => a(f) === b(f) : (f) => a(f) === k;
  if (operator === 'ne') return k === undefined ? (f) => a(f) !== b(f) : (f) => a(f) !== k;
  if (kind !== 'integer') return undefined;
  return (
    (typeof k === 'number' ? withConstant(operator, a, k, general) : undefined) ??
    onIntegers(operator, a, b, general)
  );
}

function bitsEquality(
  operator: BinaryOperator,
  a: Run<Bits>,
  b: Run<Bits>,
  general: General,
): Run | undefined {
  if (operator !== 'eq' && operator !== 'ne') return undefined;
  const wanted = operator === 'eq';
  return (f) => {
    const x = a(f);
    const y = b(f);
    return x.width === y.width ? (x.value === y.value) === wanted : general(x, y);
  };
}

function withConstant(operator: BinaryOperator, a: Run<Int>, k: number, general: General): Run | undefined {
  switch (operator) {
    case 'lt':
      return (f) => a(f) < k;
    case 'ge':
      return (f) => a(f) >= k;
    case 'add':
    case 'sub': {
      const addend = operator === 'add' ? k : 0 - k;
      return (f) => {
        const x = a(f);
        return typeof x === 'number' && Math.abs(x + addend) <= MAX ? x + addend : general(x, k);
      };
    }
    case 'exactDiv':
    case 'floorDiv':
      if (k <= 0) return undefined;
      return (f) => {
        const x = a(f);
        return typeof x === 'number' && x >= 0 && x % k === 0 ? x / k : general(x, k);
      };
    case 'positiveMod':
    case 'floorMod':
      if (k <= 0) return undefined;
      return (f) => {
        const x = a(f);
        return typeof x === 'number' && x >= 0 ? x % k : general(x, k);
      };
  }
  return undefined;
}

function onIntegers(operator: BinaryOperator, a: Run<Int>, b: Run<Int>, general: General): Run | undefined {
  switch (operator) {
    case 'lt':
      return (f) => a(f) < b(f);
    case 'le':
      return (f) => a(f) <= b(f);
    case 'gt':
      return (f) => a(f) > b(f);
    case 'ge':
      return (f) => a(f) >= b(f);
    case 'add':
      return (f) => {
        const x = a(f);
        const y = b(f);
        return typeof x === 'number' && typeof y === 'number' && Math.abs(x + y) <= MAX
          ? x + y
          : general(x, y);
      };
    case 'sub':
      return (f) => {
        const x = a(f);
        const y = b(f);
        return typeof x === 'number' && typeof y === 'number' && Math.abs(x - y) <= MAX
          ? x - y
          : general(x, y);
      };
    case 'mul':
      return (f) => {
        const x = a(f);
        const y = b(f);
        return typeof x === 'number' && typeof y === 'number' && x >= 0 && y >= 0 && x * y <= MAX
          ? x * y
          : general(x, y);
      };
  }
  return undefined;
}
