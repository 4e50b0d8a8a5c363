/** How a register or a variable is divided into lanes for display. */
import type { Callable } from '../../typing/tree.js';
import { isCounter } from '../../cases/display.js';
import type { FloatFormat } from '../../cases/floats/numbers.js';
import { floatUses, NO_FLOATS, variableKey, type FloatUses } from '../../cases/floats/uses.js';
import { factsOf, type Facts } from '../../machine/facts.js';
import type { Bits } from '../../runtime/bits.js';
import type { Register } from '../../runtime/registers.js';
import type { Subject } from '../engine/subject.js';
import { variableUses, type Use } from './variable-uses.js';

export interface Shape {
  readonly kind: 'plain' | 'vector' | 'predicate' | 'counter' | 'flags';
  /** In bits of a vector. */
  readonly elementSize: number;
  /** Set if it is a float, or a vector of them. */
  readonly format?: FloatFormat;
}

export const PLAIN: Shape = { kind: 'plain', elementSize: 8 };

export class Shapes {
  private readonly facts: Facts | undefined;
  private readonly uses = new Map<Callable | undefined, Map<string, Use>>();

  private found: FloatUses | undefined;

  constructor(
    private readonly subject: Pick<
      Subject,
      'instruction' | 'interpreter' | 'elementSize' | 'machine' | 'target' | 'start'
    >,
  ) {
    const { machine, instruction, target } = subject;
    this.facts = instruction && factsOf(machine, instruction, target);
  }

  private get floats(): FloatUses {
    const { machine, instruction, target, start } = this.subject;
    return (this.found ??=
      target === undefined ? NO_FLOATS : floatUses(machine.spec, instruction, target, start));
  }

  /** For what many instructions have done between them. */
  forAnyInstruction(): Shapes {
    const { machine, interpreter, start } = this.subject;
    return new Shapes({
      machine,
      interpreter,
      start,
      instruction: undefined,
      target: undefined,
      elementSize: 8,
    });
  }

  /** Where a register is read in one format and written in another, `value` tells which applies. */
  ofRegister(register: Register, value?: bigint): Shape {
    const { elementSize, start } = this.subject;
    if (register.name === 'nzcv') return { kind: 'flags', elementSize };
    if (register.bank === 'scalar' || register.bank === 'flag') return PLAIN;
    const [read, written] = [this.floats.read.get(register), this.floats.written.get(register)];
    const format =
      value === register.get(start)
        ? (read ?? written)
        : (written ?? (value === undefined ? read : undefined));
    if (format) return { kind: 'vector', elementSize: format.width, format };
    if (isCounter(register, { elementSize, columns: 0, counters: this.facts?.counters === true }))
      return { kind: 'counter', elementSize };
    return { kind: register.bank === 'predicate' ? 'predicate' : 'vector', elementSize };
  }

  ofVariable(name: string, { width }: Bits, callee: Callable | undefined): Shape {
    const { elementSize } = this.subject;
    const { facts } = this;
    if (!facts || width === 0) return PLAIN;
    const format = this.floats.variables.get(variableKey(callee, name));
    if (format && width % format.width === 0)
      return { kind: width === format.width ? 'plain' : 'vector', elementSize: format.width, format };
    const use = this.useOf(name, callee);
    if (use === 'counter' && width >= 16) return { kind: 'counter', elementSize };
    const isLent = callee !== undefined && /^(mask|pred)$/.test(name) && facts.calls.has('P');
    if ((use === 'predicate' || isLent) && width % (elementSize / 8) === 0)
      return { kind: 'predicate', elementSize };
    const isWide =
      width > 128 ||
      (width === 128 && (facts.scalable || facts.variables.has('esize'))) ||
      use === 'short vector';
    return isWide && width > elementSize && width % elementSize === 0
      ? { kind: 'vector', elementSize }
      : PLAIN;
  }

  ofResult(value: Bits, callee: Callable): Shape {
    const { elementSize } = this.subject;
    if (callee.name === 'CounterToPredicate') return { kind: 'predicate', elementSize };
    return this.ofVariable(this.floats.variables.has(variableKey(callee, '')) ? '' : 'result', value, callee);
  }

  private useOf(name: string, callee: Callable | undefined): Use | undefined {
    if (!this.uses.has(callee)) {
      const { statements } = callee ? this.subject.interpreter.library.body(callee).block : this.facts!;
      this.uses.set(callee, variableUses(statements, callee));
    }
    return this.uses.get(callee)!.get(name);
  }
}

/** Element 0 first: hexadecimal digits, or for a predicate `1` or `0`. It takes linear time, as a tile can be huge. */
export function laneTexts({ width, value }: Bits, { kind, elementSize }: Shape): string[] {
  const isVector = kind === 'vector';
  const digits = isVector
    ? value.toString(16).padStart(width / 4, '0')
    : value.toString(2).padStart(width, '0');
  const step = elementSize / (isVector ? 4 : 8);
  const lanes: string[] = [];
  for (let end = digits.length; end >= step; end -= step)
    lanes.push(isVector ? digits.slice(end - step, end) : digits[end - 1]);
  return lanes;
}
