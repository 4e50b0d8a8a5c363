import type { AslError } from '../parser/diagnostic.js';
import type { Value } from '../runtime/value.js';
import type { Check, Code, Term } from './code.js';
import type { Type } from './types.js';

export interface VariableTraits {
  readonly type: Type;
  readonly mutable: boolean;
  readonly constant?: Value;
  readonly term?: Term;
  width?: Term;
  /** It has no slot, and reading it runs this. */
  readonly alias?: Code;
  /** Its constraints, which each assignment must meet. */
  readonly check?: Check;
  readonly isArgument?: boolean;
  /** Declared by its first assignment. */
  readonly implicit?: boolean;
  /** Why its declaration could not be resolved; each use reports the same. */
  readonly broken?: AslError;
}

export interface Variable extends VariableTraits {
  readonly name: string;
  readonly slot: number;
  /** The variable declared before it that is still in scope. */
  readonly outer: Variable | undefined;
  assigned?: boolean;
}

/** Gives each variable of one body a slot in its frame. */
export class Scope {
  innermost: Variable | undefined;
  private readonly visible = new Map<string, Variable[]>();
  /** Implicit variables whose block has ended. Arm's text sets one in each arm of an `if` and reads it after. */
  private readonly lapsed = new Map<string, Variable>();

  /** An inlined body has a scope of its own, and shares its caller's frame. */
  constructor(readonly frame = { size: 0 }) {}

  get size(): number {
    return this.frame.size;
  }

  set size(size: number) {
    this.frame.size = size;
  }

  /** The scope at a point of a running body, for evaluating more text in its frame. */
  static resume(innermost: Variable | undefined, frameSize: number): Scope {
    const scope = new Scope();
    for (let variable = innermost; variable; variable = variable.outer) {
      if (!scope.visible.has(variable.name)) scope.visible.set(variable.name, [variable]);
      scope.size = Math.max(scope.size, variable.slot + 1);
    }
    scope.innermost = innermost;
    scope.size = Math.max(scope.size, frameSize);
    return scope;
  }

  find(name: string): Variable | undefined {
    return this.visible.get(name)?.at(-1);
  }

  findLapsed(name: string): Variable | undefined {
    return this.lapsed.get(name);
  }

  temporary(): number {
    return this.size++;
  }

  declare(name: string, traits: VariableTraits, slot = this.temporary()): Variable {
    const variable: Variable = Object.assign({ name, slot, outer: this.innermost }, traits);
    const shadowed = this.visible.get(name);
    if (shadowed) shadowed.push(variable);
    else this.visible.set(name, [variable]);
    return (this.innermost = variable);
  }

  block<T>(resolve: () => T): T {
    const outer = this.innermost;
    try {
      return resolve();
    } finally {
      for (let variable = this.innermost; variable && variable !== outer; variable = variable.outer) {
        this.visible.get(variable.name)?.pop();
        // An arm that cannot be resolved must not hide the variable that a sound arm sets.
        const hides = variable.broken && this.lapsed.has(variable.name);
        if (variable.implicit && !hides) this.lapsed.set(variable.name, variable);
      }
      this.innermost = outer;
    }
  }
}
