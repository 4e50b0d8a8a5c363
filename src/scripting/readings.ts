/** What a piece of typed text may be: an expression, statements or declarations, in either dialect. */
import type { Expression, Statement } from '../parser/ast.js';
import { AslError } from '../parser/diagnostic.js';
import type { Parser } from '../parser/parser.js';
import type { Dialect, Source } from '../parser/source.js';

export type Reading = { readonly source: Source } & (
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'statements'; readonly statements: Statement[] }
  | { readonly kind: 'declarations' }
);

/** Not the head of a function in ASL0, which a semicolon would turn into a prototype. */
const MAY_LACK_SEMICOLON = /^\s*(type|enumeration|config)\b|\bend$/;

export function readingsOf(
  parser: Parser,
  typed: string,
  dialects: readonly Dialect[],
): Reading[] | AslError {
  const text = typed.trimEnd();
  const readings: Reading[] = [];
  const errors: AslError[] = [];
  for (const dialect of dialects) {
    const attempt = (variant: string, read: (source: Source) => Reading): boolean => {
      try {
        readings.push(read({ file: '<input>', text: variant, dialect }));
        return true;
      } catch (error) {
        if (!(error instanceof AslError)) throw error;
        if (variant === text) errors.push(error);
        return false;
      }
    };
    const expression = (source: Source): Reading => ({
      kind: 'expression',
      source,
      expression: parser.expression(source),
    });
    const statements = (source: Source): Reading => ({
      kind: 'statements',
      source,
      statements: parser.statements(source),
    });
    const declarations = (source: Source): Reading => (
      parser.declarations(source),
      { kind: 'declarations', source }
    );
    attempt(text.replace(/;$/, ''), expression);
    if (attempt(text, statements) || attempt(`${text};`, statements)) continue;
    if (!attempt(text, declarations) && MAY_LACK_SEMICOLON.test(text)) attempt(`${text};`, declarations);
  }
  const progress = ({ details }: AslError): number => details.site?.start ?? 0;
  return readings.length > 0
    ? readings
    : errors.reduce((best, error) => (progress(error) > progress(best) ? error : best));
}

/** Whether the text is right as far as it goes, so that more lines may complete it. */
export function endsEarly({ kind, details: { site } }: AslError): boolean {
  return (
    kind === 'syntax' &&
    site !== undefined &&
    site.source.text
      .slice(site.start)
      .replace(/\/\/.*/g, '')
      .trim() === ''
  );
}
