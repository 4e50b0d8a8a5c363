/** ASL has only bitvectors. Which of them are vectors, predicates or counters is told from how the text uses them. */
import type { Callable } from '../../typing/tree.js';
import { isCounter } from '../../cases/display.js';
import { usesCounters } from '../../cases/element-size.js';
import { textOf } from '../../parser/source.js';
import type { Bits } from '../../runtime/bits.js';
import type { Register } from '../../runtime/registers.js';
import type { Subject } from '../engine/subject.js';

export interface Shape {
  readonly kind: 'plain' | 'vector' | 'predicate' | 'counter' | 'flags';
  /** In bits of a vector. */
  readonly elementSize: number;
}

export const PLAIN: Shape = { kind: 'plain', elementSize: 8 };

type Use = 'counter' | 'predicate' | 'short vector' | 'other';

function useIn(text: string, name: string): Use {
  const has = (pattern: string): boolean =>
    new RegExp(pattern.replaceAll('NAME', `\\b${name}\\b`)).test(text);
  const declaredWith = (width: string): boolean =>
    has(`bits\\([^;\\n)]*${width}[^;\\n)]*\\)\\s+NAME|NAME\\s*:\\s*bits\\([^;\\n)]*${width}`);
  if (has('CounterToPredicate(\\{[^}]*\\})?\\((bits\\(16\\) )?NAME|NAME[^;\\n]*= *EncodePredCount'))
    return 'counter';
  if (declaredWith('\\bPL\\b') || has('NAME[^;\\n=]*= *(P[[{]|CounterToPredicate)')) return 'predicate';
  return declaredWith('\\bdatasize\\b') && /\belements\b/.test(text) ? 'short vector' : 'other';
}

export class Shapes {
  private readonly text: string;
  private readonly counters: boolean;
  private readonly uses = new Map<Callable | undefined, Map<string, Use>>();

  constructor(private readonly subject: Subject) {
    const { instruction, sources } = subject;
    this.text = instruction ? sources.map(({ text }) => text).join('\n') : '';
    this.counters = instruction !== undefined && usesCounters(instruction);
  }

  ofRegister(register: Register): Shape {
    const { elementSize } = this.subject;
    if (register.name === 'nzcv') return { kind: 'flags', elementSize };
    if (register.bank === 'scalar' || register.bank === 'flag') return PLAIN;
    if (isCounter(register, { elementSize, columns: 0, counters: this.counters }))
      return { kind: 'counter', elementSize };
    return { kind: register.bank === 'predicate' ? 'predicate' : 'vector', elementSize };
  }

  ofVariable(name: string, { width }: Bits, callee: Callable | undefined): Shape {
    const { elementSize } = this.subject;
    if (this.text === '' || width === 0) return PLAIN;
    const use = /^\w+$/.test(name) ? this.useOf(name, callee) : 'other';
    if (use === 'counter' && width >= 16) return { kind: 'counter', elementSize };
    const isLent = callee !== undefined && /^(mask|pred)$/.test(name) && /\bP[[{]/.test(this.text);
    if ((use === 'predicate' || isLent) && width % (elementSize / 8) === 0)
      return { kind: 'predicate', elementSize };
    const isWide =
      width > 128 || (width === 128 && /\b(esize|VL)\b/.test(this.text)) || use === 'short vector';
    return isWide && width > elementSize && width % elementSize === 0
      ? { kind: 'vector', elementSize }
      : PLAIN;
  }

  ofResult(value: Bits, callee: Callable): Shape {
    const { elementSize } = this.subject;
    if (callee.name === 'CounterToPredicate') return { kind: 'predicate', elementSize };
    return this.ofVariable('result', value, callee);
  }

  private useOf(name: string, callee: Callable | undefined): Use {
    const uses = this.uses.get(callee) ?? new Map<string, Use>();
    this.uses.set(callee, uses);
    if (!uses.has(name)) uses.set(name, useIn(callee ? textOf(callee.site) : this.text, name));
    return uses.get(name)!;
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
