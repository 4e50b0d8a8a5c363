/** A file of bare statements, as a program. */
import type { Declaration, Statement } from './ast.js';

export type ScriptItem = Declaration | Statement;

function isDeclaration(item: ScriptItem): item is Declaration {
  return item.kind === 'function' || item.kind === 'global' || item.kind === 'type';
}

export function hasMain(items: readonly ScriptItem[]): boolean {
  return items.some((item) => item.kind === 'function' && item.name === 'main');
}

export function hasBareStatements(items: readonly ScriptItem[]): boolean {
  return items.some((item) => !isDeclaration(item) && item.kind !== 'declare' && item.kind !== 'pragma');
}

/** In ASL0, `Reset();` is a prototype or a call. Among plain prototypes, and with no definition of its own, it is one too. */
export function mayHoldCalls(declarations: readonly Declaration[]): boolean {
  const functions = declarations.filter((each) => each.kind === 'function');
  const bodiless = functions.filter(({ body }) => !body);
  const doubtful = bodiless.filter(({ result, args }) => !result && args.length === 0);
  const isDefined = (name: string): boolean => functions.some((each) => each.body && each.name === name);
  return (
    doubtful.length > 0 &&
    (doubtful.length === bodiless.length || doubtful.some(({ name }) => isDefined(name)))
  );
}

/** The statements become `main`. Variables that come before them all are globals, which the file's functions can use. */
export function programOf(items: readonly ScriptItem[], length: number): Declaration[] {
  const declarations = items.filter(isDeclaration);
  const body = items.filter((item): item is Statement => !isDeclaration(item));
  let leading = 0;
  for (const statement of declarations.length > 0 ? body : []) {
    if (statement.kind !== 'declare' || statement.target.kind !== 'name') break;
    const { start, end, mutable, type, value } = statement;
    declarations.push({ kind: 'global', start, end, name: statement.target.name, mutable, type, value });
    leading++;
  }
  const main = { kind: 'function', name: 'main', role: 'function', start: 0, end: length } as const;
  return [...declarations, { ...main, params: [], args: [], body: body.slice(leading) }];
}
