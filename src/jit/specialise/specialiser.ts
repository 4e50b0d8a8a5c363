/**
 * Evaluates the typed tree as far as what is known allows, and writes residual code for the rest. It folds with the
 * tree-walker's own operations, so it knows no instruction and no function of the library.
 */
import type { Interpreter } from '../../interp/interpreter.js';
import type { Block, Statement } from '../../typing/tree-statements.js';
import type { Expression } from '../../typing/tree.js';
import type { Symbolic } from '../fold/symbolic.js';
import type { Builder } from '../residual/builder.js';
import { asFallback, Fallback } from '../residual/fallback.js';
import type { IntOperand } from '../residual/term.js';
import {
  TooLarge,
  type Activation,
  type Cell,
  type Lessons,
  type Path,
  type Specialiser,
  type Surroundings,
} from './context.js';
import { specialiseExpression } from './expressions.js';
import { specialiseBlock, specialiseStatement } from './statements.js';

/** The bounds on one attempt, which keep compiling quick and its result small. */
const MOST_STATEMENTS = 100_000;
const MOST_TERMS = 12_000;

export class TreeSpecialiser implements Specialiser {
  path: Path = { frame: [], written: new Map() };
  activation: Activation = { callee: undefined, caller: undefined, returns: [] };
  cost = 0;
  repeats = 1;
  outerDepth: IntOperand = 0;
  private statementsLeft = MOST_STATEMENTS;
  private readonly largestSize: number;

  constructor(
    readonly code: Builder,
    readonly interpreter: Interpreter,
    readonly outside: Surroundings,
    readonly lessons: Lessons,
  ) {
    this.largestSize = code.size + MOST_TERMS;
  }

  value(expression: Expression): Symbolic {
    return specialiseExpression(this, expression);
  }

  statement(statement: Statement, rest: () => boolean): boolean {
    if (--this.statementsLeft < 0 || this.code.size > this.largestSize) throw new TooLarge();
    try {
      return specialiseStatement(this, statement, rest);
    } catch (thrown) {
      const error = asFallback(thrown);
      if (error instanceof Fallback) error.site ??= statement;
      throw error;
    }
  }

  block(block: Block): boolean {
    return specialiseBlock(this, block);
  }

  read(cell: Cell): Symbolic {
    return this.path.written.get(cell) ?? this.outside.initial(cell);
  }
}
