/** What the reader makes of Arm's register release. It is plain JSON, so that it can be cached. */
import type { Source } from '../../parser/source.js';

/** The highest bit, then the lowest. */
export type BitRange = readonly [number, number];

export interface FieldValue {
  /** In binary, with `x` for either bit. */
  readonly bits: string;
  readonly meaning: string;
  /** The ids of the layouts that other fields have when this one has this value. */
  readonly selects?: readonly string[];
}

export interface RegisterField {
  /** Absent for reserved bits. A piece of a field keeps its slice, as in `M[3:0]`. */
  readonly name?: string;
  /** Such as `RES0` or `RAO/WI`. */
  readonly reserved?: string;
  /** The most significant first. */
  readonly ranges: readonly BitRange[];
  /** In Arm's words. Of the fields that share a `slot`, one with `Otherwise` is there if no other is. */
  readonly condition?: string;
  readonly slot?: string;
  /** The first whose condition holds applies. `bits` is absent where the value is UNKNOWN or IMPLEMENTATION DEFINED. */
  readonly resets?: readonly { readonly condition?: string; readonly bits?: string }[];
  readonly summary?: string;
  readonly values?: readonly FieldValue[];
  /** For a field that has fields of its own, as ESR's ISS does. Their bits count from this field's lowest. */
  readonly layouts?: readonly RegisterLayout[];
}

export interface RegisterLayout {
  readonly id?: string;
  readonly width: number;
  /** The first layout whose condition holds, or that has none, is the register's. */
  readonly condition?: string;
  readonly fields: readonly RegisterField[];
}

/** The instructions that reach an access, whatever alias they are written with. */
export const ACCESS_KINDS = ['MRS', 'MSR', 'MRRS', 'MSRR', 'SYS', 'SYSL', 'SYSP'] as const;
export type AccessKind = (typeof ACCESS_KINDS)[number];

/** With the width of each. */
export const ENCODING_FIELDS = { op0: 2, op1: 3, CRn: 4, CRm: 4, op2: 3 } as const;

export interface Access {
  readonly kind: AccessKind;
  /** Such as `MRS SCTLR_EL12` or `TLBI VMALLE1`. */
  readonly name: string;
  /** Each is the 16 bits of op0, op1, CRn, CRm and op2, with `x` for either bit. */
  readonly encodings: readonly string[];
}

export interface RegisterDetails {
  readonly title: string;
  readonly purpose: string;
  readonly condition?: string;
  readonly layouts: readonly RegisterLayout[];
  /** The text of each of `accesses`. */
  readonly texts: readonly Source[];
}

/** A register, an array of them, or a system instruction. */
export interface RegisterPage {
  /** As Arm writes it, such as `DBGBVR<n>_EL1`. */
  readonly name: string;
  readonly file: string;
  readonly kind: 'register' | 'pstate' | 'instruction' | 'aarch32' | 'external';
  /** Of an array. */
  readonly count?: number;
  readonly accesses: readonly Access[];
  /** Each `FEAT_` name that it mentions, without that prefix. */
  readonly features: readonly string[];
  /** `RegisterDetails` as JSON text, because a run needs few of the pages. */
  readonly details: string;
}

const parsed = new WeakMap<RegisterPage, RegisterDetails>();

export function detailsOf(page: RegisterPage): RegisterDetails {
  let details = parsed.get(page);
  if (!details) parsed.set(page, (details = JSON.parse(page.details) as RegisterDetails));
  return details;
}

export function widthOf(ranges: readonly BitRange[]): number {
  return ranges.reduce((sum, [high, low]) => sum + high - low + 1, 0);
}
