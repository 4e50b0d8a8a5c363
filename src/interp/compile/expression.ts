import type { Expression } from '../../parser/ast.js';
import { fromDigits } from '../../runtime/bits.js';
import { normalise, reserve, type Int } from '../../runtime/integer.js';
import { fromDecimal } from '../../runtime/real.js';
import { RecordValue, type Value } from '../../runtime/value.js';
import { constant, folded, Operand, owned, remainingCheck, sameTerm, type Code, type Run } from '../code.js';
import { located } from '../interruption.js';
import {
  accepts,
  BITS,
  BOOLEAN,
  describeType,
  INTEGER,
  REAL,
  STRING,
  tupleType,
  type Type,
} from '../types.js';
import { compileValueCall } from './call.js';
import type { Context } from './context.js';
import { compileName } from './name.js';
import { compileBinary, compileUnary } from './operator.js';
import { compileField, compileFields, compileIndex, compileJoined, compileSubscript } from './part.js';
import { compilePattern } from './pattern.js';
import { compileSlices } from './slice.js';
import { compileType, namedType } from './type-code.js';

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

export function compileExpression(context: Context, node: Expression, wanted?: Type): Code {
  context.nodeCount++;
  const code = compileAny(context, node);
  if (wanted) context.expectType(node, wanted, code.type);
  return code;
}

export function compileInteger(context: Context, node: Expression): Code<Int> {
  return compileExpression(context, node, INTEGER) as Code<Int>;
}

/** For an operand that may never be evaluated: what is wrong with it matters only if it is. */
export function compileLazily(context: Context, node: Expression, wanted: Type): Code {
  return context.deferring(
    node,
    () => compileExpression(context, node, wanted),
    (run): Code => ({ type: wanted, run }),
  );
}

function compileAny(context: Context, node: Expression): Code {
  switch (node.kind) {
    case 'integer':
      reserve(node.digits.length * 3);
      return constant(INTEGER, normalise(BigInt(node.digits)));
    case 'real':
      reserve((node.whole.length + node.fraction.length) * 3);
      return constant(REAL, fromDecimal(node.whole, node.fraction));
    case 'bits':
      return constant(BITS, fromDigits(node.digits));
    case 'string':
      return constant(STRING, node.value);
    case 'boolean':
      return constant(BOOLEAN, node.value);
    case 'mask':
      throw context.typeError(node, 'a mask has no value; it can only be matched against');
    case 'discard':
      throw context.typeError(node, "'-' has no value");
    case 'name':
      return compileName(context, node);
    case 'unary':
      return compileUnary(context, node);
    case 'binary':
      return compileBinary(context, node);
    case 'conditional':
      return compileConditional(context, node);
    case 'call':
      return compileValueCall(context, node, ['function', 'getter']);
    case 'subscript':
      return compileSubscript(context, node);
    case 'index':
      return compileIndex(context, node, node.base, node.index);
    case 'slice':
      return compileSlices(context, node);
    case 'field':
      return compileField(context, node, compileExpression(context, node.base), node.name);
    case 'fields':
      return compileFields(context, node);
    case 'joined':
      return compileJoined(node.items.map((item) => compileExpression(context, item, BITS)));
    case 'tuple':
      return compileTuple(context, node);
    case 'record':
      return compileRecord(context, node);
    case 'matches':
      return compileMatches(context, node);
    case 'cast':
      return compileCast(context, node);
    case 'arbitrary': {
      const { type, initial } = compileType(context, node.type);
      const { interpreter } = context;
      return { type, run: (frame) => initial(frame, interpreter.filler) };
    }
  }
}

