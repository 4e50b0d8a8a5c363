/** The rules for types as the text writes them: TypingRule.TInt, TBits, TArray, TTuple and TNamed. */
import type { ArrayType, BitsType, IntegerType, RecordType, Type } from '../../tree.js';
import type { Rules } from '../context.js';
import { symbolicInteger } from '../expressions/evaluable.js';
import { domainOf, VAGUE } from '../symbolic/domain.js';
import { checkBitfields } from './bitfields.js';
import { bitsOf, INTEGER, integerIn, UNKNOWN, type StaticType } from './static-type.js';

export function checkType(rules: Rules, type: Type): StaticType {
  const named = type.name === undefined ? undefined : rules.definitions.namedType(type.name);
  if (!named) return checkStructure(rules, type);
  rules.effects.include(named.effects);
  return named.type;
}

/** Leaves the type's own name aside. */
export function checkStructure(rules: Rules, type: Type): StaticType {
  switch (type.kind) {
    case 'integer':
      return checkInteger(rules, type);
    case 'bits':
      return checkBits(rules, type);
    case 'array':
      return checkArray(rules, type);
    case 'tuple':
      return { kind: 'tuple', items: type.items.map((item) => checkType(rules, item)) };
    case 'record':
      return checkRecord(rules, type);
    case 'enumeration':
      return { kind: 'enumeration', name: type.name, identity: type.labels };
    case 'exception':
    case 'nothing':
      return UNKNOWN;
    default:
      return { kind: type.kind };
  }
}

function checkInteger(rules: Rules, { constraints, pending }: IntegerType): StaticType {
  if (pending) {
    const advice = 'write the constraints out';
    rules.report(
      'TInt',
      pending,
      'integer{} can only be the type of a variable that has an initial value',
      advice,
    );
    return integerIn(VAGUE);
  }
  if (!constraints) return INTEGER;
  const ranges = constraints.map(({ low, high }) => {
    const from = symbolicInteger(rules, low, 'a constraint');
    return { low: from, high: high === low ? from : symbolicInteger(rules, high, 'a constraint') };
  });
  return integerIn(domainOf(ranges));
}

function checkBits(rules: Rules, { width, fields }: BitsType): StaticType {
  if (!width) return bitsOf(undefined);
  if (!fields?.size) return bitsOf(symbolicInteger(rules, width, 'a width'));
  const term = rules.require('pure', 'the width of a type with bitfields', width, () =>
    symbolicInteger(rules, width, 'a width'),
  );
  return { ...bitsOf(term), fields: checkBitfields(rules, term, fields) };
}

function checkArray(rules: Rules, { element, length }: ArrayType): StaticType {
  return {
    kind: 'array',
    element: checkType(rules, element),
    length: symbolicInteger(rules, length, 'a length'),
  };
}

function checkRecord(rules: Rules, { fields, keyword, name }: RecordType): StaticType {
  return {
    kind: 'record',
    name,
    keyword,
    identity: fields,
    fields: fields.map((field) => checkType(rules, field)),
  };
}
