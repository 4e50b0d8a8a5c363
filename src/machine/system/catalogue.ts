/** From the descriptions of registers to the controls that one processor has. */
import { pstateAt } from '../../runtime/control-registers.js';
import type { Control, ControlCatalogue, FieldPieces } from '../../runtime/controls.js';
import { SYSTEM_REGISTERS } from '../../runtime/state.js';
import {
  holds,
  maskOf,
  namedRanges,
  possibleFields,
  possibleLayouts,
  presence,
  type Facts,
} from '../../spec/registers/layouts.js';
import {
  detailsOf,
  type RegisterField,
  type RegisterLayout,
  type RegisterPage,
} from '../../spec/registers/model.js';
import { fieldFacts, fieldValue, withField } from './facts.js';

export interface ProcessorTraits {
  readonly facts: Facts;
  readonly highestLevel: number;
  readonly startingLevel: number;
  /** The value of a register that is the implementation's to give, such as an ID register. */
  valueOf(name: string): bigint | undefined;
  /** What a field starts as, where Arm's text gives no value. Zero if undefined. */
  unknownField(register: string, field: string): bigint | undefined;
}

const ALL_ONES = /^(RES1|RAO)/;
const KINDS_BY_RANK = ['register', 'pstate', 'external', 'aarch32'];

/** As ASL calls it: `DBGBVR<n>_EL1` is the accessor DBGBVR_EL1. */
export function aslName({ name }: RegisterPage): string {
  return name.replace(/<\w>/, '');
}

export class Catalogue implements ControlCatalogue {
  readonly highestLevel: number;
  readonly initialPstate: number;
  /** By ASL name in lower case. Of two with one name, the one that MRS reaches. */
  readonly pages = new Map<string, RegisterPage>();
  private readonly controls = new Map<string, Control>();

  constructor(
    pages: readonly RegisterPage[],
    readonly traits: ProcessorTraits,
  ) {
    this.highestLevel = traits.highestLevel;
    this.initialPstate = pstateAt(traits.startingLevel);
    for (const kind of KINDS_BY_RANK) {
      for (const page of pages) {
        const key = page.kind === kind ? aslName(page).toLowerCase() : '';
        if (/^[a-z]\w*$/.test(key) && !this.pages.has(key)) this.pages.set(key, page);
      }
    }
  }

  /** An array is listed by its first element. */
  names(): string[] {
    return [...this.pages.values()]
      .filter(({ kind }) => kind === 'register')
      .map(({ name }) => name.replace(/<\w>/, '0').toLowerCase());
  }

  /** `name` is in lower case, with the index in place for an element of an array. */
  pageOf(name: string): RegisterPage | undefined {
    const plain = this.pages.get(name);
    if (plain && plain.count === undefined) return plain;
    return [...this.pages.values()].find(({ name: template, count }) => {
      if (count === undefined) return false;
      const [head, tail = ''] = template.toLowerCase().split(/<\w>/);
      const index =
        name.startsWith(head) && name.endsWith(tail) && name.slice(head.length, name.length - tail.length);
      return index && /^(0|[1-9]\d*)$/.test(index) && Number(index) < count;
    });
  }

  find(name: string): Control | undefined {
    const known = this.controls.get(name);
    if (known) return known;
    const page = this.pageOf(name);
    if (!page || page.kind === 'pstate' || SYSTEM_REGISTERS.includes(name)) return undefined;
    const control = this.controlOf(name, page);
    this.controls.set(name, control);
    return control;
  }

  initialIn(name: string, read: (name: string) => bigint): bigint | undefined {
    const page = this.pageOf(name);
    return page && this.resetValue(page, read);
  }

  isInPstate(name: string): boolean {
    return this.pages.get(name)?.kind === 'pstate';
  }

  fields(name: string, read: (name: string) => bigint): Map<string, FieldPieces> | undefined {
    const page = this.pageOf(name);
    if (!page) return undefined;
    const [layout] = possibleLayouts(detailsOf(page).layouts, this.factsOf(read));
    return namedRanges(layout ? possibleFields(layout, this.traits.facts) : []);
  }

  /** What holds of a processor whose registers are as `read` gives them. */
  factsOf(read: (name: string) => bigint): Facts {
    const { facts } = this.traits;
    return fieldFacts(facts, (register = '', field) => {
      const page = this.pages.get(register.toLowerCase());
      if (!page || page.count !== undefined || page.kind !== 'register') return undefined;
      const present = possibleLayouts(detailsOf(page).layouts, facts).flatMap((layout) =>
        possibleFields(layout, facts),
      );
      const pieces = namedRanges(present.filter(({ name }) => name === field)).get(field);
      return pieces ? fieldValue(read(register.toLowerCase()), pieces) : 0n;
    });
  }

  /** What a cold reset leaves, with UNKNOWN bits as the traits choose. */
  private resetValue(page: RegisterPage, read = (_name: string) => 0n): bigint {
    const facts = this.factsOf(read);
    const [layout] = possibleLayouts(detailsOf(page).layouts, facts);
    const valueOf = ({ name, reserved = '', resets }: RegisterField): bigint => {
      if (name === undefined) return ALL_ONES.test(reserved) ? -1n : 0n;
      const bits = resets?.find(({ condition, bits }) => bits && holds(condition, facts))?.bits;
      return this.traits.unknownField(page.name, name) ?? (bits ? BigInt(`0b${bits}`) : 0n);
    };
    return (layout ? possibleFields(layout, facts) : []).reduce(
      (value, field) => value | withField(0n, field.ranges, valueOf(field)),
      0n,
    );
  }

  /** A bit is fixed if it is reserved, in the same way, whatever the state. */
  private writableIn(layout: RegisterLayout): bigint {
    const { facts } = this.traits;
    const fixed = layout.fields.filter((field) => !field.name && presence(field, layout, facts) === true);
    const named = possibleFields(layout, facts).filter(({ name }) => name);
    const unsure = BigInt.asUintN(layout.width, ~maskOf(fixed.flatMap(({ ranges }) => ranges)));
    return unsure | maskOf(named.flatMap(({ ranges }) => ranges));
  }

  private controlOf(name: string, page: RegisterPage): Control {
    const layouts = possibleLayouts(detailsOf(page).layouts, this.traits.facts);
    const width = layouts.length > 0 ? Math.max(...layouts.map((layout) => layout.width)) : 64;
    const given = this.traits.valueOf(name);
    const isWhole = given !== undefined || layouts.length === 0;
    return {
      name,
      width,
      initial: given ?? this.resetValue(page),
      writable: layouts.reduce(
        (mask, layout) => mask | this.writableIn(layout),
        isWhole ? BigInt.asUintN(width, -1n) : 0n,
      ),
    };
  }
}
