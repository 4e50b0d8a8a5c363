/** The integer operators, as the type rules fold them. */

export type Operator = 'add' | 'sub' | 'mul' | 'exactDiv' | 'floorDiv' | 'mod' | 'shl' | 'shr' | 'pow';

/** No width or bound needs more, and the checker must stay quick on text that asks for it. */
const MOST_BITS = 1 << 13;

export const SPELLINGS: Readonly<Record<Operator, string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  exactDiv: 'DIV',
  floorDiv: 'DIVRM',
  mod: 'MOD',
  shl: '<<',
  shr: '>>',
  pow: '^',
};

/** The least right operand for which the operator does not fail. */
export const LEAST_RIGHT: Partial<Record<Operator, bigint>> = {
  exactDiv: 1n,
  floorDiv: 1n,
  mod: 1n,
  shl: 0n,
  shr: 0n,
  pow: 0n,
};

export const abs = (x: bigint): bigint => (x < 0n ? -x : x);
export const isHuge = (x: bigint): boolean => abs(x) >> BigInt(MOST_BITS) > 0n;

const remainder = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;

/** Undefined where the operator fails, or the result would be huge. */
export function fold(operator: Operator, a: bigint, b: bigint): bigint | undefined {
  if (b < (LEAST_RIGHT[operator] ?? b)) return undefined;
  switch (operator) {
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return isHuge(a) || isHuge(b) ? undefined : a * b;
    case 'exactDiv':
      return a % b === 0n ? a / b : undefined;
    case 'floorDiv':
      return (a - remainder(a, b)) / b;
    case 'mod':
      return remainder(a, b);
    case 'shl':
      return b > MOST_BITS || isHuge(a) ? undefined : a << b;
    case 'shr':
      return a >> b;
    case 'pow':
      return BigInt(abs(a).toString(2).length - 1 || 1) * b > MOST_BITS ? undefined : a ** b;
  }
}
