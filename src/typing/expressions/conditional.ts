/** `if … then … else …` as an expression. */
import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import { owned } from '../nodes.js';
import type { Expression, Type } from '../tree.js';
import { accepts, BOOLEAN, describeType, NOTHING } from '../types.js';
import { loosened, sameWidth, widthOf } from '../widths.js';
import { withAlikeWidths } from './siblings.js';

type Conditional = Extract<syntax.Expression, { kind: 'conditional' }>;

export function typeConditional(context: Context, node: Conditional): Expression {
  const test = context.expression(node.test, BOOLEAN);
  const [yes, no] = [node.then, node.otherwise].map((arm) => {
    try {
      return context.expression(arm);
    } catch (caught) {
      return context.unresolved(arm, NOTHING, context.defer(arm, caught));
    }
  });
  if (yes.kind === 'unresolved' && no.kind === 'unresolved') throw yes.error;
  return withAlikeWidths(context, yes, no, (then, otherwise) => {
    const type = typeOfEither(context, node, then, otherwise);
    const arm = (value: Expression): Expression =>
      value.kind === 'unresolved' ? { ...value, type } : owned(value);
    return {
      kind: 'conditional',
      ...context.site(node),
      type,
      test,
      then: arm(then),
      otherwise: arm(otherwise),
    };
  });
}

function typeOfEither(context: Context, node: Conditional, a: Expression, b: Expression): Type {
  if (a.kind === 'unresolved') return b.type;
  if (b.kind === 'unresolved') return a.type;
  const type = commonType(a.type, b.type);
  if (!type)
    throw context.typeError(
      node,
      `one arm is ${describeType(a.type)} and the other is ${describeType(b.type)}`,
    );
  if (a.type === b.type) return type;
  const width = widthOf(context, a);
  if (type.kind === 'bits' && sameWidth(context, width, widthOf(context, b))) return { ...type, width };
  return loosened(type, true);
}

function commonType(a: Type, b: Type): Type | undefined {
  if (accepts(a, b)) return a;
  if (accepts(b, a)) return b;
  return a.kind === 'record' && a.supertype ? commonType(a.supertype, b) : undefined;
}
