/**
 * The typed tree: types, expressions, and the variables and functions that they refer to, which are all
 * defined in terms of each other. Statements are in tree-statements.ts.
 *
 * It is data, with nothing left to look up, and it is the same for both dialects. Nothing in it is folded.
 * Operands are evaluated in the order in which they are listed here.
 */
import type * as syntax from '../parser/ast.js';
import type { AslError } from '../parser/diagnostic.js';
import type { Site } from '../parser/source.js';
import type { BinaryOperation, UnaryOperation } from '../runtime/operations.js';
import type { Entry } from './layer.js';

/** A declared type is its structure, with the name that it was given and the type that it subtypes. */
interface Named<Kind extends string> {
  readonly kind: Kind;
  readonly name?: string;
  readonly supertype?: Type;
}

type Shape<Kind extends string, Parts = unknown> = Named<Kind> & Readonly<Parts>;

/** From `low` to `high`, both included. They are one node for a single value. */
export interface Constraint {
  readonly low: Expression;
  readonly high: Expression;
}

export interface BitRange {
  readonly low: number;
  readonly width: number;
}

export interface Bitfield {
  readonly name: string;
  readonly site: Site;
  /** The most significant first. */
  readonly ranges: readonly BitRange[];
  /** Where a system register has two layouts: the lowest bit, found at each use. Its one range then begins at 0. */
  readonly offset?: Expression;
  readonly type: Type;
}

/** Only declared constraints are kept: a literal or a sum is a plain integer. `pending` is where `integer{}` stands. */
export interface IntegerType extends Shape<'integer'> {
  readonly constraints?: readonly Constraint[];
  readonly pending?: Site;
}

/**
 * `width` is as declared, or as it follows from the operands, over the variables of the body that holds the type.
 * It is absent where only running tells. In ASL0 it may name a variable that has changed since.
 */
export type BitsType = Shape<'bits', { width?: Expression; fields?: ReadonlyMap<string, Bitfield> }>;

export type EnumerationType = Shape<'enumeration', { name: string; labels: readonly string[] }>;

/** A subtype's fields begin with its supertype's, so a field has one index in both. */
export type RecordType = Shape<
  'record',
  {
    name: string;
    fieldNames: readonly string[];
    fields: readonly Type[];
    keyword?: 'exception' | 'collection';
  }
>;

/** Indexed by the labels of `index`, or else by integers from `low`. */
export type ArrayType = Shape<
  'array',
  { element: Type; length: Expression; low: number; index?: EnumerationType }
>;

/** `aggregate` says that a record or an array lies somewhere inside. */
export type TupleType = Shape<'tuple', { items: readonly Type[]; aggregate: boolean }>;

export type Type =
  | IntegerType
  | BitsType
  | EnumerationType
  | RecordType
  | ArrayType
  | TupleType
  | Shape<'real'>
  | Shape<'boolean'>
  | Shape<'string'>
  /** What a catcher with no type catches: any record. */
  | Shape<'exception'>
  /** The type of a procedure's call. */
  | Shape<'nothing'>;

/** `implicit` is ASL0's declaration by assignment. A `temporary` is made by typing, and has no name in the text. */
export type Storage =
  'var' | 'let' | 'constant' | 'parameter' | 'argument' | 'index' | 'caught' | 'implicit' | 'temporary';

/** A local. Its width never changes while it is in scope. */
export interface Variable {
  readonly name: string;
  /** Its place in the frame. Implicit variables of one name share a slot from one block to the next. */
  readonly slot: number;
  readonly type: Type;
  readonly storage: Storage;
  readonly mutable: boolean;
  /** Whether the text gives its type. */
  readonly annotated: boolean;
  /** What an immutable variable was declared equal to. */
  readonly value: Expression | undefined;
  /** Absent for one that is supplied from outside, such as an encoding's field. */
  readonly site: Site | undefined;
  /** The variable declared before it that is still in scope. */
  readonly outer: Variable | undefined;
}

/** A global takes its initial value when it is first read. */
export interface Global {
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
  /** Its value follows from the text alone. Any other global is part of the machine's state. */
  readonly fixed: boolean;
  /** It runs in a frame of its own, and is `unresolved` for state that the platform does not model. */
  readonly initial: Expression;
  readonly frameSize: number;
  readonly entry: Entry;
  readonly declaration: syntax.GlobalDeclaration;
}

/** A function, getter or setter, as a call sees it. `Library.body` types its body. */
export interface Callable {
  readonly name: string;
  readonly site: Site;
  /** They take the first slots of its frame. A setter's last is the value assigned. */
  readonly args: readonly Variable[];
  /** They take the next slots. */
  readonly parameters: readonly Variable[];
  /** It may name the arguments and the parameters, as their own types may. */
  readonly result: Type | undefined;
  /** The indices of ASL0's `&` arguments. */
  readonly byReference: readonly number[];
  /** If its body is `pragma primitive`, the key in `entry.layer.traits.primitives`. */
  readonly primitive: string | undefined;
  readonly entry: Entry;
  readonly declaration: syntax.FunctionDeclaration;
}

