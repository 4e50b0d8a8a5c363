/** The arithmetic in explanations and tables, in the spelling of any release: `128 - UInt(immh :: immb)`, `T:'0':Zt`. */

export interface Quantity {
  readonly value: number;
  /** In bits. Absent once it is a plain number. */
  readonly width?: number;
}

/** Gives a field of the opcode by name, or a symbol such as `<lsb>`. */
export type Names = (name: string) => Quantity | undefined;

const TOKEN = /'[01]+'|\d+|<[a-z]\w*>|[A-Za-z_]\w*|[<[]\d+(?::\d+)?[>\]]|::|\S/g;
const LONGEST = 200;
const WIDEST = 48;

export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

export function signed({ value, width = 0 }: Quantity): number {
  return width > 0 && value >= 2 ** (width - 1) ? value - 2 ** width : value;
}

class Unreadable extends Error {}

class Reader {
  private next = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly names: Names,
  ) {}

  whole(): Quantity {
    const result = this.sum();
    if (this.next < this.tokens.length || !Number.isSafeInteger(result.value)) throw new Unreadable();
    return result;
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.next]) ? this.tokens[this.next++] : undefined;
  }

  private sum(): Quantity {
    let left = this.product();
    for (let sign; (sign = this.take('+', '-'));)
      left = { value: left.value + (sign === '+' ? 1 : -1) * this.product().value };
    return left;
  }

  private product(): Quantity {
    let left = this.take('-') ? { value: 0 - this.concatenation().value } : this.concatenation();
    for (let operator; (operator = this.take('*', 'MOD'));) {
      const { value } = this.concatenation();
      left = { value: operator === '*' ? left.value * value : modulo(left.value, value) };
    }
    return left;
  }

  private concatenation(): Quantity {
    let left = this.primary();
    while (this.take(':', '::')) {
      const right = this.primary();
      if (!left.width || !right.width || left.width + right.width > WIDEST) throw new Unreadable();
      left = { value: left.value * 2 ** right.width + right.value, width: left.width + right.width };
    }
    return left;
  }

  private primary(): Quantity {
    const converts = this.take('UInt', 'Uint');
    if (this.take('(')) {
      const inner = this.sum();
      if (!this.take(')')) throw new Unreadable();
      return converts ? { value: inner.value } : inner;
    }
    const token = this.tokens[this.next++] ?? '';
    // Older tables write a bit with no quotes, as in `0:Rm`.
    const isBare = /^[01]+$/.test(token) && this.tokens[this.next] === ':';
    const digits = isBare ? token : /^'(.+)'$/.exec(token)?.[1];
    if (digits) return { value: parseInt(digits, 2), width: digits.length };
    const named = /^\d/.test(token) ? { value: Number(token) } : this.names(token);
    if (!named || converts) throw new Unreadable();
    return this.sliced(named);
  }

  private sliced(whole: Quantity): Quantity {
    const [, high, low = high] = /^[<[](\d+)(?::(\d+))?[>\]]$/.exec(this.tokens[this.next] ?? '') ?? [];
    if (high === undefined) return whole;
    this.next++;
    const width = Number(high) - Number(low) + 1;
    if (width < 1 || Number(high) >= (whole.width ?? 0)) throw new Unreadable();
    return { value: Math.floor(whole.value / 2 ** Number(low)) % 2 ** width, width };
  }
}

/** Undefined if it is no formula, or has a name that is not known. */
export function evaluate(formula: string, names: Names): Quantity | undefined {
  if (formula.length > LONGEST) return undefined;
  try {
    return new Reader(formula.match(TOKEN) ?? [], names).whole();
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** Whether bits fit digits such as `01x`. Undefined if their widths differ. */
export function fitsDigits(bits: Quantity | undefined, digits: string): boolean | undefined {
  if (bits?.width !== digits.length || !/^[01x]+$/.test(digits)) return undefined;
  const actual = bits.value.toString(2).padStart(digits.length, '0');
  return [...digits].every((digit, i) => digit === 'x' || digit === actual[i]);
}
