/** An exception, in words and by field. */
import { namedRanges, possibleFields, possibleLayouts, type Facts } from '../../spec/registers/layouts.js';
import { detailsOf, widthOf, type RegisterLayout, type RegisterPage } from '../../spec/registers/model.js';
import { fieldFacts, fieldValue, matchesBits } from './facts.js';

export interface DecodedField {
  readonly name: string;
  readonly width: number;
  readonly value: bigint;
  /** In Arm's words, where the release lists the values. */
  readonly meaning: string | undefined;
}

export interface TakenException {
  /** The level that it goes to. */
  readonly el: number;
  readonly esr: bigint;
  /** For the classes that report an address. */
  readonly far: bigint | undefined;
  /** On `system` the state is that of the handler's first instruction. On `linux` nothing has changed. */
  readonly taken: boolean;
  /** Empty without the register release. */
  fields(): DecodedField[];
}

/** By ESR's EC. */
const FAULTS: Readonly<Record<number, string>> = {
  0x0d: 'a branch lands on an instruction that is no target for it',
  0x1c: 'a pointer fails authentication',
  0x1e: 'a granule protection check fails',
  0x20: 'instruction abort',
  0x21: 'instruction abort',
  0x22: 'PC is not aligned to 4 bytes',
  0x24: 'data abort',
  0x25: 'data abort',
  0x26: 'SP is not aligned to 16 bytes',
  0x2d: 'a check of the guarded control stack fails',
};

const TRAPS: Readonly<Record<number, string>> = {
  0x01: 'a wait instruction is trapped',
  0x07: 'floating point and SIMD are disabled',
  0x09: 'pointer authentication is trapped',
  0x0a: 'a 64-byte access is trapped',
  0x0e: 'PSTATE.IL is set, after an illegal exception return',
  0x14: 'a system register or instruction is trapped',
  0x15: 'SVC calls the supervisor',
  0x16: 'HVC calls the hypervisor',
  0x17: 'SMC calls the secure monitor',
  0x18: 'a system register or instruction is trapped',
  0x19: 'SVE is disabled',
  0x1a: 'an exception return is trapped',
  0x1d: 'SME, streaming mode or ZA is not as this instruction needs',
  0x27: 'a copy or set is out of sequence',
  0x2c: 'a floating-point exception is raised, and FPCR enables its trap',
  0x2f: 'SError',
  0x3c: 'BRK is a breakpoint',
  0x3f: 'a virtual interrupt',
};

const WITH_IMMEDIATE = [0x15, 0x16, 0x17, 0x3c];
const ABORTS = [0x20, 0x21, 0x24, 0x25];
const WALK_FAULTS = ['address size', 'translation', 'access flag', 'permission'];
const OTHER_ABORTS: Readonly<Record<number, string>> = {
  0x10: 'external abort',
  0x11: 'tag check fault',
  0x21: 'alignment fault',
};

export function classOf(esr: bigint): number {
  return Number((esr >> 26n) & 0x3fn);
}

export function reportsAddress(esr: bigint): boolean {
  return [...ABORTS, 0x1e, 0x22, 0x34, 0x35].includes(classOf(esr));
}

export function kindOfException(esr: bigint): 'undefined' | 'fault' | 'trap' {
  return classOf(esr) === 0 ? 'undefined' : classOf(esr) in FAULTS ? 'fault' : 'trap';
}

export function describeException({ el, esr, far, taken }: TakenException): string {
  const ec = classOf(esr);
  let text = FAULTS[ec] ?? TRAPS[ec] ?? (ec === 0 ? '' : `an exception of class 0x${ec.toString(16)}`);
  if (WITH_IMMEDIATE.includes(ec)) text = text.replace(' ', ` #${esr & 0xffffn} `);
  if (ABORTS.includes(ec)) {
    const status = Number(esr & 0x3fn);
    const why =
      status < 0x10
        ? `${WALK_FAULTS[status >> 2]} fault at level ${status & 3}`
        : (OTHER_ABORTS[status] ?? `fault status 0x${status.toString(16)}`);
    const use = ec < 0x24 ? 'fetching' : esr & 0x40n ? 'writing' : 'reading';
    text = `${text}, ${use} 0x${far?.toString(16)}: ${why}`;
  }
  return [text, taken ? `taken to EL${el}` : ''].filter(Boolean).join('; ');
}

/** The layout that a register has while it holds `value`. That may hang on the value, as PAR_EL1's does on its F. */
export function layoutOf(page: RegisterPage, value: bigint, outer: Facts): RegisterLayout | undefined {
  const { layouts } = detailsOf(page);
  const facts = fieldFacts(outer, (register, field) => {
    const pieces =
      register === page.name && layouts.map(({ fields }) => namedRanges(fields).get(field)).find(Boolean);
    return pieces ? fieldValue(value, pieces) : undefined;
  });
  // An SPSR says in its own bit 4 whether the exception came from AArch32.
  const saved =
    value & 0x10n && layouts.find(({ condition }) => condition?.endsWith('taken from AArch32 state'));
  return saved || possibleLayouts(layouts, facts)[0];
}

/** The fields that a register has while it holds `value`. One that has fields of its own gives way to them. */
export function decodeRegister(page: RegisterPage, value: bigint, facts: Facts): DecodedField[] {
  const layout = layoutOf(page, value, facts);
  return layout ? decodeLayout(layout, value, facts) : [];
}

function decodeLayout(layout: RegisterLayout, value: bigint, outer: Facts): DecodedField[] {
  const places = namedRanges(layout.fields);
  const facts = fieldFacts(outer, (register, field) =>
    register === undefined && places.has(field) ? fieldValue(value, places.get(field)!) : undefined,
  );
  const present = possibleFields(layout, facts).flatMap((field) => {
    const own = fieldValue(value, field.ranges);
    return field.name
      ? [{ field, own, listed: field.values?.find(({ bits }) => matchesBits(own, bits)) }]
      : [];
  });
  const selected = present.flatMap(({ listed }) => listed?.selects ?? []);
  return present.flatMap(({ field, own, listed }) => {
    const inner = field.layouts?.find(({ id }) => id !== undefined && selected.includes(id));
    if (inner) return decodeLayout(inner, own, outer);
    return [{ name: field.name!, width: widthOf(field.ranges), value: own, meaning: listed?.meaning }];
  });
}
