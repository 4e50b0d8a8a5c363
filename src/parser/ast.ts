/**
 * The one tree that both dialects parse to. It is plain JSON, so that it can be cached.
 * Where the dialects differ in meaning, a flag names the meaning and not the dialect.
 */
import type { Span } from './source.js';

type Node<Kind extends string, Parts = unknown> = Span & { readonly kind: Kind } & Readonly<Parts>;

/**
 * `exactDiv`, `positiveDiv` and `positiveMod` demand a positive divisor; the `floor` pair takes any but zero.
 * The `signed` shifts go the other way for a negative amount, which the plain ones refuse.
 */
export type BinaryOperator =
  | 'and' | 'or' | 'implies' | 'iff'
  | 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge'
  | 'add' | 'sub' | 'mul' | 'realDiv' | 'pow' | 'shl' | 'shr' | 'signedShl' | 'signedShr'
  | 'exactDiv' | 'positiveDiv' | 'positiveMod' | 'floorDiv' | 'floorMod' | 'quot' | 'rem'
  | 'bitAnd' | 'bitOr' | 'bitXor' | 'concat' | 'append'; // prettier-ignore

export type UnaryOperator = 'neg' | 'not' | 'bitNot';

export type Call = Node<
  'call',
  {
    name: string;
    params: Expression[];
    args: Expression[];
    /** The last argument may be the callee's first parameter, as in `Zeros(64)`. */
    widthLast?: boolean;
    /** The first parameter was left out, and no declaration supplied it. */
    elided?: boolean;
    /** Of an accessor, by its name alone. */
    bare?: boolean;
  }
>;

export type Expression =
  | Node<'integer', { digits: string }>
  | Node<'real', { whole: string; fraction: string }>
  | Node<'bits', { digits: string }>
  | Node<'mask', { digits: string }>
  | Node<'string', { value: string }>
  | Node<'boolean', { value: boolean }>
  | Node<'name', { name: string; orGetter?: boolean }>
  | Node<'discard'>
  | Node<'unary', { operator: UnaryOperator; operand: Expression }>
  | Node<'binary', { operator: BinaryOperator; spelling: string; left: Expression; right: Expression }>
  | Node<'conditional', { test: Expression; then: Expression; otherwise: Expression }>
  | Call
  /** An array's element if `base` is a value, else a call of the accessor that it names. */
  | Node<'subscript', { base: Expression; args: Expression[] }>
  | Node<'index', { base: Expression; index: Expression }>
  | Node<'slice', { base: Expression; slices: Slice[] }>
  | Node<'field', { base: Expression; name: string }>
  /** Several places read or written as one bitvector, the first most significant. */
  | Node<'fields', { base: Expression; names: string[] }>
  | Node<'joined', { items: Expression[] }>
  | Node<'tuple', { items: Expression[] }>
  | Node<'record', { type: string; fields: { name: string; value: Expression }[] }>
  | Node<'matches', { value: Expression; pattern: Pattern }>
  | Node<'cast', { value: Expression; type: TypeNode }>
  | Node<'arbitrary', { type: TypeNode }>;

export type Slice =
  | Node<'single', { index: Expression }>
  | Node<'range', { high: Expression; low: Expression }>
  | Node<'length', { low: Expression; length: Expression }>
  | Node<'scaled', { index: Expression; length: Expression }>;

export type Pattern =
  | Node<'any'>
  | Node<'equal', { value: Expression }>
  | Node<'between', { low?: Expression; high?: Expression }>
  | Node<'oneOf', { options: Pattern[] }>
  | Node<'not', { pattern: Pattern }>
  | Node<'each', { items: Pattern[] }>;

export interface Constraint {
  readonly low: Expression;
  readonly high?: Expression;
}

export interface Bitfield extends Span {
  readonly name: string;
  readonly slices: Slice[];
  readonly nested?: Bitfield[];
  readonly type?: TypeNode;
}

export interface TypedName extends Span {
  readonly name: string;
  readonly type: TypeNode;
  readonly byReference?: boolean;
}

