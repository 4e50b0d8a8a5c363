/**
 * The type rules of the ASL Reference, as a pass over the typed tree. Typing refuses only what it cannot run; the
 * rest of the Reference's refusals are here. Nothing that runs depends on this folder.
 */
import type { Pragma } from '../../parser/ast.js';
import { AslError } from '../../parser/diagnostic.js';
import { siteOf, type Site, type Source } from '../../parser/source.js';
import { Failure } from '../../runtime/failure.js';
import { DEFAULT_RUN_LIMITS, withBudget } from '../../runtime/limits.js';
import type { Entry } from '../layer.js';
import type { Library, ParsedBlock } from '../library.js';
import type { Script } from '../tree-statements.js';
import type { Callable, Global } from '../tree.js';
import { Rules, type Binding, type Definitions, type Dispatcher, type Signature } from './context.js';
import { checkBitfieldNames, checkGlobalNames } from './declarations/duplicates.js';
import { checkGlobal } from './declarations/globals.js';
import { checkNamedType } from './declarations/named-types.js';
import { checkOverloads } from './declarations/overloads.js';
import { checkRecursion } from './declarations/recursion.js';
import { checkBody, checkSignature } from './declarations/subprograms.js';
import { checkExpression } from './expressions/expression.js';
import { followsReference } from './origin.js';
import { checkPragma, notePragmas } from './statements/pragma.js';
import { checkStatements } from './statements/statement.js';
import { checkType } from './types/written-types.js';

const DISPATCHER: Dispatcher = { expression: checkExpression, statements: checkStatements, type: checkType };

type NamedType = ReturnType<Definitions['namedType']>;

/** What typing itself cannot resolve is not reported here, but to the library's `onUnresolved` or to whoever types it. */
export class Checker implements Definitions {
  private readonly types = new Map<string, NamedType>();
  private readonly globals = new Map<Global, Binding>();
  private readonly signatures = new Map<Callable, Signature>();
  private readonly found = new Map<Source, Map<string, AslError>>();
  private atoms = 0;

  constructor(readonly library: Library) {}

  /** The rules that these texts break. A definition that they only call is checked no further than its signature. */
  errorsIn(sources: Iterable<Source>): AslError[] {
    const inOrder = (errors: Iterable<AslError>): AslError[] =>
      [...errors].sort((a, b) => a.details.site!.start - b.details.site!.start);
    return [...new Set(sources)].flatMap((source) => inOrder(this.found.get(source)?.values() ?? []));
  }

  /** All the definitions of one program or library. */
  checkDefinitions(entries: readonly Entry[]): void {
    const functions = new Map<string, Callable[]>();
    for (const entry of checkRecursion(this, entries)) {
      const { source, declaration } = entry;
      this.attempt(siteOf(source, declaration), () => {
        checkBitfieldNames(this, source, declaration);
        if (declaration.kind === 'global') return void this.global(this.library.global(entry));
        if (declaration.kind === 'type') return void this.namedType(declaration.name);
        const callable = this.library.callable(entry);
        if (!functions.has(callable.name)) functions.set(callable.name, []);
        if (followsReference(source)) functions.get(callable.name)!.push(callable);
        if (!declaration.body || callable.primitive !== undefined) this.signature(callable);
        else checkBody(this.rulesFor(source), callable, this.library.body(callable));
      });
    }
    checkGlobalNames(
      this,
      entries.filter(({ source }) => followsReference(source)),
    );
    for (const own of functions.values())
      if (own.length > 0) this.attempt(own[0].site, () => checkOverloads(this, own));
  }

  /** `script` is the typed form of `blocks`, such as an instruction's decode and Operation. */
  checkScript(blocks: readonly ParsedBlock[], script: Script): void {
    if (blocks.length === 0) return;
    const rules = this.rulesFor(blocks[0].source);
    for (const { source, statements } of blocks) notePragmas(rules, source, statements);
    this.attempt({ source: blocks[0].source, start: 0, end: 0 }, () => rules.block(script.block));
  }

  checkPragmas(source: Source, pragmas: readonly Pragma[]): void {
    for (const pragma of pragmas)
      this.attempt(siteOf(source, pragma), () => checkPragma(this.rulesFor(source), source, pragma));
  }

  namedType(name: string): NamedType {
    return remembered(this.types, name, () => {
      const entry = this.library.layers
        .flatMap((layer) => (layer.has(name) ? layer.find(name) : []))
        .find(({ declaration }) => declaration.kind === 'type' && declaration.name === name);
      if (!entry) return undefined;
      const rules = this.rulesFor(entry.source);
      return { type: checkNamedType(rules, entry, this.library.declaredType(entry)), effects: rules.effects };
    });
  }

  global(global: Global): Binding {
    return remembered(this.globals, global, () => checkGlobal(this.rulesFor(global.entry.source), global));
  }

  signature(callable: Callable): Signature {
    return remembered(this.signatures, callable, () =>
      checkSignature(this.rulesFor(callable.entry.source), callable),
    );
  }

  freshKey(): string {
    return `#${this.atoms++}`;
  }

  /** One place breaks a rule once, however many encodings share its text. */
  report(error: AslError): void {
    const { site, rule } = error.details;
    const errors = remembered(this.found, site!.source, () => new Map<string, AslError>());
    remembered(errors, `${site!.start} ${site!.end} ${rule}`, () => error);
  }

  private rulesFor(source: Source): Rules {
    return new Rules(DISPATCHER, this, !followsReference(source));
  }

  private attempt(site: Site, check: () => void): void {
    try {
      withBudget({ ...DEFAULT_RUN_LIMITS, steps: MOST_STEPS }, check);
    } catch (error) {
      const isTooLarge = error instanceof Failure || error instanceof RangeError;
      if (isTooLarge)
        this.report(
          new AslError('limit', 'this is too large or too deeply nested for the type rules to check', {
            site,
          }),
        );
      else if (!(error instanceof AslError)) throw error;
    }
  }
}

/** For one definition. Only types that double with each line of text come near it. */
const MOST_STEPS = 5_000_000;

function remembered<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}
