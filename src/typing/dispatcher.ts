import type { Dispatcher } from './context.js';
import { typeWrittenType } from './declarations/written-type.js';
import { typeExpression } from './expressions/expression.js';
import { typeStatements } from './statements/statement.js';

export const DISPATCHER: Dispatcher = {
  expression: typeExpression,
  statements: typeStatements,
  type: typeWrittenType,
};
