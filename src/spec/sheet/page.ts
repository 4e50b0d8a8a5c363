/** From a sheet to the page that runs. */
import { detectDialect } from '../../parser/dialect.js';
import type { Dialect, Source } from '../../parser/source.js';
import type { Finding } from '../damage/finding.js';
import type { Diagram, Encoding, Page } from '../model.js';
import type { Line } from '../readers/blocks.js';
import { isaOfClass, widened } from './aarch32.js';
import { DrawingFault, drawnDiagram } from './drawn-diagram.js';
import { sectionsOf, stemOf, textOfLines, type Sheet, type Variant } from './sheet.js';
import { sheetNotation } from './symbols.js';
import { undrawnFields } from './undrawn-fields.js';

export function dialectOf(sheet: Sheet): Dialect {
  return detectDialect(textOfLines([...sectionsOf(sheet).values()].flat())) ?? 'asl0';
}

export function sourcesOf(file: string, lines: readonly Line[], dialect: Dialect): Source[] {
  if (lines.length === 0) return [];
  const firstLine = lines[0].line;
  const plain = lines.every(({ line, mended }, i) => line === firstLine + i && !mended);
  const origins = plain ? undefined : lines.map(({ line, mended }) => (mended ? { line, mended } : { line }));
  return [{ file, text: textOfLines(lines), dialect, firstLine, origins }];
}

/** Some layouts repeat the diagram for each variant, and give the decode only after the first. */
export function decodeOf({ classes }: Sheet, index: number): Line[] {
  const { label, drawing } = classes[index];
  const sibling = classes
    .slice(0, index + 1)
    .reverse()
    .find(
      (each, distance) =>
        each.decode.length > 0 &&
        (distance === 0 || (label ? each.label === label : each.drawing?.row.text === drawing?.row.text)),
    );
  return sibling?.decode ?? [];
}

/** `faults` are the diagrams that cannot be used. `ordinal` tells apart the pages of one file. */
export function pageOf(sheet: Sheet, ordinal?: number): { page: Page; faults: Finding[] } {
  const { file, classes, aliasOf } = sheet;
  const dialect = dialectOf(sheet);
  const id = sheet.id ?? `${stemOf(file)}${ordinal === undefined ? '' : `_${ordinal}`}`;
  const total = classes.reduce((sum, { variants }) => sum + variants.length, 0);
  const hasClasses = new Set(classes.map(({ label }) => label)).size > 1;
  const faults = new Map<number, Finding>();
  const encodings: Encoding[] = [];
  classes.forEach(({ drawing, label, variants }, index) => {
    const isa = isaOfClass(sheet, classes[index]);
    const decode = [decodeOf(sheet, index), sheet.sharedDecode];
    const diagramOf = ({ condition }: Variant): Diagram | undefined => {
      try {
        return (
          drawing &&
          drawnDiagram(
            isa === 't32' ? widened(drawing) : drawing,
            condition?.text ?? '',
            textOfLines([...decode.flat(), ...sheet.operation]),
          )
        );
      } catch (error) {
        if (!(error instanceof DrawingFault)) throw error;
        const message = `this diagram cannot be used: ${error.message}`;
        faults.set(index, { kind: 'diagram', section: `Diagram ${index + 1}`, at: drawing!.row, message });
        return undefined;
      }
    };
    const sources = decode.flatMap((lines) => sourcesOf(file, lines, dialect));
    for (const variant of variants) {
      const diagram = diagramOf(variant);
      encodings.push({
        name: variant.name ?? (total > 1 ? `${id}_${encodings.length + 1}` : id),
        label: [...new Set([hasClasses ? label : '', variant.label])].filter(Boolean).join(', '),
        isa,
        syntax: variant.syntax ?? '',
        diagram,
        undrawnFields: diagram ? undefined : undrawnFields([...decode.flat(), ...sheet.operation], dialect),
        decode: sources,
        preferredWhen: variant.preferredWhen,
      });
    }
  });
  const operation = sourcesOf(file, sheet.operation, dialect);
  const page: Page = {
    id,
    title: sheet.title || id,
    summary: sheet.summary ?? '',
    file,
    group: sheet.group ?? '',
    encodings,
    operation,
    notation: sheetNotation(sheet),
    aliasOf: aliasOf && operation.length === 0 ? { id: aliasOf, title: aliasOf } : undefined,
  };
  return { page, faults: [...faults.values()] };
}
