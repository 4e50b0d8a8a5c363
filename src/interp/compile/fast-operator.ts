/**
 * Closures for the operators that dominate a profile. Each has its own function literal, so V8
 * learns its operand types apart from the others'. Whatever is unusual goes to `general`.
 */
import type { BinaryOperator } from '../../parser/ast.js';
import type { Bits } from '../../runtime/bits.js';
import type { Int } from '../../runtime/integer.js';
import type { Value } from '../../runtime/value.js';
import { Operand, type Code, type Run } from '../code.js';

type General = (left: Value, right: Value) => Value;

const MAX = Number.MAX_SAFE_INTEGER;

/** Such numbers divide in one machine instruction, and doubles in a library call. */
function isSmall(value: Int): value is number {
  return typeof value === 'number' && value >= 0 && value <= 0x7fffffff;
}

export function fastOperator(
  operator: BinaryOperator,
  left: Code,
  right: Code,
  general: General,
): Run | undefined {
  const { kind } = left.type;
  if (kind !== right.type.kind) return undefined;
  if (kind === 'bits') return bitsEquality(operator, new Operand(left), new Operand(right), general);
  if (kind !== 'integer' && kind !== 'enumeration' && kind !== 'boolean') return undefined;
  const [a, b] = [new Operand<Int>(left), new Operand<Int>(right)];
  if (operator === 'eq' || operator === 'ne') {
    const wanted = operator === 'eq';
    return (f) => {
      const x = a.get(f);
      const y = b.get(f);
      return typeof x === 'bigint' ? general(x, y) : (x === y) === wanted;
    };
  }
  return kind === 'integer' ? onIntegers(operator, a, b, general) : undefined;
}

function bitsEquality(
  operator: BinaryOperator,
  a: Operand<Bits>,
  b: Operand<Bits>,
  general: General,
): Run | undefined {
  if (operator !== 'eq' && operator !== 'ne') return undefined;
  const wanted = operator === 'eq';
  return (f) => {
    const x = a.get(f);
    const y = b.get(f);
    return x.width === y.width && x.width <= 64 ? (x.value === y.value) === wanted : general(x, y);
  };
}

function onIntegers(
  operator: BinaryOperator,
  a: Operand<Int>,
  b: Operand<Int>,
  general: General,
): Run | undefined {
  switch (operator) {
    case 'lt':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return typeof x === 'number' && typeof y === 'number' ? x < y : general(x, y);
      };
    case 'le':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return typeof x === 'number' && typeof y === 'number' ? x <= y : general(x, y);
      };
    case 'gt':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return typeof x === 'number' && typeof y === 'number' ? x > y : general(x, y);
      };
    case 'ge':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return typeof x === 'number' && typeof y === 'number' ? x >= y : general(x, y);
      };
    case 'add':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return typeof x === 'number' && typeof y === 'number' && Math.abs(x + y) <= MAX
          ? x + y
          : general(x, y);
      };
    case 'sub':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return typeof x === 'number' && typeof y === 'number' && Math.abs(x - y) <= MAX
          ? x - y
          : general(x, y);
      };
    case 'exactDiv':
    case 'floorDiv':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return isSmall(x) && isSmall(y) && y > 0 && (x | 0) % (y | 0) === 0 ? (x / y) | 0 : general(x, y);
      };
    case 'positiveMod':
    case 'floorMod':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return isSmall(x) && isSmall(y) && y > 0 ? (x | 0) % (y | 0) : general(x, y);
      };
    case 'mul':
      return (f) => {
        const x = a.get(f);
        const y = b.get(f);
        return typeof x === 'number' && typeof y === 'number' && x >= 0 && y >= 0 && x * y <= MAX
          ? x * y
          : general(x, y);
      };
  }
  return undefined;
}
