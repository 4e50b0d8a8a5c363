/** TypingRule.SPragma and CheckGlobalPragma: a pragma does nothing, but its arguments must be well typed. */
import type { Pragma } from '../../../parser/ast.js';
import { AslError } from '../../../parser/diagnostic.js';
import type { Source } from '../../../parser/source.js';
import { walk } from '../../../parser/walk.js';
import { Scope } from '../../scope.js';
import type { Point } from '../../tree-statements.js';
import type { Variable } from '../../tree.js';
import type { Rules } from '../context.js';

/** Notes the pragmas of a syntax tree, for when the rules come to their places in the typed tree. */
export function notePragmas(rules: Rules, source: Source, tree: unknown): void {
  const pragmas = new Map<number, Pragma>();
  if (source.text.includes('pragma'))
    walk(tree, (node) => void (node.kind === 'pragma' && pragmas.set(node.start, node as Pragma)));
  rules.pragmas.set(source, pragmas);
}

export function checkPragmaAt(rules: Rules, { site, variables }: Point): void {
  const pragma = rules.pragmas.get(site.source)?.get(site.start);
  if (pragma) checkPragma(rules, site.source, pragma, variables);
}

export function checkPragma(rules: Rules, source: Source, { args }: Pragma, variables?: Variable): void {
  for (const arg of args) {
    try {
      rules.expression(rules.definitions.library.expression(source, arg, Scope.resume(variables, 0)));
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      rules.report('SPragma', error.details.site ?? { source, ...arg }, error.message);
    }
  }
}
