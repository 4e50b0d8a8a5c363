import { spend } from '../../runtime/limits.js';
import type { Callable, Type } from '../tree.js';
import { accepts, describeType } from '../types.js';

interface Typed {
  readonly type: Type;
}

export function describeTypes(operands: readonly Typed[]): string {
  return `(${operands.map(({ type }) => describeType(type)).join(', ')})`;
}

export function takes({ args }: Callable, given: readonly Typed[]): boolean {
  return args.length === given.length && args.every(({ type }, i) => accepts(type, given[i].type));
}

function takesExactly(callable: Callable, given: readonly Typed[]): boolean {
  return takes(callable, given) && callable.args.every(({ type }, i) => accepts(given[i].type, type));
}

function rank({ declaration: { override, body } }: Callable): number {
  return override === 'implementation' ? 0 : body ? 1 : 2;
}

/** One layer's definitions of a name that take the same number of arguments, those that override first and prototypes last. */
export class OverloadSet {
  readonly all: readonly Callable[];
  /** So that a call among thousands of overloads need not try each. */
  private readonly byTypes = new Map<string, Callable[]>();

  constructor(callables: Callable[]) {
    this.all = callables.sort((a, b) => rank(a) - rank(b));
    if (callables.length === 1) return;
    for (const callable of callables) {
      const key = describeTypes(callable.args);
      const alike = this.byTypes.get(key);
      if (alike) alike.push(callable);
      else this.byTypes.set(key, [callable]);
    }
  }

  /** Those whose arguments have just these types. */
  exactly(given: readonly Typed[]): Callable[] {
    const likely = this.all.length <= 1 ? this.all : (this.byTypes.get(describeTypes(given)) ?? []);
    return likely.filter((callable) => takesExactly(callable, given));
  }

  /** Those that take these arguments and pass `test`. Where any takes just these types, the rest are left out. */
  matching(given: readonly Typed[], test: (callable: Callable) => boolean): Callable[] {
    const exact = this.all.length > 1 ? this.exactly(given).filter(test) : [];
    if (exact.length > 0) return exact;
    spend(this.all.length);
    return this.all.filter((callable) => test(callable) && takes(callable, given));
  }

  /** Whether an earlier definition is of the same thing. */
  hasEarlierRival(callable: Callable): boolean {
    const { role, override, body, bare } = callable.declaration;
    const first = this.exactly(callable.args).find(
      ({ declaration: other }) =>
        other.role === role && other.override === override && other.bare === bare && other.body,
    );
    return body !== undefined && first !== callable;
  }
}
