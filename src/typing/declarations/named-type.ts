/** Type declarations: enumerations, records, subtypes and other names for a structure. */
import type * as syntax from '../../parser/ast.js';
import type { Span } from '../../parser/source.js';
import type { Context } from '../context.js';
import type { EnumerationType, RecordType, Type } from '../tree.js';

/** V8 compares property keys by address, and other strings by content. */
export function interned(text: string): string {
  return Object.keys({ [text]: true })[0];
}

export function namedType(context: Context, at: Span, name: string): Type {
  const type = context.scope.enumerations.find((each) => each.name === name) ?? context.library.type(name);
  if (!type) throw context.missing(at, 'the type', name);
  return type;
}

export function enumerationType(name: string, labels: readonly string[]): EnumerationType {
  return { kind: 'enumeration', name, labels };
}

export function typeDeclaredType(context: Context, declaration: syntax.TypeDeclaration): Type {
  const { name, type, extraFields = [] } = declaration;
  const supertype =
    declaration.supertype === undefined ? undefined : namedType(context, declaration, declaration.supertype);
  if (type?.kind === 'enumeration') return { ...enumerationType(name, type.labels), supertype };
  if (type?.kind === 'record') return recordType(context, name, type, supertype);
  if (!type && (!supertype || supertype.kind === 'record'))
    return recordType(context, name, { fields: extraFields, keyword: supertype?.keyword }, supertype);
  const structure = type ? context.type(type) : supertype!;
  return {
    ...structure,
    name,
    supertype: supertype ?? (structure.kind === 'record' ? structure.supertype : undefined),
  };
}

export function recordType(
  context: Context,
  name: string,
  written: { readonly fields: syntax.TypedName[]; readonly keyword?: RecordType['keyword'] },
  supertype?: Type,
): RecordType {
  const parent = supertype?.kind === 'record' ? supertype : undefined;
  const fieldNames = [...(parent?.fieldNames ?? [])];
  const fields = [...(parent?.fields ?? [])];
  const seen = new Set<string>();
  for (const field of written.fields) {
    if (seen.has(field.name)) throw context.typeError(field, `the field '${field.name}' is declared twice`);
    seen.add(field.name);
    const inherited = parent?.fieldNames.indexOf(field.name) ?? -1;
    const type = context.type(field.type);
    if (inherited >= 0) context.expectType(field, fields[inherited], type);
    else fieldNames.push(field.name);
    fields[inherited >= 0 ? inherited : fields.length] = type;
  }
  return { kind: 'record', name, fieldNames, fields, supertype, keyword: written.keyword };
}
