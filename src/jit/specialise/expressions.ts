import { Bits } from '../../runtime/bits.js';
import { BINARY_OPERATIONS, UNARY_OPERATIONS, type BinaryOperation } from '../../runtime/operations.js';
import * as real from '../../runtime/real.js';
import { RecordValue, type Value } from '../../runtime/value.js';
import type { Expression, ExpressionOf, Pattern, RecordType } from '../../typing/tree.js';
import * as bitvectors from '../fold/bitvectors.js';
import { equal } from '../fold/integers.js';
import { and, not, or } from '../fold/logic.js';
import { BINARY_FOLDS, UNARY_FOLDS } from '../fold/operations.js';
import { isBits, isKnown, partsOf, sizeOf, type Symbolic } from '../fold/symbolic.js';
import { settled } from '../residual/builder.js';
import { Fallback } from '../residual/fallback.js';
import { Term, type BitsOperand, type Test } from '../residual/term.js';
import { call } from './calls.js';
import type { Specialiser } from './context.js';
import { choice } from './paths.js';
import { readElement, readSlice } from './places.js';
import { baseValue, check } from './types.js';

/** Limbs are spelt out one by one, so the code for a value grows with its width. */
const WIDEST = 2048;

export function specialiseExpression(s: Specialiser, node: Expression): Symbolic {
  switch (node.kind) {
    case 'literal':
      return node.value;
    case 'bits':
      return new Bits(node.width, node.value);
    case 'real':
      return real.fromDecimal(node.whole, node.fraction);
    case 'local': {
      const value = s.path.frame[node.variable.slot];
      if (value === undefined) throw new Fallback(`'${node.variable.name}', which only some paths set`);
      return value instanceof Term ? onThisPath(s, value) : value;
    }
    case 'global':
      return node.global.fixed ? s.interpreter.read(node.global) : s.read(s.outside.cellOf(node.global));
    case 'bind': {
      const value = s.value(node.value);
      return (s.path.frame[node.variable.slot] = value);
    }
    case 'unary': {
      const operand = s.value(node.operand);
      if (isKnown(operand)) return UNARY_OPERATIONS[node.operation](operand);
      return UNARY_FOLDS[node.operation](s.code, operand as never);
    }
    case 'binary':
      return operate(s, node.operation, s.value(node.left), s.value(node.right));
    case 'logical': {
      const right = (): Symbolic => s.value(node.right);
      const left = s.value(node.left) as Test;
      return node.operator === 'or'
        ? choice(s, left, () => true, right)
        : choice(s, left, right, () => node.operator === 'implies');
    }
    case 'conditional':
      return choice(
        s,
        s.value(node.test) as Test,
        () => s.value(node.then),
        () => s.value(node.otherwise),
      );
    case 'call':
      return call(s, node)!;
    case 'slice':
      return readSlice(s, node);
    case 'field':
      return partsOf(s.value(node.base))![node.index];
    case 'element':
      return readElement(s, node);
    case 'tuple':
      return node.items.map((item) => s.value(item));
    case 'record':
      return record(s, node);
    case 'matches':
      return matches(s, s.value(node.value), node.pattern);
    case 'check': {
      const value = s.value(node.value);
      check(s, value, node.type);
      return value;
    }
    case 'copy': {
      const value = s.value(node.value);
      s.cost += sizeOf(value);
      return value;
    }
    case 'initial':
      return baseValue(s, node.type, node.arbitrary);
    case 'caughtField':
      throw new Fallback('an exception');
    case 'unresolved':
      throw new Fallback(node.error.message);
  }
}

/** The tests that led here may have left it only one value. */
function onThisPath({ code }: Specialiser, term: Term): Symbolic {
  if (term.fact) return settled(term);
  const possible =
    term.choices?.length === 2
      ? term.choices.filter((choice) => settled(equal(code, term, choice)) !== false)
      : [];
  return possible.length === 1 ? possible[0] : term;
}

function operate(s: Specialiser, operation: BinaryOperation, left: Symbolic, right: Symbolic): Symbolic {
  if (isKnown(left) && isKnown(right)) return BINARY_OPERATIONS[operation](left, right);
  const result = BINARY_FOLDS[operation](s.code, left as never, right as never);
  if (isBits(result)) {
    if (result.width > WIDEST) throw new Fallback('a very wide bitvector');
    s.cost += result.width >> 6;
  }
  return result;
}

function record(s: Specialiser, { type, fields }: ExpressionOf<'record'>): Symbolic {
  const parts = new Array<Value>(fields.length);
  for (const { index, value } of fields) parts[index] = s.value(value) as Value;
  return new RecordValue(type as RecordType, parts);
}

export function matches(s: Specialiser, value: Symbolic, pattern: Pattern): Test {
  const { code } = s;
  switch (pattern.kind) {
    case 'compare':
      return operate(s, pattern.operation, value, s.value(pattern.value)) as Test;
    case 'mask': {
      const { width, cared, wanted } = pattern;
      if ((value as BitsOperand).width !== width) throw new Fallback('a width mismatch');
      const masked = bitvectors.bitwise(code, 'and', value as BitsOperand, new Bits(width, cared));
      return bitvectors.equal(code, masked, new Bits(width, wanted));
    }
    case 'all':
      return pattern.patterns.reduce<Test>(
        (all, each) => all && and(code, all, matches(s, value, each)),
        true,
      );
    case 'oneOf':
      return pattern.patterns.reduce<Test>(
        (any, each) => any === true || or(code, any, matches(s, value, each)),
        false,
      );
    case 'not':
      return not(code, matches(s, value, pattern.pattern));
    case 'each':
      return pattern.patterns.reduce<Test>(
        (all, each, i) => all && and(code, all, matches(s, (value as Symbolic[])[i], each)),
        true,
      );
    case 'unresolved':
      throw new Fallback(pattern.error.message);
  }
}
