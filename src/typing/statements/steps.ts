import type { Site } from '../../parser/source.js';
import type { Context } from '../context.js';
import { isRepeatable } from '../effects.js';
import { declare, local, sequence } from '../nodes.js';
import type { Statement } from '../tree-statements.js';
import type { Expression, ExpressionOf } from '../tree.js';

/**
 * Changing part of an accessor calls its getter, changes a temporary, and calls its setter, yet each operand must be
 * evaluated once. These are the steps that go before and after the change itself.
 */
export class Steps {
  readonly before: Statement[] = [];
  readonly after: Statement[] = [];

  constructor(private readonly context: Context) {}

  /** Evaluates `value` beforehand, into a temporary. */
  keep(value: Expression, type = value.type): ExpressionOf<'local'> {
    const temporary = this.context.scope.temporary(type);
    this.before.push(declare(value, temporary, value));
    return local(value, temporary);
  }

  /** `value`, in a form that can be evaluated any number of times. */
  pin(value: Expression): Expression {
    return isRepeatable(value) || this.context.inference.isOpen(value) ? value : this.keep(value);
  }

  /** As `keep`, but ahead of the other steps, as the right side of an assignment is. */
  keepFirst(value: Expression): Expression {
    if (value.kind === 'literal' || value.kind === 'bits' || value.kind === 'local') return value;
    const kept = this.keep(value);
    this.before.unshift(this.before.pop()!);
    return kept;
  }

  around(at: Site, ...changes: Statement[]): Statement {
    return sequence(at, [...this.before, ...changes, ...this.after]);
  }
}
