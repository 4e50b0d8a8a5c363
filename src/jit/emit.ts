/**
 * Narrowed code as JavaScript. The source holds only this file's own text and numbers: every name, string and
 * function is passed in a table of constants, so nothing from a spec or a program can become code.
 */
import { budget, spend } from '../runtime/limits.js';
import { countOnes, multiplyHigh } from './narrow/support.js';
import type { Step } from './residual/steps.js';
import { Term, type Scalar } from './residual/term.js';
import { countUses, usedOnceIn } from './residual/uses.js';

/** What compiled code reaches of the machine. */
export interface Environment {
  readonly words: Int32Array;
  readonly boxes: unknown[];
  readable(low: number, high: number, size: number): DataView | undefined;
  writable(low: number, high: number, size: number): DataView | undefined;
  /** As `writable`, but the store can be undone until `forget` is called. */
  undoable(low: number, high: number, size: number): DataView | undefined;
  forget(): void;
  /** The view that an access across two pages gets. After a store to it, `commit` must be called. */
  readonly straddle: DataView;
  commit(): void;
}

const TEMPLATES: Record<string, (...args: string[]) => string> = {
  same: (a) => a,
  add: (a, b) => `${a}+${b}|0`,
  sub: (a, b) => `${a}-${b}|0`,
  mul: (a, b) => `Math.imul(${a},${b})`,
  mulHigh: (a, b) => `multiplyHigh(${a},${b})`,
  div: (a, b) => `${a}/${b}|0`,
  mod: (a, b) => `${a}%${b}|0`,
  and: (a, b) => `${a}&${b}`,
  or: (a, b) => `${a}|${b}`,
  xor: (a, b) => `${a}^${b}`,
  shl: (a, b) => `${a}<<${b}`,
  shr: (a, b) => `${a}>>>${b}|0`,
  sar: (a, b) => `${a}>>${b}`,
  clz: (a) => `Math.clz32(${a})`,
  countOnes: (a) => `countOnes(${a})`,
  eq: (a, b) => `${a}===${b}`,
  lt: (a, b) => `${a}<${b}`,
  not: (a) => `!${a}`,
  select: (test, a, b) => `${test}?${a}:${b}`,
  lookUp: (table, index) => `${table}[${index}]`,
  isPage: (page) => `${page}!==undefined`,
  argument: (index) => `a${index}`,
  spend: (steps) => `(budget.steps-=${steps})<0&&spend(0)`,
  readWord: (offset) => `words[${offset}]`,
  writeWord: (offset, value) => `words[${offset}]=${value}`,
  readBox: (offset) => `boxes[${offset}]`,
  writeBox: (offset, value) => `boxes[${offset}]=${value}`,
  readable: (...args) => `readable(${args})`,
  writable: (...args) => `writable(${args})`,
  undoable: (...args) => `undoable(${args})`,
  forget: () => 'forget()',
  stored: (page) => `${page}===straddle&&commit()`,
  load1: (page, at) => `${page}.getUint8(${at})`,
  load2: (page, at) => `${page}.getUint16(${at},true)`,
  load4: (page, at) => `${page}.getInt32(${at},true)`,
  store1: (page, at, value) => `${page}.setInt8(${at},${value})`,
  store2: (page, at, value) => `${page}.setInt16(${at},${value},true)`,
  store4: (page, at, value) => `${page}.setInt32(${at},${value},true)`,
};

const ON_TESTS: typeof TEMPLATES = { and: (a, b) => `${a}&&${b}`, or: (a, b) => `${a}||${b}` };

/** These read what may change, or cost too much to move, so they are computed where they stand. */
const STAYS = /^(read|writable|undoable|load|table|call|invoke)/;
const DEEPEST_EXPRESSION = 24;

export interface Routine {
  readonly steps: readonly Step[];
  readonly argumentCount: number;
}

/**
 * The first routine as a function, and the size of the source. `invoke` names a routine by its index. Code for a
 * machine returns the number of its exit. Any other has a result of its own, and throws that number.
 */
export function emit(
  routines: readonly Routine[],
  environment?: Environment,
): { run: () => unknown; size: number } {
  const constants = new Map<unknown, string>();
  const functions = routines.map(({ steps, argumentCount }, index) => {
    const parameters = Array.from({ length: argumentCount }, (_, i) => `a${i}`);
    // The parentheses have V8 compile it at once, and not parse it twice.
    return `const f${index}=(function(${parameters}){${new Emitter(steps, constants, !environment).body()}});`;
  });
  const names = [...constants.values()].map((name, i) => `const ${name}=constants[${i}];`);
  const source = `"use strict";const {words,boxes,readable,writable,undoable,forget,straddle,commit,budget,spend,multiplyHigh,countOnes}=given;${names.join('')}\n${functions.join('\n')}\nreturn f0;`;
  const given = { ...environment, budget, spend, multiplyHigh, countOnes };
  // eslint-disable-next-line no-new-func
  const make = new Function('given', 'constants', source);
  return { run: make(given, [...constants.keys()]), size: source.length };
}

