/** A run as the stepper sees it. */
import type { Callable, Global, Variable } from '../../typing/tree.js';
import type { Frame } from '../../interp/frame.js';
import type { Point } from '../../typing/tree-statements.js';
import type { Choice } from '../../machine/choices.js';
import type { Outcome } from '../../machine/execution.js';
import type { TakenException } from '../../machine/system/syndrome.js';
import type { AslError } from '../../parser/diagnostic.js';
import type { Source } from '../../parser/source.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';

export interface VariableEffect {
  readonly kind: 'variable';
  readonly variable: Variable | Global;
  /** The part of a record or array, such as `.size` or `[3]`; empty for the whole. */
  readonly path: string;
  /** Absent where it is declared. */
  readonly before?: Value;
  /** Absent for a large array far from where the user is looking. */
  readonly after?: Value;
}

export interface RegisterEffect {
  readonly kind: 'register';
  readonly register: Register;
  readonly before: bigint;
  readonly after: bigint;
}

export type Effect =
  | VariableEffect
  | RegisterEffect
  | { readonly kind: 'memory'; readonly access: MemoryAccess }
  | { readonly kind: 'test'; readonly passed: boolean }
  | { readonly kind: 'return'; readonly callee: Callable; readonly value: Value }
  | { readonly kind: 'output'; readonly text: string };

/** One execution of one statement. Its effects include those of its calls on anything that outlives them. */
export interface Executed {
  readonly index: number;
  readonly point: Point;
  readonly effects: Effect[];
  /** Effects past the number that is kept. */
  omitted: number;
  /** Which test of an `if` this is, until its result is known. */
  arm: number | undefined;
}

/** One call, or the instruction's own text. */
export interface Activation {
  /** Rises with each call, so a caller's is lower than its callee's. 0 for the outermost. */
  readonly id: number;
  readonly depth: number;
  readonly callee: Callable | undefined;
  readonly parent: Activation | undefined;
  readonly values: Frame;
  /** What each slot held when last seen, as the hook for a write comes after it. */
  readonly shadow: (Value | undefined)[];
  /** The innermost variable in scope. */
  variables: Variable | undefined;
  /** Those that ASL0 declared by assignment, which can be read after their block has ended. */
  implicit: readonly Variable[];
  current: Executed | undefined;
  previous: Executed | undefined;
}

export interface Ending {
  readonly outcome: Outcome;
  readonly cause?: AslError;
  /** What a program's `main` gave. */
  readonly returned?: Value | null;
  /** An instruction's loads and stores. */
  readonly accesses?: readonly MemoryAccess[];
  readonly choices?: readonly Choice[];
  readonly exception?: TakenException;
  readonly caveats?: Set<string>;
}

/** The machine just before a statement runs, or after the last. */
export interface Moment {
  /** The number of statements begun before it. */
  readonly index: number;
  /** Absent only if the run ended with no statement. */
  readonly top: Activation | undefined;
  readonly state: State;
  /** How many characters the ASL has printed, and the last of them. */
  readonly printed: { readonly length: number; readonly tail: string };
  readonly ending?: Ending;
}

export function isGlobal(variable: Variable | Global): variable is Global {
  return !('slot' in variable);
}

export function outlivesCall(effect: Effect): boolean {
  return effect.kind === 'variable'
    ? isGlobal(effect.variable)
    : effect.kind !== 'test' && effect.kind !== 'return';
}

/** Innermost first. */
export function stackOf(top: Activation | undefined): Activation[] {
  const stack: Activation[] = [];
  for (let frame = top; frame; frame = frame.parent) if (frame.current) stack.push(frame);
  return stack;
}

/** In order of declaration, without those that are hidden or have no value. */
export function variablesOf({ variables, implicit, values }: Activation): Variable[] {
  const visible = new Map<string, Variable>();
  for (let variable = variables; variable; variable = variable.outer) {
    if (!visible.has(variable.name) && values[variable.slot] !== undefined)
      visible.set(variable.name, variable);
  }
  const lapsed = implicit.filter(
    (variable) => !visible.has(variable.name) && visible.set(variable.name, variable),
  );
  return [...visible.values()]
    .slice(0, visible.size - lapsed.length)
    .reverse()
    .concat(lapsed.reverse());
}

export function isProjectSource({ file }: Source): boolean {
  return /^asl\/[\w-]+\//.test(file);
}

export function isAccessor({ declaration, primitive }: Callable): boolean {
  return declaration.role !== 'function' || primitive !== undefined;
}

/** The frame that answers for what `frame` does: people think of a store as the page's doing, and not `Mem`'s. */
export function ownerOf(frame: Activation, effect?: Effect): Activation {
  // On `system`, a store lies many of Arm's functions below `Mem`.
  let owner =
    (effect?.kind === 'memory' && stackOf(frame).findLast(({ callee }) => callee && isAccessor(callee))) ||
    frame;
  while (
    owner.parent &&
    owner.callee &&
    (isAccessor(owner.callee) || isProjectSource(owner.callee.site.source))
  )
    owner = owner.parent;
  return owner;
}
