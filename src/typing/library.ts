/** What a global name means: the first layer that defines it decides. Each definition is typed once, when it is first needed. */
import type * as syntax from '../parser/ast.js';
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { siteOf, type Source } from '../parser/source.js';
import { OverloadSet } from './calls/overload-set.js';
import { Context } from './context.js';
import { typeBody, typeSignature } from './declarations/function.js';
import { typeGlobal } from './declarations/global.js';
import { enumerationType, interned, typeDeclaredType } from './declarations/named-type.js';
import { DISPATCHER } from './dispatcher.js';
import type { Entry, Layer } from './layer.js';
import type { NamedValue, Names, TypingOptions } from './names.js';
import { Scope } from './scope.js';
import type { Body, Script } from './tree-statements.js';
import type { Callable, Expression, Global, Type } from './tree.js';

export interface ParsedBlock {
  readonly source: Source;
  readonly statements: syntax.Statement[];
}

const IN_PROGRESS = Symbol('in progress');

type Cache<Key, Value> = Map<Key, Value | typeof IN_PROGRESS>;

export class Library implements Names {
  readonly layers: readonly Layer[];
  private readonly callables: Cache<Entry, Callable> = new Map();
  private readonly bodies: Cache<Entry, Body> = new Map();
  private readonly globals: Cache<Entry, Global> = new Map();
  private readonly types: Cache<Entry, Type> = new Map();
  private readonly overloadSets = new Map<readonly Entry[], OverloadSet[]>();
  private readonly labels = new Map<readonly string[], Set<string>>();
  private readonly suggestions = new Map<string, string | undefined>();

  constructor(readonly options: TypingOptions) {
    this.layers = options.layers;
  }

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

  value(name: string, orGetter = false): NamedValue | undefined {
    for (const layer of this.layers) {
      if (!layer.has(name)) continue;
      const entries = layer.find(name);
      for (const entry of entries) {
        const { declaration } = entry;
        if (declaration.kind === 'global') return { kind: 'global', global: this.global(entry) };
        if (declaration.kind === 'type' && this.declaresLabel(declaration, name))
          return { kind: 'label', type: this.declaredType(entry), label: interned(name) };
      }
      if (entries.some((entry) => isBare(entry, orGetter))) return { kind: 'accessor' };
    }
    return this.openLabel(name);
  }

  type(name: string): Type | undefined {
    for (const layer of this.layers) {
      if (!layer.has(name)) continue;
      const entry = layer
        .find(name)
        .find(({ declaration }) => declaration.kind === 'type' && declaration.name === name);
      if (entry) return this.declaredType(entry);
    }
    return undefined;
  }

  overloads(layer: Layer, name: string, count: number): OverloadSet {
    const entries = layer.find(name);
    let sets = this.overloadSets.get(entries);
    if (!sets) this.overloadSets.set(entries, (sets = []));
    return (sets[count] ??= new OverloadSet(
      entries
        .filter(({ declaration }) => declaration.kind === 'function' && declaration.args.length === count)
        .map((entry) => this.callable(entry)),
    ));
  }

  callable(entry: Entry): Callable {
    return once(this.callables, entry, () => typeSignature(this.contextOf(entry), entry));
  }

  body(callable: Callable): Body {
    const { entry, args, parameters } = callable;
    return once(this.bodies, entry, () => {
      const scope = Scope.resume(args.at(-1) ?? parameters.at(-1), 0);
      return typeBody(this.contextOf(entry, scope), callable);
    });
  }

  global(entry: Entry): Global {
    return once(this.globals, entry, () => typeGlobal(this.contextOf(entry), entry));
  }

  declaredType(entry: Entry): Type {
    return once(this.types, entry, () =>
      typeDeclaredType(this.contextOf(entry), entry.declaration as syntax.TypeDeclaration),
    );
  }

  /** The blocks run in order and share their variables. Those already in `scope` keep their slots. */
  script(blocks: readonly ParsedBlock[], scope: Scope): Script {
    // A page may declare an enumeration in its Operation, and use the labels in its decode.
    for (const statement of blocks.flatMap(({ statements }) => statements)) {
      const { name, type } = (statement.kind === 'pass' && statement.declares) || {};
      if (type?.kind === 'enumeration') scope.enumerations.push(enumerationType(name!, type.labels));
    }
    const parts = blocks.map(({ source, statements }) =>
      new Context(DISPATCHER, this, source, scope).statements(statements),
    );
    const block = {
      statements: parts.flatMap(({ statements }) => statements),
      points: parts.flatMap(({ points }) => points),
      cost: parts.reduce((sum, { cost }) => sum + cost, 0),
    };
    return { block, frameSize: scope.size };
  }

  /** Throws if it cannot be typed. */
  expression(source: Source, node: syntax.Expression, scope: Scope): Expression {
    const context = new Context(DISPATCHER, this, source, scope);
    return context.settle(context.expression(node));
  }

  private contextOf({ source, layer }: Entry, scope?: Scope): Context {
    return new Context(DISPATCHER, this, source, scope, layer);
  }

  private declaresLabel({ type }: syntax.TypeDeclaration, name: string): boolean {
    if (type?.kind !== 'enumeration') return false;
    if (!this.labels.has(type.labels)) this.labels.set(type.labels, new Set(type.labels));
    return this.labels.get(type.labels)!.has(name);
  }

  private openLabel(name: string): NamedValue | undefined {
    for (const { traits } of this.layers) {
      const open = traits.openEnumerations?.find(({ prefix }) => name.startsWith(prefix));
      const type = open && this.type(open.type);
      if (type) return { kind: 'label', type, label: interned(name) };
    }
    return undefined;
  }
}

/** Whether its name alone, with no brackets, calls it. */
function isBare({ declaration, layer }: Entry, orGetter: boolean): boolean {
  if (declaration.kind !== 'function') return false;
  const { args, role, params, result } = declaration;
  if (args.length !== (role === 'setter' ? 1 : 0)) return false;
  if (role === 'function') return orGetter && params?.length === 0 && !!result;
  return orGetter || (layer.traits.bareGetters === true && !params?.length);
}

function once<T>(cache: Cache<Entry, T>, entry: Entry, make: () => T): T {
  const known = cache.get(entry);
  if (known === IN_PROGRESS) {
    const { source, declaration } = entry;
    throw new AslError('type', `'${declaration.name}' is defined in terms of itself`, {
      site: siteOf(source, declaration),
    });
  }
  if (known) return known;
  cache.set(entry, IN_PROGRESS);
  try {
    const made = make();
    cache.set(entry, made);
    return made;
  } catch (error) {
    cache.delete(entry);
    throw error;
  }
}
