/** Completes a call whose callee is chosen: the parameters that it left out, its result's type, and its checks. */
import type * as syntax from '../../parser/ast.js';
import type { Context } from '../context.js';
import { isRepeatable } from '../effects.js';
import { bind, holderOf, local, owned } from '../nodes.js';
import type { Call, Expression, Type } from '../tree.js';
import { INTEGER, NOTHING } from '../types.js';
import { conforms, isCheckable, isEnforced, isStable, measured, typeLike, widthOf } from '../widths.js';
import { missingWidth, type Binding } from './overload.js';
import { sourcesOf, type ResultSource } from './parameters.js';
import { substitute } from './substitute.js';

export interface Instance {
  readonly built: Call;
  /** A parameter is missing, which the width that is wanted of the result might give. */
  readonly open: boolean;
}

function fromResult(sources: readonly ResultSource[], wanted: Type | undefined): Expression | undefined {
  for (const { path, solve } of sources) {
    const part = path.reduce((type, i) => (type?.kind === 'tuple' ? type.items[i] : undefined), wanted);
    if (part?.kind === 'bits' && part.width) return solve(part.width);
  }
  return undefined;
}

/** Gives the arguments that need a width theirs, from the other operands or from what is `wanted` of the result. */
function fitArguments(
  context: Context,
  { callee, params, args }: Binding,
  wanted: Type | undefined,
): Expression[] {
  const { inference } = context;
  const known = sourcesOf(callee).map((sources, i) => {
    if (i < params.length) return params[i];
    const fromArguments = (flexible: boolean): Expression | undefined => {
      for (const { argument, solve } of sources.args) {
        const like =
          inference.isFlexible(args[argument]) === flexible ? typeLike(context, args[argument]) : undefined;
        if (like?.kind === 'bits' && like.width) return solve(like.width);
      }
      return undefined;
    };
    return fromArguments(false) ?? fromResult(sources.result, wanted) ?? fromArguments(true);
  });
  // A width is evaluated apart from the operand that it is taken from.
  const actuals = [...args, ...known].map((each) => (each && isRepeatable(each) ? each : undefined));
  return args.map((arg, i) => inference.fit(arg, substitute(callee.args[i].type, actuals)));
}

export function instantiate(context: Context, call: syntax.Call, binding: Binding, wanted?: Type): Instance {
  const { inference } = context;
  const { callee } = binding;
  const fitted = binding.args.some((arg) => inference.isFlexible(arg))
    ? fitArguments(context, binding, wanted)
    : binding.args;
  // The callee could change a global that it was lent, so that alone is copied on the way in.
  const args = fitted.map((arg, i) =>
    holderOf(arg) === 'global' && !callee.byReference.includes(i) ? owned(arg) : arg,
  );
  const params = [...binding.params];
  /** The operands as the result's type names them, which is with no temporaries. */
  const actuals: (Expression | undefined)[] = [...fitted, ...params];
  const measuredArguments: number[] = [];
  let given = params.length;
  let open = false;
  for (let i = params.length; i < callee.parameters.length; i++) {
    const sources = sourcesOf(callee)[i];
    const source = sources.args.find(({ argument }) => !inference.isOpen(fitted[argument]));
    if (source) {
      const { argument, solve, direct } = source;
      const width = widthOf(context, fitted[argument]);
      params.push(
        solve(width && isStable(context, width) ? width : measureOnce(context, binding, args, argument)),
      );
      actuals.push(
        width
          ? solve(width)
          : fitted[argument].type.kind === 'array'
            ? solve(measured(fitted[argument]))
            : undefined,
      );
      if (direct) measuredArguments.push(argument);
      continue;
    }
    const param = fromResult(sources.result, wanted);
    // Where an argument lacks the width too, it is the one to report it.
    const lack = (): Expression =>
      sources.args.length > 0
        ? measured(fitted[sources.args[0].argument])
        : inference.gap(
            context.unresolved(call, INTEGER, missingWidth(context, call, callee.parameters[i].name)),
          );
    params.push(param ?? lack());
    actuals.push(param);
    open ||= !param && sources.result.length > 0;
    given = i + 1;
  }
  const holds = (type: Type, operand: Expression): boolean => {
    if (!isEnforced(callee, type)) return true;
    const actual = substitute(type, actuals);
    return type.kind !== 'tuple' && isCheckable(actual) && conforms(context, actual, operand);
  };
  const proven =
    callee.parameters.every(({ type }, i) => holds(type, params[i])) &&
    callee.args.every(({ type }, i) => measuredArguments.includes(i) || holds(type, fitted[i]));
  const type = callee.result ? substitute(callee.result, actuals) : NOTHING;
  const { start, end } = call;
  return {
    built: { kind: 'call', source: context.source, start, end, type, callee, args, params, given, proven },
    open,
  };
}

/** The width or length of an argument, which is kept in a temporary where evaluating it again would cost or do anything. */
function measureOnce(context: Context, { callee }: Binding, args: Expression[], index: number): Expression {
  const arg = args[index];
  if (arg.kind === 'bind') return measured(local(arg, arg.variable));
  if (arg.kind === 'local' || context.inType || callee.byReference.includes(index)) return measured(arg);
  const temporary = context.scope.temporary(arg.type);
  args[index] = bind(temporary, arg);
  return measured(local(arg, temporary));
}
