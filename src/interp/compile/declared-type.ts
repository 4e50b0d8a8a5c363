import type { TypeDeclaration, TypedName } from '../../parser/ast.js';
import type { Source } from '../../parser/source.js';
import { ZERO_FILLER } from '../../runtime/filler.js';
import { copy, RecordValue, spendOnParts, type Value } from '../../runtime/value.js';
import { NO_FRAME, type TypeCode } from '../code.js';
import type { Interpreter } from '../interpreter.js';
import type { RecordType } from '../types.js';
import { Context } from './context.js';
import { compileType, namedType } from './type-code.js';

export function compileDeclaredType(
  interpreter: Interpreter,
  source: Source,
  declaration: TypeDeclaration,
): TypeCode {
  const context = new Context(interpreter, source);
  const { name, type, supertype, extraFields } = declaration;
  const parent =
    supertype === undefined ? undefined : namedType(context, { ...declaration, kind: 'named' }, supertype);
  const parentRecord = parent?.type.kind === 'record' ? parent.type : undefined;
  if (type?.kind === 'enumeration') {
    const { labels } = type;
    return {
      type: { kind: 'enumeration', name, labels },
      initial: (_, filler) => labels[filler.choose(labels.length)],
    };
  }
  if (type?.kind === 'record') return recordTypeCode(context, name, type.fields, parentRecord);
  if (type) return compileType(context, type);
  if (parent && !parentRecord) return parent;
  return recordTypeCode(context, name, extraFields ?? [], parentRecord);
}

/** A subtype's fields begin with its supertype's, so a field has one index in both. */
export function recordTypeCode(
  context: Context,
  name: string,
  declared: TypedName[],
  supertype?: RecordType,
): TypeCode {
  const fieldNames = [...(supertype?.fieldNames ?? [])];
  const fields = [...(supertype?.fields ?? [])];
  const seen = new Set<string>();
  for (const field of declared) {
    if (seen.has(field.name)) throw context.typeError(field, `the field '${field.name}' is declared twice`);
    seen.add(field.name);
    const inherited = supertype?.fieldNames.indexOf(field.name) ?? -1;
    const code = compileType(context, field.type);
    if (inherited >= 0) context.expectType(field, fields[inherited].type, code.type);
    else fieldNames.push(field.name);
    fields[inherited >= 0 ? inherited : fields.length] = code;
  }
  const type: RecordType = { kind: 'record', name, fieldNames, fields, supertype };
  let base: Value | undefined;
  return {
    type,
    initial(_, filler) {
      const make = (): Value => {
        spendOnParts(fields.length);
        return new RecordValue(
          type,
          fields.map((field) => field.initial(NO_FRAME, filler)),
        );
      };
      return filler === ZERO_FILLER ? copy((base ??= make())) : make();
    },
  };
}
