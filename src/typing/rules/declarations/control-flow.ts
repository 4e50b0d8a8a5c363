/** TypingRule.CheckControlFlow: a function returns a value on every path, and a `noreturn` one on none. */
import type { Site } from '../../../parser/source.js';
import type { Block, Statement } from '../../tree-statements.js';
import type { Callable } from '../../tree.js';
import type { Rules } from '../context.js';

/** The ways in which a statement may end, other than by an exception or an error. */
interface Flow {
  readonly continues: boolean;
  readonly returns?: Site;
}

const GO_ON = new Set(['declare', 'assign', 'assert', 'print']);

export function checkControlFlow(
  rules: Rules,
  { name, site, result, declaration }: Callable,
  body: Block,
): void {
  const { continues, returns } = flowOfBlock(body);
  const end = { ...site, start: Math.max(site.start, site.source.text.lastIndexOf('end', site.end - 1)) };
  if (declaration.qualifier === 'noreturn' && (continues || returns)) {
    const advice = "end every path with 'throw', 'unreachable' or a call of a noreturn function";
    rules.report(
      'CheckControlFlow',
      returns ?? end,
      `${name} is declared noreturn, but may return here`,
      advice,
    );
  } else if (result && continues) {
    const advice = "end every path with 'return', 'throw' or 'unreachable'; any loop is taken to finish";
    rules.report('CheckControlFlow', end, `${name} may reach its end without returning a value`, advice);
  }
}

function flowOfBlock({ statements, points }: Block): Flow {
  let returns: Site | undefined;
  for (const [i, statement] of statements.entries()) {
    // What could not be typed has been reported. Unless it is of a kind that always goes on, it may have returned.
    const flow: Flow =
      statement.kind === 'unresolved' ? { continues: GO_ON.has(points[i].kind) } : flowOf(statement);
    returns ??= flow.returns;
    if (!flow.continues) return { continues: false, returns };
  }
  return { continues: true, returns };
}

function flowOfAny(blocks: readonly Block[]): Flow {
  const flows = blocks.map(flowOfBlock);
  return {
    continues: flows.some(({ continues }) => continues),
    returns: flows.find(({ returns }) => returns)?.returns,
  };
}

/** TypingRule.ApproxStmt. */
function flowOf(node: Statement): Flow {
  switch (node.kind) {
    case 'return':
      return { continues: false, returns: node };
    case 'throw':
    case 'stop':
      return { continues: false };
    case 'perform':
      return { continues: node.call.callee.declaration.qualifier !== 'noreturn' };
    case 'if':
      return flowOfAny([...node.branches.map(({ body }) => body), node.otherwise]);
    case 'case':
      return flowOfAny(node.arms.map(({ body }) => body));
    case 'try':
      return flowOfAny([node.body, ...node.catchers.map(({ body }) => body)]);
    case 'repeat':
      return flowOfAny([node.body]);
    case 'for':
    case 'while':
      return { ...flowOfAny([node.body]), continues: true };
    default:
      return { continues: true };
  }
}