export type TypeNode =
  /** `pending` is `integer{}`, which takes the constraints of the initial value. */
  | Node<'integer', { constraints?: Constraint[]; pending?: boolean }>
  | Node<'real' | 'boolean' | 'string'>
  | Node<'bits', { width: Expression; fields?: Bitfield[] }>
  | Node<'named', { name: string }>
  | Node<'typeOf', { value: Expression }>
  | Node<'tuple', { items: TypeNode[] }>
  /** `length` may name an enumeration. `low` is the first index, 0 if absent. */
  | Node<'array', { length: Expression; low?: Expression; element: TypeNode }>
  | Node<'enumeration', { labels: string[] }>
  | Node<'record', { fields: TypedName[]; keyword?: 'exception' | 'collection' }>;

export interface Branch extends Span {
  readonly test: Expression;
  readonly body: Statement[];
}

export interface CaseArm extends Span {
  readonly pattern: Pattern;
  readonly guard?: Expression;
  readonly body: Statement[];
}

export interface Catcher extends Span {
  readonly name?: string;
  readonly type?: TypeNode;
  readonly guard?: Expression;
  readonly body: Statement[];
}

export type SignalName = 'undefined' | 'see' | 'unpredictable' | 'implementationDefined';

export type Statement =
  | Node<
      'declare',
      {
        /** A name, a discard or a tuple of them. */
        target: Expression;
        mutable: boolean;
        type?: TypeNode;
        value?: Expression;
        /** Without a value it starts UNKNOWN, and not at its type's base value. */
        startsUnknown?: boolean;
      }
    >
  /** With `declares`, a name that is not in scope becomes a variable. */
  | Node<'assign', { target: Expression; value: Expression; declares?: boolean }>
  | Node<'perform', { call: Call }>
  | Node<'return', { value?: Expression }>
  | Node<'assert', { test: Expression }>
  | Node<'if', { branches: Branch[]; otherwise?: Statement[] }>
  | Node<'case', { value: Expression; arms: CaseArm[] }>
  | Node<
      'for',
      { name: string; from: Expression; to: Expression; down: boolean; limit?: Expression; body: Statement[] }
    >
  | Node<'while' | 'repeat', { test: Expression; limit?: Expression; body: Statement[] }>
  | Node<'throw', { value: Expression }>
  /** With `catchesSignals`, UNDEFINED, SEE and traps are exceptions too. */
  | Node<'try', { body: Statement[]; catchers: Catcher[]; catchesSignals?: boolean }>
  | Node<'print', { args: Expression[]; newline: boolean }>
  | Node<'signal', { signal: SignalName; detail?: string }>
  | Node<'pragma', { name: string; args: Expression[] }>
  /** An AArch32 page may declare an enumeration among its statements, for all of the page to use. */
  | Node<'pass', { declares?: TypeDeclaration }>
  | Node<'unreachable'>;

export type Role = 'function' | 'getter' | 'setter';

export type FunctionDeclaration = Node<
  'function',
  {
    name: string;
    role: Role;
    /** Absent when the parameters are the names that the widths in the signature leave free. */
    params?: (Span & { name: string; type?: TypeNode })[];
    /** A setter's last argument is the value assigned. */
    args: TypedName[];
    result?: TypeNode;
    /** Absent in a prototype. */
    body?: Statement[];
    argsMutable?: boolean;
    /** An accessor with no brackets. ASL0 may have both `SP` and `SP[]`. */
    bare?: boolean;
    qualifier?: 'pure' | 'readonly' | 'noreturn';
    override?: 'impdef' | 'implementation';
    recursionLimit?: Expression;
  }
>;

export type GlobalDeclaration = Node<
  'global',
  {
    name: string;
    mutable: boolean;
    /** Of one that is not mutable; absent for `let`. */
    keyword?: 'constant' | 'config';
    type?: TypeNode;
    value?: Expression;
  }
>;

export type TypeDeclaration = Node<
  'type',
  { name: string; type?: TypeNode; supertype?: string; extraFields?: TypedName[] }
>;

export type Pragma = Extract<Statement, { kind: 'pragma' }>;

export type Declaration = FunctionDeclaration | GlobalDeclaration | TypeDeclaration;
