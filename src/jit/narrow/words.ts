/** Operations on 32-bit words, folded where they can be. A word is a signed JavaScript integer. */
import { settled, type Builder } from '../residual/builder.js';
import { BOOLEAN, Term, WORD, type Test } from '../residual/term.js';
import { not } from '../fold/logic.js';

export type Word = number | Term;

/** The bits of the word that may be set. */
function possibleBits(word: Word): number {
  if (typeof word === 'number') return word;
  return word.sort === WORD && typeof word.detail === 'number' ? word.detail : -1;
}

export class Words {
  constructor(readonly code: Builder) {}

  /** `possible` says which bits of the result may be set. */
  make(op: string, args: Term['args'], possible = -1): Word {
    return possible === 0 ? 0 : this.code.pure(op, args, WORD, possible === -1 ? undefined : possible);
  }

  add(a: Word, b: Word): Word {
    if (typeof a === 'number') return typeof b === 'number' ? (a + b) | 0 : this.add(b, a);
    return b === 0 ? a : this.make('add', [a, b]);
  }

  subtract(a: Word, b: Word): Word {
    if (typeof b === 'number') return this.add(a, -b | 0);
    return a === b ? 0 : this.make('sub', [a, b]);
  }

  multiply(a: Word, b: Word): Word {
    if (typeof a === 'number') return typeof b === 'number' ? Math.imul(a, b) : this.multiply(b, a);
    if (typeof b === 'number' && (b & (b - 1)) === 0)
      return b === 0 ? 0 : this.shiftLeft(a, 31 - Math.clz32(b));
    return this.make('mul', [a, b]);
  }

  /** The upper word of the unsigned product. */
  multiplyHigh(a: Word, b: Word): Word {
    if (typeof a === 'number' && typeof b !== 'number') return this.multiplyHigh(b, a);
    if (b === 1 || Math.clz32(possibleBits(a)) + Math.clz32(possibleBits(b)) >= 32) return 0;
    if (typeof b === 'number' && (b & (b - 1)) === 0) return this.shiftRight(a, Math.clz32(b) + 1);
    return this.make('mulHigh', [a, b]);
  }

  and(a: Word, b: Word): Word {
    if (typeof a === 'number') return typeof b === 'number' ? a & b : this.and(b, a);
    if (a === b || (typeof b === 'number' && (possibleBits(a) & ~b) === 0)) return a;
    return this.make('and', [a, b], possibleBits(a) & possibleBits(b));
  }

  or(a: Word, b: Word): Word {
    if (typeof a === 'number') return typeof b === 'number' ? a | b : this.or(b, a);
    if (a === b || b === 0 || b === -1) return b === -1 ? b : a;
    return this.make('or', [a, b], possibleBits(a) | possibleBits(b));
  }

  xor(a: Word, b: Word): Word {
    if (typeof a === 'number') return typeof b === 'number' ? a ^ b : this.xor(b, a);
    if (a === b || b === 0) return b === 0 ? a : 0;
    if (a.op === 'xor' && a.args[1] === b) return a.args[0] as Word;
    return this.make('xor', [a, b], possibleBits(a) | possibleBits(b));
  }

  /** As in JavaScript, each shift takes its amount modulo 32. */
  shiftLeft(a: Word, by: Word): Word {
    if (a === 0 || by === 0) return a;
    if (typeof by !== 'number') return this.make('shl', [a, by]);
    return typeof a === 'number' ? a << by : this.make('shl', [a, by], possibleBits(a) << by);
  }

  shiftRight(a: Word, by: Word): Word {
    if (a === 0 || by === 0) return a;
    if (typeof by !== 'number') return this.make('shr', [a, by]);
    return typeof a === 'number' ? (a >>> by) | 0 : this.make('shr', [a, by], (possibleBits(a) >>> by) | 0);
  }

  shiftRightSigned(a: Word, by: Word): Word {
    if (possibleBits(a) >= 0) return this.shiftRight(a, by);
    if (by === 0 || a === -1) return a;
    if (typeof a === 'number' && typeof by === 'number') return a >> by;
    return a instanceof Term && a.op === 'sar' && a.args[1] === 31 ? a : this.make('sar', [a, by]);
  }

  lowBits(a: Word, width: number): Word {
    return width >= 32 ? a : this.and(a, ~(-1 << width));
  }

  equal(a: Word, b: Word): Test {
    if (a === b) return true;
    if (typeof a === 'number') return typeof b !== 'number' && this.equal(b, a);
    if (typeof b === 'number') {
      if ((b & ~possibleBits(a)) !== 0) return false;
      const [test, ifTrue, ifFalse] = a.args;
      if (a.op === 'select' && typeof ifTrue === 'number' && typeof ifFalse === 'number')
        return b === ifTrue ? (test as Term) : b === ifFalse && not(this.code, test as Term);
    }
    return this.code.pure('eq', [a, b], BOOLEAN);
  }

  less(a: Word, b: Word): Test {
    if (typeof a === 'number' && typeof b === 'number') return a < b;
    return a !== b && this.code.pure('lt', [a, b], BOOLEAN);
  }

  below(a: Word, b: Word): Test {
    if (b === 0) return false;
    if (possibleBits(a) >= 0 && possibleBits(b) >= 0) return this.less(a, b);
    return this.less(this.xor(a, 1 << 31), this.xor(b, 1 << 31));
  }

  select(given: Test, a: Word, b: Word): Word {
    const test = settled(given);
    if (typeof test === 'boolean' || a === b) return test ? a : b;
    return this.make('select', [test, a, b], possibleBits(a) | possibleBits(b));
  }

  /** The carry out of `sum`, which is `a + b` and perhaps 1. */
  carry(a: Word, b: Word, sum: Word): Word {
    if (possibleBits(a) >= 0 && possibleBits(b) >= 0) return 0;
    return this.shiftRight(this.or(this.and(a, b), this.and(this.or(a, b), this.xor(sum, -1))), 31);
  }
}
