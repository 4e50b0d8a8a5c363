/** The conditions that narrow a class to an encoding, such as `sf == 1 && !(op1 == 000 && op2 IN {00x, 010})`. */
import { allBut, ANY_OPCODE, positionsOf, withDigits } from './diagram.js';
import type { BitPattern, Diagram } from './model.js';

const COMPARISON = /^(\w+)(?:[<[](\d+)(?::(\d+))?[>\]])?\s*(==|!=|IN)\s*(\S.*)$/;

/** Undefined if the condition is not understood, or does not suit the diagram. */
export function narrowed(diagram: Diagram, condition: string): Diagram | undefined {
  let { fixed, shouldBe } = diagram;
  const excluded = [...diagram.excluded];
  for (const term of conjuncts(condition.replace(/['"]/g, ''))) {
    const negated = /^!\s*\((.*)\)$/.exec(term)?.[1];
    if (negated !== undefined) {
      let patterns = [ANY_OPCODE];
      for (const test of conjuncts(negated).map((inner) => comparison(diagram, inner))) {
        if (!test || test.operator === '!=') return undefined;
        patterns = patterns.flatMap((pattern) =>
          test.options.map((digits) => withDigits(pattern, test.positions, digits)),
        );
      }
      excluded.push(...patterns);
      continue;
    }
    const test = comparison(diagram, term);
    if (!test) return undefined;
    const { positions, options } = test;
    if (test.operator === '!=') excluded.push(withDigits(ANY_OPCODE, positions, options[0]));
    else if (options.length > 1) excluded.push(...allBut(positions, options));
    else if (test.soft) shouldBe = withDigits(shouldBe, positions, options[0]);
    else fixed = withDigits(fixed, positions, options[0]);
  }
  return { ...diagram, fixed, shouldBe, excluded: distinct(excluded) };
}

function distinct(patterns: BitPattern[]): BitPattern[] {
  return [...new Map(patterns.map((pattern) => [`${pattern.mask} ${pattern.bits}`, pattern])).values()];
}

function conjuncts(text: string): string[] {
  const terms = [''];
  let depth = 0;
  for (const piece of text.split(/(&&|[()])/)) {
    depth += piece === '(' ? 1 : piece === ')' ? -1 : 0;
    if (piece === '&&' && depth === 0) terms.push('');
    else terms[terms.length - 1] += piece;
  }
  return terms.map((term) => term.trim()).filter(Boolean);
}

interface Comparison {
  readonly operator: string;
  readonly positions: number[];
  readonly options: string[];
  /** Written in parentheses: should be, not must be. */
  readonly soft: boolean;
}

function comparison({ fields }: Diagram, text: string): Comparison | undefined {
  const [, name, high, low = high, operator, values] = COMPARISON.exec(text) ?? [];
  const field = fields.find((candidate) => candidate.name === name);
  if (!field) return undefined;
  const all = positionsOf(field);
  const positions =
    high === undefined ? all : all.slice(all.length - 1 - Number(high), all.length - Number(low));
  const options = values.replace(/[{}()\s]/g, '').split(',');
  const suits = options.every((digits) => /^[01x]+$/.test(digits) && digits.length === positions.length);
  return suits ? { operator, positions, options, soft: values.startsWith('(') } : undefined;
}
