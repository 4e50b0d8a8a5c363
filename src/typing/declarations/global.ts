/** Global variables and constants. */
import type { GlobalDeclaration } from '../../parser/ast.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Context } from '../context.js';
import { isStateless } from '../effects.js';
import type { Entry } from '../layer.js';
import { initial, owned } from '../nodes.js';
import type { Expression, Global, Type } from '../tree.js';
import { checked, loosened } from '../widths.js';

export function typeGlobal(context: Context, entry: Entry): Global {
  const declaration = entry.declaration as GlobalDeclaration;
  const { name, mutable } = declaration;
  const declared = declaration.type && context.type(declaration.type);
  const given = declaration.value && owned(context.settle(context.expression(declaration.value, declared)));
  const value = !given
    ? unset(context, entry, declared!)
    : declared
      ? checked(context, declared, given)
      : given;
  // A width that was worked out in the initial value's frame means nothing in another.
  const frameSize = context.scope.size;
  const type = declared ?? (frameSize > 0 ? loosened(value.type) : value.type);
  const fixed = !mutable && given !== undefined && isStateless(value);
  return { name, type, mutable, fixed, initial: value, frameSize, entry, declaration };
}

function unset(context: Context, { declaration, layer }: Entry, type: Type): Expression {
  if (!layer.traits.unsetIsUnmodelled) return initial(context.site(declaration), type, false);
  const message = `'${declaration.name}' is processor state that the platform does not model`;
  return context.unresolved(declaration, type, new AslError('unsupported', message));
}
