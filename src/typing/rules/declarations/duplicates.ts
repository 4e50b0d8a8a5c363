/** Names that are declared twice. Typing keeps only one of each, so these rules read the declarations. */
import type * as syntax from '../../../parser/ast.js';
import { siteOf, type Source, type Span } from '../../../parser/source.js';
import { walk } from '../../../parser/walk.js';
import { declaredNames, type Entry } from '../../layer.js';
import { ruleError, type Definitions } from '../context.js';

/** TypingRule.CheckVarNotInGEnv: globals, types and labels share their names. */
export function checkGlobalNames(definitions: Definitions, entries: readonly Entry[]): void {
  const seen = new Set<string>();
  for (const { declaration, source } of entries) {
    if (declaration.kind === 'function') continue;
    for (const name of declaredNames(declaration)) {
      if (seen.has(name))
        definitions.report(
          ruleError('CheckVarNotInGEnv', siteOf(source, declaration), `'${name}' is already declared`),
        );
      seen.add(name);
    }
  }
}

/** TypingRule.TBitFields. */
export function checkBitfieldNames(definitions: Definitions, source: Source, tree: unknown): void {
  const checkAll = (fields: readonly syntax.Bitfield[] = []): void => {
    const seen = new Set<string>();
    for (const field of fields) {
      if (seen.has(field.name))
        definitions.report(
          ruleError('TBitFields', siteOf(source, field), `the bitfield '${field.name}' is declared twice`),
        );
      seen.add(field.name);
      checkAll(field.nested);
    }
  };
  walk(
    tree,
    (node) => void (node.kind === 'bits' && checkAll((node as Span & { fields?: syntax.Bitfield[] }).fields)),
  );
}
