/** Each case does what the rule of the same name in src/interp does. Any other node is handed to the tree-walker. */
import { enter, routineOf } from '../../interp/call.js';
import { holdTo } from '../../interp/check.js';
import { blankFrame } from '../../interp/frame.js';
import { matches } from '../../interp/pattern.js';
import { take } from '../../interp/slice.js';
import { offsetOf } from '../../interp/variable.js';
import { concat } from '../../runtime/bits.js';
import { BINARY_OPERATIONS, UNARY_OPERATIONS } from '../../runtime/operations.js';
import { bitRange } from '../../runtime/slices.js';
import type { Call, Expression, ExpressionOf, Pattern, Range } from '../../typing/tree.js';
import type { Writer } from './writer.js';

/** Writes code that evaluates `node`, and gives the name that then holds its value. */
export function writeExpression(out: Writer, node: Expression, depth: number): string {
  const known = out.known.of(node);
  if (known !== undefined) return out.constant(known);
  const result = out.temporary(depth);
  const operand = (inner: Expression, above = 0): string => writeExpression(out, inner, depth + above);
  const walked = (): string => `${result}=w.value(${out.constant(node)},f);`;
  switch (node.kind) {
    case 'local':
      out.add(`if((${result}=f[${node.variable.slot}])===undefined){`);
      out.attempt(undefined, `${walked()}}`);
      break;
    case 'bind':
      out.add(`${result}=f[${node.variable.slot}]=${operand(node.value)};`);
      break;
    case 'unary':
      if (node.operation === 'boolean.not') out.add(`${result}=!${operand(node.operand)};`);
      else {
        const operation = out.constant(UNARY_OPERATIONS[node.operation]);
        out.attempt(node, `${result}=${operation}(${operand(node.operand)});`);
      }
      break;
    case 'binary': {
      const operands = [operand(node.left), operand(node.right, 1)];
      out.attempt(node, `${result}=${out.constant(BINARY_OPERATIONS[node.operation])}(${operands});`);
      break;
    }
    case 'logical': {
      const decides = `${operand(node.left)}===${node.operator === 'or'}`;
      out.add(`if(${decides})${result}=${node.operator !== 'and'};else{`);
      out.add(`${result}=${operand(node.right)};}`);
      break;
    }
    case 'conditional':
      out.add(`if(${operand(node.test)}){`);
      out.add(`${result}=${operand(node.then)};}else{`);
      out.add(`${result}=${operand(node.otherwise)};}`);
      break;
    case 'call':
      writeCall(out, node, depth);
      break;
    case 'slice':
      writeSlice(out, node, depth);
      break;
    case 'field':
      out.add(`${result}=${operand(node.base)};`);
      out.add(`${result}=(Array.isArray(${result})?${result}:${result}.fields)[${node.index}];`);
      break;
    case 'element': {
      const [items, index] = [operand(node.base), operand(node.index, 1)];
      const offset = `${out.constant(offsetOf)}(${out.constant(node.base.type)},${items},${index})`;
      out.attempt(node, `${result}=${items}[${offset}];`);
      break;
    }
    case 'tuple':
      out.add(`${result}=[${node.items.map((item, i) => operand(item, i))}];`);
      break;
    case 'matches':
      out.add(`${result}=${writePattern(out, node.pattern, operand(node.value), depth + 1)};`);
      break;
    case 'check':
      if (node.type.kind === 'record') out.attempt(undefined, walked());
      else {
        out.add(`${result}=${operand(node.value)};`);
        out.attempt(node, `${out.constant(holdTo)}(w,${out.constant(node.type)},${result},f);`);
      }
      break;
    default:
      out.attempt(undefined, walked());
  }
  return result;
}

/** `value` is held below `depth`. */
export function writePattern(out: Writer, pattern: Pattern, value: string, depth: number): string {
  const result = out.temporary(depth);
  if (pattern.kind === 'compare') {
    const other = writeExpression(out, pattern.value, depth);
    out.attempt(
      pattern,
      `${result}=${out.constant(BINARY_OPERATIONS[pattern.operation])}(${value},${other});`,
    );
  } else if (pattern.kind === 'oneOf') {
    const label = out.label();
    out.add(`${result}=false;${label}:{`);
    for (const each of pattern.patterns)
      out.add(`if(${writePattern(out, each, value, depth)})break ${label};`);
    out.add('}');
  } else out.attempt(undefined, `${result}=${out.constant(matches)}(w,${out.constant(pattern)},${value},f);`);
  return result;
}

export function writeRange(out: Writer, { form, first, second }: Range, depth: number): string {
  const [a, b] = [first, second].map((bound) => out.known.of(bound));
  if (a !== undefined && b !== undefined) return out.constant(bitRange(form, Number(a), Number(b)));
  const bounds = [first, second].map((bound, i) => `Number(${writeExpression(out, bound, depth + i)})`);
  out.add(`${out.temporary(depth)}=${out.constant(bitRange)}(${out.constant(form)},${bounds});`);
  return out.temporary(depth);
}

function writeSlice(out: Writer, node: ExpressionOf<'slice'>, depth: number): void {
  const [result, whole] = [out.temporary(depth), writeExpression(out, node.base, depth + 1)];
  node.ranges.forEach((range, i) => {
    const piece = `${out.constant(take)}(${whole},${writeRange(out, range, depth + 2)})`;
    out.attempt(node, `${result}=${i === 0 ? piece : `${out.constant(concat)}(${result},${piece})`};`);
  });
}

export function writeCall(out: Writer, node: Call, depth: number): void {
  const { callee, args, params, proven } = node;
  const [result, site] = [out.temporary(depth), out.constant(node)];
  if (callee.byReference.length > 0) return out.attempt(undefined, `${result}=w.value(${site},f);`);
  if (callee.primitive !== undefined && proven) {
    const given = [...args, ...params.slice(0, node.given)];
    const operands = given.map((each, i) => writeExpression(out, each, depth + i));
    return out.attempt(node, `${result}=${out.constant(out.walker.routine(callee).primitive)}(${operands});`);
  }
  // A body is typed when it is first called, and that may be never.
  const routine = out.keep();
  out.attempt(undefined, `${routine}??=${out.constant(routineOf)}(w,${site});`);
  out.add(`${result}=${out.constant(blankFrame)}(${routine}.body.frameSize);`);
  [...args, ...params].forEach((each, i) =>
    out.add(`${result}[${i}]=${writeExpression(out, each, depth + 1)};`),
  );
  out.attempt(undefined, `${result}=${out.constant(enter)}(w,${routine},${result},${site},${proven});`);
}
