import { copy, type Value } from './value.js';

/** The values of ASL's global variables, by name. One that is absent has not been used, and has its initial value. */
export class Globals {
  /** Made at the first use, as most states never have one. */
  private values: Map<string, Value> | undefined = undefined;

  get size(): number {
    return this.values?.size ?? 0;
  }

  get(name: string): Value | undefined {
    return this.values?.get(name);
  }

  /** The value must be of the variable's type. */
  set(name: string, value: Value): void {
    (this.values ??= new Map()).set(name, value);
  }

  /** Gives it its initial value again. */
  reset(name: string): void {
    this.values?.delete(name);
  }

  /** In the order of their first use. */
  entries(): [string, Value][] {
    return [...(this.values ?? [])];
  }

  clone(): Globals {
    const clone = new Globals();
    this.values?.forEach((value, name) => clone.set(name, copy(value)));
    return clone;
  }
}
