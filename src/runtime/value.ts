import * as bits from './bits.js';
import { Bits } from './bits.js';
import { fail } from './failure.js';
import { accounted, decimal, type Int } from './integer.js';
import { spend } from './limits.js';
import * as real from './real.js';
import { Real } from './real.js';

/** An enumeration's label is its name. Arrays and tuples are both JavaScript arrays. */
export type Value = Int | boolean | string | Bits | Real | RecordValue | Value[];

export interface RecordShape {
  readonly name: string;
  readonly fieldNames: readonly string[];
}

export class RecordValue {
  declare readonly shape: RecordShape;
  declare readonly fields: Value[];

  constructor(shape: RecordShape, fields: Value[]) {
    this.shape = shape;
    this.fields = fields;
  }

  get(name: string): Value | undefined {
    return this.fields[this.shape.fieldNames.indexOf(name)];
  }
}

/** For a new record, array or tuple, in proportion to the memory that it takes. */
export function spendOnParts(count: number): void {
  spend(8 + count);
}

function copyAll(values: Value[]): Value[] {
  spendOnParts(values.length);
  const copies = values.slice();
  for (let i = 0; i < copies.length; i++) {
    const value = copies[i];
    if (typeof value === 'object' && !(value instanceof Bits)) copies[i] = copy(value);
  }
  return copies;
}

/** Records and arrays are values in ASL, and are changed in place here, so each holder needs its own. */
export function copy(value: Value): Value {
  if (value instanceof RecordValue) return new RecordValue(value.shape, copyAll(value.fields));
  return Array.isArray(value) ? copyAll(value) : value;
}

export function equal(a: Value, b: Value): boolean {
  if (typeof a === 'bigint') accounted(a);
  if (typeof a === 'string') spend(a.length >>> 8);
  if (typeof a !== 'object') return a === b;
  if (a instanceof Bits) return bits.equal(a, b as Bits);
  if (a instanceof Real) return real.compare(a, b as Real) === 0;
  if (a instanceof RecordValue) return equal(a.fields, (b as RecordValue).fields);
  const others = b as Value[];
  spend(a.length);
  return a.length === others.length && a.every((item, i) => equal(item, others[i]));
}

/** A variable keeps the widths and lengths that it was declared with. */
export function checkSameShape(old: Value, value: Value): void {
  if (old instanceof Bits) {
    const { width } = value as Bits;
    if (width !== old.width) fail(`width mismatch: bits(${width}) is assigned to bits(${old.width})`);
  } else if (Array.isArray(old)) {
    const items = value as Value[];
    if (items.length !== old.length)
      fail(`an array of ${items.length} is assigned to an array of ${old.length}`);
    spend(old.length);
    old.forEach((item, i) => checkSameShape(item, items[i]));
  }
}

/** As `print` writes it. */
export function format(value: Value): string {
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'bigint') return decimal(value);
  if (typeof value !== 'object') return String(value);
  spend(value instanceof Bits ? value.width >>> 5 : 16);
  if (value instanceof Bits) {
    return value.width === 0
      ? '0x'
      : `0x${value.value.toString(16).padStart(Math.ceil(value.width / 4), '0')}`;
  }
  if (value instanceof Real) return real.format(value);
  if (Array.isArray(value)) return `(${value.map(format).join(', ')})`;
  const fields = value.fields.map((field, i) => `${value.shape.fieldNames[i]} = ${format(field)}`);
  return `${value.shape.name} {${fields.join(', ')}}`;
}
