/**
 * Closures for the operators that dominate a profile. Each has its own function literal, so V8
 * learns its operand types apart from the others'. Whatever is unusual goes to `general`.
 */
import type { BinaryOperator } from '../../parser/ast.js';
import { Bits } from '../../runtime/bits.js';
import type { Value } from '../../runtime/value.js';
import type { Code, Run } from '../code.js';

type General = (left: Value, right: Value) => Value;

const MAX = Number.MAX_SAFE_INTEGER;

/** Such numbers divide in one machine instruction, and doubles in a library call. */
function isSmall(value: Value): value is number {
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
  // An operand is read from its slot, or is a constant, or else is run.
  const { run: a, slot: i = -1 } = left;
  const { run: b, slot: j = -1, constant: k } = right;
  if (operator === 'eq' || operator === 'ne') {
    const wanted = operator === 'eq';
    if (kind === 'bits') {
      return (f) => {
        const x = (i < 0 ? a(f) : f[i]) as Bits;
        const y = (k ?? (j < 0 ? b(f) : f[j])) as Bits;
        return x.width === y.width && x.width <= 64 ? (x.value === y.value) === wanted : general(x, y);
      };
    }
    if (kind !== 'integer' && kind !== 'enumeration' && kind !== 'boolean') return undefined;
    return (f) => {
      const x = i < 0 ? a(f) : f[i];
      const y = k ?? (j < 0 ? b(f) : f[j]);
      return typeof x === 'bigint' ? general(x, y) : (x === y) === wanted;
    };
  }
  if (operator === 'add' && left.width === 64 && right.width === 64) {
    return (f) => {
      const x = (i < 0 ? a(f) : f[i]) as Bits;
      const y = (k ?? (j < 0 ? b(f) : f[j])) as Bits;
      return new Bits(64, BigInt.asUintN(64, (x.value as bigint) + (y.value as bigint)));
    };
  }
  if (kind !== 'integer') return undefined;
  switch (operator) {
    case 'lt':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return typeof x === 'number' && typeof y === 'number' ? x < y : general(x, y);
      };
    case 'le':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return typeof x === 'number' && typeof y === 'number' ? x <= y : general(x, y);
      };
    case 'gt':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return typeof x === 'number' && typeof y === 'number' ? x > y : general(x, y);
      };
    case 'ge':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return typeof x === 'number' && typeof y === 'number' ? x >= y : general(x, y);
      };
    case 'add':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return typeof x === 'number' && typeof y === 'number' && Math.abs(x + y) <= MAX
          ? x + y
          : general(x, y);
      };
    case 'sub':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return typeof x === 'number' && typeof y === 'number' && Math.abs(x - y) <= MAX
          ? x - y
          : general(x, y);
      };
    case 'exactDiv':
    case 'floorDiv':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return isSmall(x) && isSmall(y) && y > 0 && (x | 0) % (y | 0) === 0 ? (x / y) | 0 : general(x, y);
      };
    case 'positiveMod':
    case 'floorMod':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return isSmall(x) && isSmall(y) && y > 0 ? (x | 0) % (y | 0) : general(x, y);
      };
    case 'mul':
      return (f) => {
        const x = i < 0 ? a(f) : f[i];
        const y = k ?? (j < 0 ? b(f) : f[j]);
        return typeof x === 'number' && typeof y === 'number' && x >= 0 && y >= 0 && x * y <= MAX
          ? x * y
          : general(x, y);
      };
  }
  return undefined;
}
