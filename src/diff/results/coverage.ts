/** The lines of a page that cases have reached. */
import type { Statement } from '../../parser/ast.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Parser } from '../../parser/parser.js';
import { siteOf, type Site } from '../../parser/source.js';
import type { Instruction } from '../../spec/model.js';
import { aslLine } from '../report/explain.js';
import type { AslLine } from '../types.js';

function nested(statement: Statement): Statement[] {
  if (statement.kind === 'if')
    return [...statement.branches.flatMap(({ body }) => body), ...(statement.otherwise ?? [])];
  if (statement.kind === 'case') return statement.arms.flatMap(({ body }) => body);
  return 'body' in statement ? statement.body : [];
}

function flattened(statements: Statement[]): Statement[] {
  return statements.flatMap((statement) => [statement, ...flattened(nested(statement))]);
}

/** Each line of an encoding's decode and Operation on which a statement begins. */
export function statementLines(parser: Parser, { page, encoding }: Instruction): AslLine[] {
  return [...encoding.decode, ...page.operation].flatMap((source) => {
    try {
      return flattened(parser.statements(source)).map((statement) => aslLine(siteOf(source, statement)));
    } catch (error) {
      if (error instanceof AslError) return [];
      throw error;
    }
  });
}

export function lineKey({ file, line, text }: AslLine): string {
  return `${file}\n${line}\n${text}`;
}

export function reachedKeys(sites: Iterable<Site>): string[] {
  return [...sites].map((site) => lineKey(aslLine(site)));
}
