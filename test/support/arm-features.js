/** Arm's table of features, as formulas that can be printed and evaluated. */
import { readFileSync } from 'node:fs';
import { shared } from './shared.js';

export function armConstraints() {
  const { parameters } = JSON.parse(readFileSync(shared('arm', 'Features-2025-03.json'), 'utf8'));
  const all = parameters.flatMap(({ constraints }) => constraints ?? []);
  return {
    names: new Set(parameters.map(({ name }) => name.replace('FEAT_', ''))),
    constraints: new Map(all.map((constraint) => [textOf(constraint), constraint])),
  };
}

const bare = (node) => node.value.replace('FEAT_', '');

function textOf(node) {
  if (node._type === 'AST.Identifier') return bare(node);
  if (node._type === 'AST.UnaryOp') return `!${textOf(node.expr)}`;
  if (node._type === 'AST.BinaryOp') return `(${textOf(node.left)} ${node.op} ${textOf(node.right)})`;
  if (node._type === 'AST.Function') return textOf(node.arguments[0]);
  return node._type === 'Types.Field' ? `${node.value.name}.${node.value.field}` : String(node.value);
}

const OPERATORS = {
  '&&': (a, b) => a && b,
  '||': (a, b) => a || b,
  '-->': (a, b) => !a || b,
  '<->': (a, b) => a === b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '<': (a, b) => a < b,
};

/** Undefined if the formula speaks of anything that `feature` or `field` does not know. */
export function valueOf(node, world) {
  switch (node._type) {
    case 'AST.Identifier':
      return world.feature(bare(node));
    case 'AST.Integer':
      return node.value;
    case 'AST.Function': {
      const value =
        node.arguments[0]._type === 'Types.Field' ? world.field?.(node.arguments[0].value) : undefined;
      return node.name === 'SInt' && value >= 8 ? value - 16 : value;
    }
    case 'AST.UnaryOp': {
      const value = valueOf(node.expr, world);
      return value === undefined ? undefined : !value;
    }
    case 'AST.BinaryOp': {
      const values = [valueOf(node.left, world), valueOf(node.right, world)];
      return values.includes(undefined) ? undefined : OPERATORS[node.op]?.(...values);
    }
    default:
      return undefined;
  }
}
