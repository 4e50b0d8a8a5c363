import type { TypedValue } from '../interp/interpreter.js';
import type { Type } from '../typing/types.js';
import type { Expression } from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import { detectDialect } from '../parser/dialect.js';
import type { Parser } from '../parser/parser.js';
import type { Dialect, Source } from '../parser/source.js';
import { Bits } from '../runtime/bits.js';
import type { State } from '../runtime/state.js';
import { format, type Value } from '../runtime/value.js';
import type { Machine } from '../machine/machine.js';

/**
 * Tries `use` on each dialect in which the text parses, the likelier first. A short expression
 * often shows neither. If all fail, the error is the one from the reading that got furthest.
 */
export function inEitherDialect<T>(
  parser: Parser,
  text: string,
  dialects: readonly Dialect[],
  use: (source: Source, expression: Expression) => T,
): T {
  const errors: AslError[] = [];
  for (const dialect of dialects) {
    const source: Source = { file: '<expression>', text, dialect };
    try {
      return use(source, parser.expression(source));
    } catch (error) {
      if (!(error instanceof AslError) || error.kind === 'runtime' || error.kind === 'limit') throw error;
      errors.push(error);
    }
  }
  const progress = ({ kind, details }: AslError): number =>
    kind === 'syntax' ? (details.site?.start ?? 0) : Infinity;
  throw errors.reduce((best, error) => (progress(error) > progress(best) ? error : best));
}

export function likelyDialects(text: string, preferred: Dialect): Dialect[] {
  return (detectDialect(text) ?? preferred) === 'asl0' ? ['asl0', 'asl1'] : ['asl1', 'asl0'];
}

/** The dialect of the loaded pages, which is the one that the user has been reading. */
export function specDialect({ spec }: Machine): Dialect {
  return (
    spec.pages.find((page) => page.operation.length > 0)?.operation[0].dialect ??
    spec.shared[0]?.[0].source.dialect ??
    'asl1'
  );
}

export function evaluate(machine: Machine, state: State, text: string, dialect?: Dialect): TypedValue {
  machine.processor.state = state;
  const dialects = dialect ? [dialect] : likelyDialects(text, specDialect(machine));
  return inEitherDialect(machine.parser, text, dialects, (source, expression) =>
    machine.interpreter.evaluate(source, expression),
  );
}

/** As `print` writes it, but a bitvector whose width the digits would hide is in binary. */
export function formatValue(value: Value, type?: Type): string {
  if (value instanceof Bits && value.width % 4 !== 0)
    return `'${value.value.toString(2).padStart(value.width, '0')}'`;
  if (!Array.isArray(value)) return format(value);
  const items = value.map((item) => formatValue(item)).join(', ');
  return type?.kind === 'array' ? `[${items}]` : `(${items})`;
}