let isAllowed: boolean | undefined;

/** False where the host forbids generated code, as a page's content security policy may. */
export function canGenerateCode(): boolean {
  try {
    isAllowed ??= emit([{ steps: [{ kind: 'return', value: true }], argumentCount: 0 }]).run() === true;
  } catch {
    isAllowed = false;
  }
  return isAllowed;
}

class Emitter {
  private readonly uses: ReadonlyMap<Term, number>;
  private readonly variables = new Set<string>();
  /** Terms that are used once, and are waiting to be written at that use. */
  private readonly deferred = new Map<Term, { text: string; depth: number }>();
  private depth = 0;

  constructor(
    private readonly steps: readonly Step[],
    private readonly constants: Map<unknown, string>,
    private readonly exitsThrow: boolean,
  ) {
    this.uses = countUses(steps);
  }

  body(): string {
    const text = this.list(this.steps);
    return this.variables.size > 0 ? `var ${[...this.variables]};\n${text}` : text;
  }

  private list(steps: readonly Step[]): string {
    const deferrable = usedOnceIn(steps, this.uses);
    return steps.map((step) => this.step(step, deferrable)).join('');
  }

  private step(step: Step, deferrable: ReadonlySet<Term>): string {
    switch (step.kind) {
      case 'let':
        return this.definition(step.term, deferrable.has(step.term));
      case 'if': {
        const test = this.operand(step.test);
        if (step.then.length === 0) return `if(!${test}){${this.list(step.otherwise)}}\n`;
        return `if(${test}){${this.list(step.then)}}else{${this.list(step.otherwise)}}\n`;
      }
      case 'block':
      case 'loop':
        return `L${step.label.id}:${step.kind === 'loop' ? 'for(;;)' : ''}{\n${this.list(step.body)}}\n`;
      case 'leave':
        return `break L${step.label.id};`;
      case 'set':
        return this.assignment(step.pairs);
      case 'exit':
        return `${this.exitsThrow ? 'throw' : 'return'} ${step.exit};`;
      case 'return':
        return `return ${this.operand(step.value)};`;
    }
  }

  private assignment(pairs: readonly [Term, Scalar][]): string {
    const values = pairs.map(([, value]) => this.operand(value));
    const targets = pairs.map(([phi]) => this.variable(phi));
    const assigned = new Set(targets);
    const overlaps = values.some((value, i) =>
      value.match(/v\d+/g)?.some((name) => name !== targets[i] && assigned.has(name)),
    );
    if (!overlaps) return targets.map((name, i) => `${name}=${values[i]};`).join('');
    return `{const ${values.map((value, i) => `t${i}=${value}`)};${targets.map((name, i) => `${name}=t${i};`).join('')}}`;
  }

  private definition(term: Term, deferrable: boolean): string {
    this.depth = 0;
    const text = this.expression(term);
    if (deferrable && !STAYS.test(term.op) && this.depth < DEEPEST_EXPRESSION) {
      this.deferred.set(term, { text: `(${text})`, depth: this.depth + 1 });
      return '';
    }
    return this.uses.has(term) ? `${this.variable(term)}=${text};\n` : `${text};\n`;
  }

  private expression({ op, args: operands, sort, detail }: Term): string {
    const args = operands.map((operand) => this.operand(operand));
    if (op === 'call') return `${this.constant(detail)}(${args})`;
    if (op === 'invoke') return `f${Number(detail)}(${args})`;
    if (op === 'table') {
      const table = this.constant(new Int32Array(args.length));
      return `(${args.map((arg, i) => `${table}[${i}]=${arg}`)},${table})`;
    }
    return ((sort.kind === 'boolean' && ON_TESTS[op]) || TEMPLATES[op])(...args);
  }

  private operand(value: Scalar): string {
    if (typeof value === 'number') return value < 0 ? `(${value})` : String(value);
    if (typeof value === 'boolean') return String(value);
    if (!(value instanceof Term)) return this.constant(value);
    const waiting = this.deferred.get(value);
    this.depth = Math.max(this.depth, waiting?.depth ?? 0);
    return waiting?.text ?? this.variable(value);
  }

  private variable({ id }: Term): string {
    this.variables.add(`v${id}`);
    return `v${id}`;
  }

  private constant(value: unknown): string {
    let name = this.constants.get(value);
    if (!name) this.constants.set(value, (name = `k${this.constants.size}`));
    return name;
  }
}
