import type { AslError } from '../parser/diagnostic.js';
import type { EnumerationType, Type, Variable } from './tree.js';

export type VariableTraits = Pick<Variable, 'type' | 'mutable'> &
  Partial<Pick<Variable, 'storage' | 'annotated' | 'value' | 'site'>>;

function variable(name: string, slot: number, traits: VariableTraits, outer?: Variable): Variable {
  const { type, mutable, storage = mutable ? 'var' : 'let', annotated = false, value, site } = traits;
  return { name, slot, type, storage, mutable, annotated, value, site, outer };
}

/** Gives each variable of one body a slot in its frame. */
export class Scope {
  innermost: Variable | undefined;
  size = 0;
  /** Those that an instruction's own text declares. */
  readonly enumerations: EnumerationType[] = [];
  /** The variables whose declarations could not be typed. Each use reports the same error. */
  readonly broken = new Map<Variable, AslError>();
  private readonly visible = new Map<string, Variable[]>();
  /** Implicit variables whose block has ended. Arm's text sets one in each arm of an `if` and reads it after. */
  private readonly lapsed = new Map<string, Variable>();

  /** The scope at a point of a running body, for evaluating more text in its frame. */
  static resume(innermost: Variable | undefined, frameSize: number): Scope {
    const scope = new Scope();
    scope.size = frameSize;
    scope.innermost = innermost;
    for (let each = innermost; each; each = each.outer) {
      if (!scope.visible.has(each.name)) scope.visible.set(each.name, [each]);
      scope.size = Math.max(scope.size, each.slot + 1);
    }
    return scope;
  }

  find(name: string): Variable | undefined {
    return this.visible.get(name)?.at(-1);
  }

  findLapsed(name: string): Variable | undefined {
    return this.lapsed.get(name);
  }

  /** No name leads to it, and no observer hears of it. */
  temporary(type: Type): Variable {
    return variable('', this.size++, { type, mutable: true, storage: 'temporary' });
  }

  declare(name: string, traits: VariableTraits, slot = this.size++): Variable {
    const declared = variable(name, slot, traits, this.innermost);
    const shadowed = this.visible.get(name);
    if (shadowed) shadowed.push(declared);
    else this.visible.set(name, [declared]);
    return (this.innermost = declared);
  }

  block<T>(type: () => T): T {
    const outer = this.innermost;
    try {
      return type();
    } finally {
      for (let each = this.innermost; each && each !== outer; each = each.outer) {
        this.visible.get(each.name)?.pop();
        // An arm that cannot be typed must not hide the variable that a sound arm sets.
        const hides = this.broken.has(each) && this.lapsed.has(each.name);
        if (each.storage === 'implicit' && !hides) this.lapsed.set(each.name, each);
      }
      this.innermost = outer;
    }
  }
}
