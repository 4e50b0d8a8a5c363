/**
 * A browser has no assembler, so one line of assembly is found by search: fields are varied, one at a time, until the
 * disassembly is the same line. It may find nothing, but what it finds is right.
 */
import { disassemble } from '../../code/disassemble.js';
import { covers, fieldWidth } from '../../spec/diagram.js';
import type { Field, Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';
import { exampleOpcode, operandFields, withOperand } from './example-opcode.js';

const MOST_ENCODINGS = 10;
const PASSES = 3;
/** A field of up to this many bits is tried with every value. */
const SEARCHED_WIDTH = 8;

/** Numbers are in one spelling, and a register is its letters and then its number. */
function tokensOf(text: string): string[] {
  const tokens =
    text.toLowerCase().match(/(?<=[#\s])-?(0x[0-9a-f]+|\d+\.\d+(e[-+]?\d+)?|\d+)\b|[a-z]+|\d+|[^\s#]/g) ?? [];
  return tokens.map((token) =>
    /^-?0x/.test(token)
      ? `${token[0] === '-' ? '-' : ''}${BigInt(token.replace('-', ''))}`
      : /\d\.\d/.test(token)
        ? String(Number(token))
        : token,
  );
}

/** 0 only for the same tokens. A wrong number costs less than a wrong word, as a field can put it right. */
function difference(wanted: readonly string[], got: readonly string[]): number {
  const isNumber = (token = ''): boolean => /^-?\d/.test(token);
  let cost = 0;
  for (let i = 0; i < Math.max(wanted.length, got.length); i++)
    if (wanted[i] !== got[i]) cost += isNumber(wanted[i]) && isNumber(got[i]) ? 1 : 4;
  return cost;
}

function valuesFor(field: Field, wanted: readonly string[]): number[] {
  const count = 2 ** fieldWidth(field);
  if (fieldWidth(field) <= SEARCHED_WIDTH) return Array.from({ length: count }, (_, i) => i);
  const numbers = wanted.filter((token) => /^-?\d+$/.test(token)).map(BigInt);
  const scaled = numbers.flatMap((number) =>
    [0n, 1n, 2n, 3n, 4n, 12n, 16n, 32n, 48n].flatMap((shift) => [number >> shift, ~number >> shift]),
  );
  return [...new Set([0, ...scaled.map((number) => Number(BigInt.asUintN(fieldWidth(field), number)))])];
}

export function fitAssembly(
  spec: Spec,
  text: string,
  candidates: readonly Instruction[],
): number | undefined {
  const wanted = tokensOf(text);
  const costOf = (opcode: number): number => {
    const { text: shown, derived } = disassemble(spec, opcode, { address: 0n });
    return derived ? difference(wanted, tokensOf(shown)) : Infinity;
  };
  const starts = candidates
    .map((instruction) => ({
      diagram: instruction.encoding.diagram!,
      opcode: exampleOpcode(spec, instruction),
    }))
    .map((start) => ({ ...start, cost: costOf(start.opcode) }))
    .sort((a, b) => a.cost - b.cost);
  for (const best of starts.slice(0, MOST_ENCODINGS)) {
    for (let pass = 0, before = NaN; pass < PASSES && best.cost !== before; pass++) {
      before = best.cost;
      for (const field of operandFields(best.diagram)) {
        for (const value of valuesFor(field, wanted)) {
          if (best.cost === 0) return best.opcode;
          const opcode = withOperand(best.diagram, best.opcode, field, value);
          const cost = covers(best.diagram, opcode) ? costOf(opcode) : Infinity;
          if (cost < best.cost) Object.assign(best, { opcode, cost });
        }
      }
    }
    if (best.cost === 0) return best.opcode;
  }
  return undefined;
}
