/** The operands of one opcode, under one page: the instruction's own, or an alias of it. */
import type { Isa } from '../runtime/isa.js';
import type { Value } from '../runtime/value.js';
import { fieldValue, fieldWidth, positionsOf } from '../spec/diagram.js';
import type { Field, Instruction } from '../spec/model.js';
import type { Explanation } from '../spec/notation.js';
import { AARCH32_RULES } from './aarch32.js';
import { CHOICE_RULES } from './choices.js';
import { evaluate, fitsDigits, type Quantity } from './formula.js';
import { glossaryOf, wordsOf, type Glossary } from './glossary.js';
import { IMMEDIATE_RULES } from './immediates.js';
import { REGISTER_RULES } from './registers.js';
import type { Question, Rule, Surroundings } from './rule.js';
import type { Operand, Symbols } from './template.js';

/** The opcode at hand, and what only running its pseudocode can tell. */
export interface Subject extends Surroundings {
  readonly instruction: Instruction;
  readonly opcode: number;
  readonly isa: Isa;
  /** The variables of the decode, for this opcode or one like it. Undefined if it does not run to its end. */
  decode(opcode: number): ReadonlyMap<string, Value> | undefined;
  systemRegister(): string | undefined;
}

const RULES: readonly Rule[] = [...CHOICE_RULES, ...REGISTER_RULES, ...IMMEDIATE_RULES];
const DEFAULT = /(?:defaulting to|defaults to) (LSL #0|#?\w+|\+)|(\d+) \(the default\)/i;
const PROVISO = /^When (\S+) is set to ([01]+), /;

function operandTexts(template: string): string[] {
  return template.replace(/^\S+ /, '').split(/, */);
}

export class Operands implements Symbols {
  readonly glossary: Glossary;
  private readonly known = new Map<string, Operand | undefined>();
  private readonly fields: readonly Field[];

  constructor(
    private readonly subject: Subject,
    private readonly spelling: Instruction = subject.instruction,
  ) {
    this.glossary = glossaryOf(spelling);
    this.fields = [spelling, subject.instruction].flatMap(({ encoding }) => encoding.diagram?.fields ?? []);
  }

  explains(symbol: string): boolean {
    return this.glossary.explanationOf(symbol) !== undefined;
  }

  operand(symbol: string): Operand | undefined {
    if (!this.known.has(symbol)) {
      // Set first, so that explanations which refer to each other come to an end.
      this.known.set(symbol, undefined);
      const explanation = this.glossary.explanationOf(symbol);
      this.known.set(symbol, explanation && this.derive(symbol, explanation));
    }
    return this.known.get(symbol);
  }

  /** As the instruction's own page has it, where this is an alias. */
  ofInstruction(symbol: string): Operand | undefined {
    return new Operands(this.subject).operand(symbol);
  }

  private derive(symbol: string, explanation: Explanation): Operand | undefined {
    const question = this.question(symbol, explanation);
    const [, field, digits] = PROVISO.exec(question.words) ?? [];
    if (field && !fitsDigits(question.read(field), digits)) return undefined;
    for (const { fits, derive } of question.isa === 'a64' ? RULES : [...AARCH32_RULES, ...RULES]) {
      const match = fits instanceof RegExp ? fits.exec(question.words) : fits(question) && [];
      if (!match) continue;
      const operand = derive(question, match);
      const [, named, listed] = DEFAULT.exec(question.words) ?? [];
      // AArch32's pages do not say that a shift is LSL unless it is given.
      const usual = named ?? listed ?? (symbol === '<shift>' ? 'LSL' : undefined);
      return operand && operand.text === usual ? { ...operand, isDefault: true } : operand;
    }
    return undefined;
  }

  private question(symbol: string, explanation: Explanation): Question {
    const { address, it, isa, opcode, decode, systemRegister } = this.subject;
    return {
      ...{ symbol, explanation, address, it, isa, systemRegister },
      syntax: this.spelling.encoding.syntax,
      words: wordsOf(explanation),
      read: (formula) => evaluate(formula, (name) => this.field(name)),
      operand: (other) => this.operand(other),
      wordsFor: (other) => {
        const found = this.glossary.explanationOf(other);
        return found && wordsOf(found);
      },
      decoded: (name) => decode(opcode)?.get(name),
      decodedFrom: (fields) => this.decodedFrom(fields),
      solved: (candidates) => this.solved(symbol, candidates),
    };
  }

  /** Whether a template with this comment is for the opcode at hand. */
  suits(comment = ''): boolean {
    const isInBlock = ((this.subject.it ?? 0) & 15) !== 0;
    const [, field, digits] = /^Encoded as (\w+) = ([01]+)$/.exec(comment) ?? [];
    if (field) return fitsDigits(this.field(field), digits) === true;
    return !(isInBlock ? /Outside IT block/ : /Inside IT block/).test(comment);
  }

  private field(name: string): Quantity | undefined {
    const field = this.fields.find((each) => each.name === name);
    return field && { value: fieldValue(field, this.subject.opcode), width: fieldWidth(field) };
  }

  /** Flips a bit that only this operand reads, and sees which of the decode's integers follows it. */
  private decodedFrom(formula: string): number | undefined {
    const { opcode, decode } = this.subject;
    const tabled = this.glossary.explanations.flatMap(({ table }) => table?.[0] ?? []);
    const own = this.fields.find(({ name }) => formula.split(':').includes(name) && !tabled.includes(name));
    const variables = decode(opcode);
    const flipped = own && decode((opcode ^ (1 << positionsOf(own).at(-1)!)) >>> 0);
    if (!variables || !flipped) return undefined;
    const moved = [...variables].filter(
      ([name, value]) => typeof value === 'number' && flipped.get(name) !== value,
    );
    return moved.length === 1 ? (moved[0][1] as number) : undefined;
  }

  /** The equivalent has the instruction's operands in order, so each that has a formula is an equation. */
  private solved(symbol: string, candidates: readonly number[]): number | undefined {
    const { instruction } = this.subject;
    const targets = operandTexts(instruction.encoding.syntax);
    const formulas = operandTexts(this.glossary.equivalent ?? '');
    if (this.spelling === instruction || formulas.length !== targets.length) return undefined;
    const at = formulas.findIndex((formula) => formula.includes(symbol));
    const wanted = this.ofInstruction(targets[at]?.replace('#', '') ?? '')?.value;
    if (wanted === undefined) return undefined;
    const solutions = candidates.filter((candidate) => {
      const names = (name: string): Quantity | undefined => {
        const value = name === symbol ? candidate : this.operand(name)?.value;
        return value === undefined ? undefined : { value };
      };
      return evaluate(formulas[at].replace('#', ''), names)?.value === wanted;
    });
    return solutions.length === 1 ? solutions[0] : undefined;
  }
}
