import type { Declaration } from '../parser/ast.js';
import type { Definition } from '../parser/outline.js';
import type { Parser } from '../parser/parser.js';
import type { Source } from '../parser/source.js';
import type { Primitives } from '../runtime/primitive.js';

export interface Entry {
  readonly declaration: Declaration;
  readonly source: Source;
  readonly layer: Layer;
}

export interface LayerTraits {
  /** As `asl show` calls it. */
  readonly name: string;
  /** What `pragma primitive` binds to. Users' layers have none, so their text reaches no JavaScript. */
  readonly primitives?: Primitives;
  /** Its getters stand in for variables, so a bare name calls them in either dialect. */
  readonly bareGetters?: boolean;
  /** Its variables that have no initial value are machine state, which must not be made up. */
  readonly unsetIsUnmodelled?: boolean;
  /** Enumerations that take any label with a prefix, as each release adds more. */
  readonly openEnumerations?: readonly { readonly prefix: string; readonly type: string }[];
}

export function declaredNames(declaration: Declaration): string[] {
  const isEnumeration = declaration.kind === 'type' && declaration.type?.kind === 'enumeration';
  return isEnumeration ? [declaration.name, ...declaration.type.labels] : [declaration.name];
}

/** Neither the project's own nor a release's. */
export function isUsers({ traits }: Layer): boolean {
  return !traits.primitives && !traits.unsetIsUnmodelled;
}

interface Parsed {
  readonly source: Source;
  readonly declarations: readonly Declaration[];
}

interface Unit {
  parse(): Parsed;
  entries?: Entry[];
}

/** One level of the library: a set of definitions, each parsed when a name first leads to it. */
export class Layer {
  private readonly units: Unit[] = [];
  private readonly byName = new Map<string, Unit[]>();
  private readonly found = new Map<string, Entry[]>();

  constructor(readonly traits: LayerTraits) {}

  addOutline(parser: Parser, definitions: readonly Definition[]): this {
    for (const { names, source } of definitions)
      this.addLazy(names, () => ({ source, declarations: parser.declarations(source) }));
    return this;
  }

  /** `parse` is called when one of the names is first looked up. */
  addLazy(names: readonly string[], parse: () => Parsed): this {
    this.add(names, { parse });
    return this;
  }

  /** Parses the whole text now, so that an error anywhere in it is reported. */
  addFile(parser: Parser, source: Source, declarations = parser.declarations(source)): this {
    for (const declaration of declarations) {
      this.addLazy(declaredNames(declaration), () => ({ source, declarations: [declaration] }));
    }
    return this;
  }

  names(): Iterable<string> {
    return this.byName.keys();
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  find(name: string): Entry[] {
    let entries = this.found.get(name);
    if (!entries) {
      const all = (this.byName.get(name) ?? []).flatMap((unit) => this.entriesOf(unit));
      this.found.set(
        name,
        (entries = all.filter(({ declaration }) => declaredNames(declaration).includes(name))),
      );
    }
    return entries;
  }

  /** Its definitions in order, each as a function that parses it, and may fail alone. */
  definitions(): (() => Entry[])[] {
    return this.units.map((unit) => () => this.entriesOf(unit));
  }

  private add(names: readonly string[], unit: Unit): void {
    this.units.push(unit);
    for (const name of new Set(names)) {
      this.found.delete(name);
      const units = this.byName.get(name);
      if (units) units.push(unit);
      else this.byName.set(name, [unit]);
    }
  }

  private entriesOf(unit: Unit): Entry[] {
    if (unit.entries) return unit.entries;
    const { source, declarations } = unit.parse();
    return (unit.entries = declarations.map((declaration) => ({ declaration, source, layer: this })));
  }
}