type Node<Kind extends string, Parts = unknown> = Site & Readonly<{ kind: Kind; type: Type } & Parts>;

/** `range` is first:second, `length` is first+:second, and `scaled` is first*:second. One bit is i+:1. */
export interface Range {
  readonly form: 'range' | 'length' | 'scaled';
  readonly first: Expression;
  readonly second: Expression;
}

/**
 * Of a function, a getter or a setter. After it returns, each argument in `callee.byReference`, which is a
 * Place, is assigned the value that the callee left in it.
 */
export type Call = Node<
  'call',
  {
    callee: Callable;
    args: readonly Expression[];
    /** One for each of the callee's, whether it was written or inferred. */
    params: readonly Expression[];
    /** A primitive takes the arguments and this many parameters. The others follow from the arguments' widths. */
    given: number;
    /** The operands are known to have their declared types, so the callee's `checks` can be skipped. */
    proven: boolean;
  }
>;

export type Expression =
  /** An integer, a boolean, a string, or an enumeration's label. */
  | Node<'literal', { value: number | bigint | boolean | string }>
  /** `value` is a number up to 32 bits, and a bigint beyond. */
  | Node<'bits', { width: number; value: number | bigint }>
  | Node<'real', { whole: string; fraction: string }>
  /** A `lapsed` variable is read after its block has ended, and fails if that block never ran. */
  | Node<'local', { variable: Variable; lapsed: boolean }>
  | Node<'global', { global: Global }>
  /** Yields `value`, and keeps it in a temporary for a later operand of the same statement. */
  | Node<'bind', { variable: Variable; value: Expression }>
  | Node<'unary', { operation: UnaryOperation; operand: Expression }>
  | Node<'binary', { operation: BinaryOperation; left: Expression; right: Expression }>
  /** `right` is evaluated only if `left` does not decide. */
  | Node<'logical', { operator: 'and' | 'or' | 'implies'; left: Expression; right: Expression }>
  | Node<'conditional', { test: Expression; then: Expression; otherwise: Expression }>
  | Call
  /** Of a bitvector or an integer, the first range most significant. Bitfields are slices that keep their `names`. */
  | Node<'slice', { base: Expression; ranges: readonly Range[]; names: readonly string[] | undefined }>
  /** A record's field or a tuple's item. */
  | Node<'field', { base: Expression; index: number }>
  /** A field of what a catcher with no type has caught. It fails unless there is one of this name and type. */
  | Node<'caughtField', { base: Expression; name: string }>
  | Node<'element', { base: Expression; index: Expression }>
  | Node<'tuple', { items: readonly Expression[] }>
  | Node<'record', { fields: readonly { readonly index: number; readonly value: Expression }[] }>
  | Node<'matches', { value: Expression; pattern: Pattern }>
  /**
   * Yields `value`, and fails unless it has the widths, lengths, constraints and record type of `type`.
   * It is `written` for `as`. Typing adds the others, wherever it cannot tell that a value fits.
   */
  | Node<'check', { value: Expression; written: boolean }>
  /** Records and arrays change in place, so one that gains a second holder is copied. Nothing else copies. */
  | Node<'copy', { value: Expression }>
  /** The base value of `type`; or, if `arbitrary`, one that the interpreter's filler chooses. */
  | Node<'initial', { arbitrary: boolean }>
  /** What could not be typed. It fails only if it is reached. */
  | Node<'unresolved', { error: AslError }>;

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

/** What can be assigned to. Its `base` is a place too, and the indices in that base can be evaluated twice. */
export type Place = ExpressionOf<'local' | 'global' | 'field' | 'element' | 'slice'>;

type Test<Kind extends string, Parts = unknown> = Site & Readonly<{ kind: Kind } & Parts>;

export type Pattern =
  /** Holds if `operation`, on the value matched and then `value`, gives TRUE. */
  | Test<'compare', { operation: BinaryOperation; value: Expression }>
  /** Holds if the bits in `cared` are `wanted`. It fails on a value of another width. */
  | Test<'mask', { width: number; cared: number | bigint; wanted: number | bigint }>
  /** `-` is `all` of none, and a range is `all` of its bounds. */
  | Test<'all' | 'oneOf', { patterns: readonly Pattern[] }>
  | Test<'not', { pattern: Pattern }>
  /** One pattern for each item of a tuple. */
  | Test<'each', { patterns: readonly Pattern[] }>
  | Test<'unresolved', { error: AslError }>;