function compileConditional(context: Context, node: ExpressionOf<'conditional'>): Code {
  const condition = compileExpression(context, node.test, BOOLEAN);
  if (condition.constant !== undefined && context.prunes) {
    return compileExpression(context, condition.constant ? node.then : node.otherwise);
  }
  let unresolved: unknown;
  const [yes, no] = [node.then, node.otherwise].map((arm) =>
    context.deferring<Partial<Code> & { run: Run }>(
      arm,
      () => compileExpression(context, arm),
      (run, error) => {
        unresolved ??= error;
        return { run };
      },
    ),
  );
  const type = commonType(yes.type ?? no.type, no.type ?? yes.type);
  if (!type && yes.type && no.type) {
    throw context.typeError(
      node,
      `one arm is ${describeType(yes.type)} and the other is ${describeType(no.type)}`,
    );
  }
  if (!type) throw unresolved;
  const test = observedTest(context, node, condition.run);
  const [then, otherwise] = [yes, no].map((arm) => new Operand(owned({ ...arm, type })));
  const width = sameTerm(yes.width, no.width) ? yes.width : undefined;
  return folded({ type, width, run: (frame) => (test(frame) ? then.get(frame) : otherwise.get(frame)) }, [
    condition,
    yes as Code,
    no as Code,
  ]);
}

function commonType(a: Type | undefined, b: Type | undefined): Type | undefined {
  if (!a || !b) return undefined;
  if (accepts(a, b)) return a;
  if (accepts(b, a)) return b;
  return a.kind === 'record' ? commonType(a.supertype, b) : undefined;
}

function observedTest(context: Context, node: Expression, test: Run): Run {
  const { observer } = context;
  if (!observer?.branch) return test;
  const site = context.site(node);
  return (frame) => {
    const passed = test(frame);
    observer.branch?.(site, passed ? 0 : 1);
    return passed;
  };
}

function compileTuple(context: Context, node: ExpressionOf<'tuple'>): Code {
  const items = node.items.map((item) => compileExpression(context, item));
  const runs = items.map((item) => new Operand(owned(item)));
  const [first, second] = runs;
  return {
    type: tupleType(items.map((item) => item.type)),
    run:
      runs.length === 2
        ? (frame) => [first.get(frame), second.get(frame)]
        : (frame) => runs.map((item) => item.get(frame)),
  };
}

function compileRecord(context: Context, node: ExpressionOf<'record'>): Code {
  const { type } = namedType(context, node, node.type);
  if (type.kind !== 'record') throw context.typeError(node, `${node.type} is not a record`);
  const unset = new Set(type.fieldNames);
  const fields = node.fields.map(({ name, value }) => {
    const index = type.fieldNames.indexOf(name);
    if (!unset.delete(name)) {
      throw context.typeError(
        value,
        index < 0 ? `${type.name} has no field '${name}'` : `'${name}' is given twice`,
      );
    }
    return {
      index,
      run: owned(compileExpression(context, value, type.fields[index].type)).run,
      check: type.fields[index].check,
    };
  });
  if (unset.size > 0) throw context.typeError(node, `no value is given for ${[...unset].join(', ')}`);
  return {
    type,
    run(frame) {
      const values = new Array<Value>(fields.length);
      for (const { index, run, check } of fields) {
        values[index] = run(frame);
        check?.(values[index], frame);
      }
      return new RecordValue(type, values);
    },
  };
}

function compileMatches(context: Context, node: ExpressionOf<'matches'>): Code {
  const code = compileExpression(context, node.value);
  const operands = [code];
  const matches = compilePattern(context, node.pattern, code.type, operands);
  const value = new Operand(code);
  return folded({ type: BOOLEAN, run: (frame) => matches(value.get(frame), frame) }, operands);
}

function compileCast(context: Context, node: ExpressionOf<'cast'>): Code {
  const declared = compileType(context, node.type);
  const { type } = declared;
  const code = compileExpression(context, node.value);
  const narrows = type.kind === 'record' && !accepts(type, code.type) && accepts(code.type, type);
  if (!narrows) context.expectType(node.value, type, code.type);
  const check = remainingCheck(declared, code);
  if (!check && !narrows) return { ...code, type };
  const site = context.site(node);
  const run: Run = (frame) => {
    const value = code.run(frame);
    try {
      if (narrows) context.expectType(node, type, (value as RecordValue).shape as Type);
      check?.(value, frame);
    } catch (error) {
      throw located(error, site);
    }
    return value;
  };
  return { type, run, holder: code.holder, term: code.term, width: declared.width };
}
