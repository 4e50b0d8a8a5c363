/** The system registers and keys that only the machines `linux` and `system` have. */
import { fail } from './failure.js';

export interface Control {
  /** In lower case. */
  readonly name: string;
  readonly width: number;
  readonly initial: bigint;
  /** The other bits keep their initial value. */
  readonly writable: bigint;
}

/** The highest and lowest bit of each piece of a field, the most significant first. */
export type FieldPieces = readonly (readonly [number, number])[];

/** What one machine has. */
export interface ControlCatalogue {
  /** 0 where all runs at EL0, and the rest of PSTATE is not part of the state. */
  readonly highestLevel: number;
  readonly initialPstate: number;
  names(): string[];
  find(name: string): Control | undefined;
  /** What it starts as in the layout that it has while the other registers are as `read` gives them. */
  initialIn(name: string, read: (name: string) => bigint): bigint | undefined;
  /** Whether this names only a view of PSTATE, as DAIF does. */
  isInPstate(name: string): boolean;
  /** By Arm's names. Where they lie can hang on other registers, which `read` gives. */
  fields(name: string, read: (name: string) => bigint): ReadonlyMap<string, FieldPieces> | undefined;
}

export class Controls {
  /** How many random numbers have been drawn. */
  draws = 0;
  private values = new Map<string, bigint>();

  constructor(readonly catalogue: ControlCatalogue) {}

  get(name: string): bigint {
    return this.values.get(name) ?? this.control(name).initial;
  }

  /** Says whether the value changed. */
  set(name: string, given: bigint): boolean {
    const { initial, writable } = this.control(name);
    const value = (given & writable) | (initial & ~writable);
    if (value === this.get(name)) return false;
    this.values.set(name, value);
    return true;
  }

  /** Those that may no longer have their initial value. */
  written(): Iterable<string> {
    return this.values.keys();
  }

  control(name: string): Control {
    return this.catalogue.find(name) ?? fail(`there is no register '${name}'`);
  }

  clone(): Controls {
    return Object.assign(new Controls(this.catalogue), this, { values: new Map(this.values) });
  }
}
