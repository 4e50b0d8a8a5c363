/** The dispatcher for expressions, and the rules that are too short for a file. */
import type { Expression, ExpressionOf } from '../../tree.js';
import type { Rules } from '../context.js';
import { isLax } from '../origin.js';
import { exactly } from '../symbolic/domain.js';
import { constant } from '../symbolic/term.js';
import { checkBaseValue } from '../types/base-values.js';
import { commonAncestor } from '../types/common-ancestor.js';
import { expectSameWidth, expectType } from '../types/expectation.js';
import { isEqual } from '../types/satisfaction.js';
import {
  bitsOf,
  BOOLEAN,
  describe,
  integerIn,
  REAL,
  UNKNOWN,
  type StaticType,
} from '../types/static-type.js';
import { checkCall } from './calls.js';
import { bindingOf, localBinding } from './evaluable.js';
import { checkBinary, checkUnary } from './operators.js';
import { checkPattern } from './patterns.js';
import { checkSlice } from './slices.js';

export function checkExpression(rules: Rules, node: Expression): StaticType {
  switch (node.kind) {
    case 'literal':
      return node.type.kind === 'integer'
        ? integerIn(exactly(constant(BigInt(node.value))))
        : rules.type(node.type);
    case 'bits':
      return bitsOf(constant(BigInt(node.width)));
    case 'real':
      return REAL;
    case 'local':
      return checkLocal(rules, node);
    case 'global':
      return checkGlobal(rules, node);
    case 'bind': {
      const type = rules.expression(node.value);
      rules.bindings.set(node.variable, bindingOf(rules, '', type));
      return type;
    }
    case 'unary':
      return checkUnary(rules, node);
    case 'binary':
      return checkBinary(rules, node);
    case 'logical':
      rules.expression(node.left);
      rules.expression(node.right);
      return BOOLEAN;
    case 'conditional':
      return checkConditional(rules, node);
    case 'call':
      return checkCall(rules, node);
    case 'slice':
      return checkSlice(rules, node);
    case 'field': {
      const base = rules.expression(node.base);
      return base.kind === 'record'
        ? base.fields[node.index]
        : base.kind === 'tuple'
          ? base.items[node.index]
          : UNKNOWN;
    }
    case 'element': {
      const base = rules.expression(node.base);
      rules.expression(node.index);
      return base.kind === 'array' ? base.element : UNKNOWN;
    }
    case 'tuple':
      return { kind: 'tuple', items: node.items.map((item) => rules.expression(item)) };
    case 'record':
      return checkRecord(rules, node);
    case 'matches':
      checkPattern(rules, node.pattern, rules.expression(node.value));
      return BOOLEAN;
    case 'check':
      return node.written ? checkCast(rules, node) : rules.expression(node.value);
    case 'copy':
      return rules.expression(node.value);
    case 'initial':
      return checkInitial(rules, node);
    case 'caughtField':
    case 'unresolved':
      return UNKNOWN;
  }
}

/** TypingRule.EVar. */
function checkLocal(rules: Rules, node: ExpressionOf<'local'>): StaticType {
  const { type, effects } = localBinding(rules, node);
  if (effects) rules.effects.include(effects);
  else if (node.variable.storage !== 'temporary') {
    rules.effects.add('readsLocal', node);
    if (node.variable.mutable) rules.effects.add('varies', node);
  }
  return node.lapsed ? UNKNOWN : type;
}

function checkGlobal(rules: Rules, node: ExpressionOf<'global'>): StaticType {
  const { mutable, declaration, entry } = node.global;
  if (mutable) rules.effects.add('varies', node);
  if (mutable || (declaration.keyword !== 'constant' && !isLax(entry)))
    rules.effects.add('readsGlobal', node);
  return rules.definitions.global(node.global).type;
}

/** TypingRule.ECond. */
function checkConditional(rules: Rules, node: ExpressionOf<'conditional'>): StaticType {
  const [, then, otherwise] = [node.test, node.then, node.otherwise].map((part) => rules.expression(part));
  const type = commonAncestor(then, otherwise);
  if (type) return type;
  if (expectSameWidth(rules, node, then, otherwise))
    rules.report(
      'LowestCommonAncestor',
      node,
      `one arm is ${describe(then)} and the other is ${describe(otherwise)}`,
    );
  return UNKNOWN;
}

/** TypingRule.ERecord. */
function checkRecord(rules: Rules, node: ExpressionOf<'record'>): StaticType {
  const type = rules.type(node.type);
  for (const { index, value } of node.fields)
    expectType(
      rules,
      'AnnotateFieldInit',
      value,
      rules.expression(value),
      type.kind === 'record' ? type.fields[index] : UNKNOWN,
    );
  return type;
}

/** TypingRule.ATC: `as` may change a constraint, a width or a name, but nothing about an array. */
function checkCast(rules: Rules, node: ExpressionOf<'check'>): StaticType {
  const [given, type] = [rules.expression(node.value), rules.type(node.type)];
  const isAllowed = (from: StaticType, to: StaticType, inArray = false): boolean => {
    if (from.kind === 'array' && to.kind === 'array')
      return isEqual(bitsOf(from.length), bitsOf(to.length)) && isAllowed(from.element, to.element, true);
    if (from.kind === 'tuple' && to.kind === 'tuple' && from !== to)
      return from.items.every((item, i) => isAllowed(item, to.items[i], inArray));
    return !inArray || isEqual({ ...from, name: undefined }, { ...to, name: undefined });
  };
  if (!isAllowed(given, type))
    rules.report('CheckATC', node, `${describe(given)} cannot be converted to ${describe(type)}`);
  return type;
}

/** TypingRule.EArbitrary, and the value of a variable that is given none. */
function checkInitial(rules: Rules, node: ExpressionOf<'initial'>): StaticType {
  const type = rules.type(node.type);
  if (!node.arbitrary) checkBaseValue(rules, node, type);
  else for (const effect of ['varies', 'readsGlobal'] as const) rules.effects.add(effect, node);
  return type;
}
