/** What a global name means: the first layer that defines it decides. */
import type { FunctionDeclaration, GlobalDeclaration, Role, TypeDeclaration } from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import { siteOf } from '../parser/source.js';
import { Callable } from './callable.js';
import type { TypeCode } from './code.js';
import { closestName } from '../parser/closest-name.js';
import { compileDeclaredType } from './compile/declared-type.js';
import { Global } from './global.js';
import type { Interpreter } from './interpreter.js';
import type { Entry, Layer } from '../typing/layer.js';
import type { Type } from './types.js';

export type NamedValue =
  | { readonly kind: 'global'; readonly global: Global }
  | { readonly kind: 'label'; readonly type: Type; readonly label: string }
  | { readonly kind: 'accessor' };

/** V8 compares property keys by address, and other strings by content. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0];
}

export class Library {
  private readonly callables = new Map<Entry, Callable>();
  private readonly globals = new Map<Entry, Global>();
  private readonly types = new Map<Entry, TypeCode>();
  private readonly suggestions = new Map<string, string | undefined>();
  private readonly resolving = new Set<Entry>();

  constructor(
    private readonly interpreter: Interpreter,
    readonly layers: readonly Layer[],
  ) {}

  has(name: string): boolean {
    return this.layers.some((layer) => layer.has(name));
  }

  closestName(name: string): string | undefined {
    if (!this.suggestions.has(name)) {
      const found = this.layers.map((layer) => closestName(name, layer.names()));
      this.suggestions.set(name, found.find(Boolean));
    }
    return this.suggestions.get(name);
  }

  /** With `orGetter`, any getter, and any function that declares its parameters, may be named without brackets. */
  value(name: string, orGetter = false): NamedValue | undefined {
    if (!this.has(name)) return this.openLabel(name);
    for (const layer of this.layers) {
      const entries = layer.find(name);
      for (const entry of entries) {
        const { declaration } = entry;
        if (declaration.kind === 'global') return { kind: 'global', global: this.global(entry) };
        if (
          declaration.kind === 'type' &&
          declaration.type?.kind === 'enumeration' &&
          declaration.type.labels.includes(name)
        ) {
          return { kind: 'label', type: this.declaredType(entry).type, label: interned(name) };
        }
      }
      const isBare = ({ declaration }: Entry): boolean => {
        if (
          declaration.kind !== 'function' ||
          declaration.args.length !== (declaration.role === 'setter' ? 1 : 0)
        )
          return false;
        if (declaration.role === 'function')
          return orGetter && declaration.params?.length === 0 && !!declaration.result;
        return orGetter || (layer.traits.bareGetters === true && !declaration.params?.length);
      };
      if (entries.some(isBare)) return { kind: 'accessor' };
    }
    return this.openLabel(name);
  }

  private openLabel(name: string): NamedValue | undefined {
    const open = this.layers
      .flatMap((layer) => layer.traits.openEnumerations ?? [])
      .find(({ prefix }) => name.startsWith(prefix));
    const type = open && this.type(open.type)?.type;
    return type && { kind: 'label', type, label: interned(name) };
  }

  type(name: string): TypeCode | undefined {
    for (const layer of this.layers) {
      const entry = layer
        .find(name)
        .find(({ declaration }) => declaration.kind === 'type' && declaration.name === name);
      if (entry) return this.declaredType(entry);
    }
    return undefined;
  }

  /** One layer's overloads, those that override first and prototypes last. */
  overloads(layer: Layer, name: string, roles: readonly Role[]): Callable[] {
    const rank = ({ declaration: { override, body } }: Callable): number =>
      override === 'implementation' ? 0 : body ? 1 : 2;
    return layer
      .find(name)
      .filter(({ declaration }) => declaration.kind === 'function' && roles.includes(declaration.role))
      .map((entry) => this.callable(entry))
      .sort((a, b) => rank(a) - rank(b));
  }

  callable(entry: Entry): Callable {
    return this.once(
      this.callables,
      entry,
      () => new Callable(this.interpreter, entry, entry.declaration as FunctionDeclaration),
    );
  }

  global(entry: Entry): Global {
    return this.once(
      this.globals,
      entry,
      () => new Global(this.interpreter, entry, entry.declaration as GlobalDeclaration),
    );
  }

  declaredType(entry: Entry): TypeCode {
    return this.once(this.types, entry, () =>
      compileDeclaredType(this.interpreter, entry.source, entry.declaration as TypeDeclaration),
    );
  }

  private once<T>(made: Map<Entry, T>, entry: Entry, make: () => T): T {
    const known = made.get(entry);
    if (known) return known;
    if (this.resolving.has(entry)) {
      const { source, declaration } = entry;
      throw new AslError('type', `'${declaration.name}' is defined in terms of itself`, {
        site: siteOf(source, declaration),
      });
    }
    this.resolving.add(entry);
    try {
      const value = make();
      made.set(entry, value);
      return value;
    } finally {
      this.resolving.delete(entry);
    }
  }
}
