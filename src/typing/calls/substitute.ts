/** A type from a signature, as the caller sees it. */
import { binary } from '../nodes.js';
import type { Expression, Type } from '../tree.js';
import { tupleType } from '../types.js';
import { mapOperands } from '../visit.js';
import { arithmetic } from '../widths.js';

/** The caller's operands, by their slots in the callee's frame. One that is not known is absent. */
export type Actuals = readonly (Expression | undefined)[];

function inExpression(expression: Expression, actuals: Actuals): Expression | undefined {
  switch (expression.kind) {
    case 'literal':
    case 'global':
      return expression;
    case 'local':
      return actuals[expression.variable.slot];
    case 'binary': {
      const left = inExpression(expression.left, actuals);
      const right = inExpression(expression.right, actuals);
      if (!left || !right) return undefined;
      if (expression.operation === 'integer.mul') return arithmetic('mul', left, right);
      return binary(expression, expression.type, expression.operation, left, right);
    }
    default: {
      let known = true;
      const mapped = mapOperands(
        expression,
        (operand) => inExpression(operand, actuals) ?? ((known = false), operand),
      );
      // These evaluate their types, which would still name the callee's variables.
      const isSelfContained = expression.kind !== 'check' && expression.kind !== 'initial';
      return known
        ? isSelfContained
          ? mapped
          : { ...mapped, type: substitute(mapped.type, actuals) }
        : undefined;
    }
  }
}

/** A width or constraint that hangs on an absent operand is dropped. */
export function substitute(type: Type, actuals: Actuals): Type {
  if (type.name !== undefined) return type;
  switch (type.kind) {
    case 'bits': {
      const width = type.width && inExpression(type.width, actuals);
      return width === type.width ? type : type.fields ? { ...type, width } : { kind: 'bits', width };
    }
    case 'integer': {
      if (!type.constraints) return type;
      const constraints = type.constraints.flatMap((constraint) => {
        const low = inExpression(constraint.low, actuals);
        const high = constraint.high === constraint.low ? low : inExpression(constraint.high, actuals);
        return low && high ? [{ low, high }] : [];
      });
      return constraints.length === type.constraints.length
        ? { kind: 'integer', constraints }
        : { kind: 'integer' };
    }
    case 'tuple':
      return tupleType(type.items.map((item) => substitute(item, actuals)));
    case 'array':
      return {
        ...type,
        element: substitute(type.element, actuals),
        length: inExpression(type.length, actuals) ?? type.length,
      };
    default:
      return type;
  }
}
