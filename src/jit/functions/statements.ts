/** Each case does what the rule of the same name in src/interp does. Any other node is handed to the tree-walker. */
import { store } from '../../interp/assignment.js';
import { unmatched } from '../../interp/branch.js';
import { beginRound } from '../../interp/loop-limit.js';
import { replaced } from '../../interp/slice.js';
import { failedAssertion } from '../../interp/statement.js';
import { add, subtract } from '../../runtime/integer.js';
import { checkSameShape } from '../../runtime/value.js';
import type { Block, Statement, StatementOf } from '../../typing/tree-statements.js';
import { writeCall, writeExpression, writePattern, writeRange } from './expressions.js';
import type { Writer } from './writer.js';

/** The loops around it hold the temporaries below `depth`. */
export function writeBlock(out: Writer, { statements, cost }: Block, depth: number): void {
  out.add(`budget.steps-=${cost};`);
  for (const node of statements) writeStatement(out, node, depth);
}

function writeStatement(out: Writer, node: Statement, depth: number): void {
  switch (node.kind) {
    case 'declare':
      return out.add(`f[${node.variable.slot}]=${writeExpression(out, node.value, depth)};`);
    case 'assign':
      return writeAssign(out, node, depth);
    case 'assert':
      out.add(`if(${writeExpression(out, node.test, depth)}!==true){`);
      return out.attempt(undefined, `throw ${out.constant(failedAssertion)}(${out.constant(node)});}`);
    case 'perform':
      return writeCall(out, node.call, depth);
    case 'sequence':
      return node.steps.forEach((step) => writeStatement(out, step, depth));
    case 'return':
      return out.add(`return ${node.value ? writeExpression(out, node.value, depth) : null};`);
    case 'if':
      return writeIf(out, node, depth);
    case 'case':
      return writeCase(out, node, depth);
    case 'for':
      return writeFor(out, node, depth);
    default: {
      const alone: Block = { statements: [node], points: [], cost: 0 };
      const result = out.temporary(depth);
      out.attempt(
        undefined,
        `if((${result}=w.block(${out.constant(alone)},f))!==undefined)return ${result};`,
      );
    }
  }
}

function writeAssign(out: Writer, node: StatementOf<'assign'>, depth: number): void {
  const { target, checksShape } = node;
  const value = writeExpression(out, node.value, depth);
  if (target.kind === 'local') {
    const variable = `f[${target.variable.slot}]`;
    if (checksShape) out.attempt(node, `${out.constant(checkSameShape)}(${variable},${value});`);
    out.add(`${variable}=${value};`);
  } else if (target.kind === 'slice' && target.base.kind === 'local') {
    const ranges = target.ranges.map((range, i) => writeRange(out, range, depth + 1 + i));
    const whole = writeExpression(out, target.base, depth + 1 + ranges.length);
    out.attempt(
      node,
      `f[${target.base.variable.slot}]=${out.constant(replaced)}(${whole},[${ranges}],${value});`,
    );
  } else out.attempt(node, `${out.constant(store)}(w,${out.constant(target)},${value},${checksShape},f);`);
}

function writeIf(out: Writer, { branches, otherwise }: StatementOf<'if'>, depth: number): void {
  const label = out.label();
  out.add(`${label}:{`);
  for (const { test, body } of branches) {
    out.add(`if(${writeExpression(out, test, depth)}===true){`);
    writeBlock(out, body, depth);
    out.add(`break ${label};}`);
  }
  writeBlock(out, otherwise, depth);
  out.add('}');
}

function writeCase(out: Writer, node: StatementOf<'case'>, depth: number): void {
  const [value, label] = [writeExpression(out, node.value, depth), out.label()];
  out.add(`${label}:{`);
  for (const { pattern, guard, body } of node.arms) {
    out.add(`if(${writePattern(out, pattern, value, depth + 1)}){`);
    out.add(`if(${guard ? writeExpression(out, guard, depth + 1) : true}){`);
    writeBlock(out, body, depth);
    out.add(`break ${label};}}`);
  }
  out.attempt(undefined, `throw ${out.constant(unmatched)}(${out.constant(node)},${value});}`);
}

function writeFor(out: Writer, node: StatementOf<'for'>, depth: number): void {
  const [first, rounds, limit, round] = [0, 1, 2, 3].map((i) => out.temporary(depth + i));
  out.add(`${first}=${writeExpression(out, node.from, depth)};`);
  const last = writeExpression(out, node.to, depth + 1);
  const distance = `${out.constant(subtract)}(${node.down ? [first, last] : [last, first]})`;
  out.attempt(undefined, `${rounds}=Number(${distance})+1;`);
  out.add(`${limit}=${node.limit ? `Number(${writeExpression(out, node.limit, depth + 2)})` : Infinity};`);
  out.add(`for(${round}=0;${round}<${rounds};${round}++){`);
  out.attempt(undefined, `${out.constant(beginRound)}(${out.constant(node)},${round},${limit});`);
  out.add(`f[${node.variable.slot}]=${out.constant(node.down ? subtract : add)}(${first},${round});`);
  writeBlock(out, node.body, depth + 4);
  out.add('}');
}
