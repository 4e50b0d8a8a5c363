/** The way of every page that is not XML: sorted into a sheet, inspected, mended, and inspected again. */
import type { Finding } from '../damage/finding.js';
import { inspect } from '../damage/inspect.js';
import { applyErrata, type Mending } from '../errata/apply.js';
import type { Errata } from '../errata/format.js';
import type { Page } from '../model.js';
import { pageOf } from '../sheet/page.js';
import { sectionsOf, type Sheet } from '../sheet/sheet.js';
import type { Reading } from './reading.js';

function listed(lines: readonly number[]): string {
  const distinct = [...new Set(lines)].sort((a, b) => a - b);
  return `${distinct.length === 1 ? 'line' : 'lines'} ${distinct.join(', ')}`;
}

function announcement(sheet: Sheet, { file }: Errata, mendings: readonly Mending[]): string[] {
  if (mendings.length === 0) return [];
  const changed = mendings.filter(({ fix }) => fix.found !== undefined).map(({ line }) => line);
  const end = mendings.find(({ fix }) => fix.found === undefined);
  const parts = [
    ...(changed.length > 0 ? [`mend ${listed(changed)}`] : []),
    ...(end?.fix.after !== undefined ? [`supply what is lost after line ${end.line}`] : []),
  ];
  return [`${sheet.file}: the errata in ${file} ${parts.join(' and ') || 'say that the Operation is whole'}`];
}

/** How to run the encodings that no opcode can reach. */
function byNameNotes({ file, encodings, aliasOf }: Page, faults: readonly Finding[]): string[] {
  const undrawn = encodings.filter(({ diagram }) => !diagram);
  const names = undrawn.map(({ name }) => name);
  if (names.length === 0 || aliasOf) return [];
  const fields = (undrawn[0].undrawnFields ?? []).map(
    ({ name, width }) => ` --field ${name}=0b${'0'.repeat(width ?? 0) || '...'}`,
  );
  return [
    ...faults.map(({ at, message }) => `${file}:${at.line}: ${message}`),
    `${file} has no usable diagram for ${names.join(', ')}: run by name, as in 'asl run ${names[0]}${fields.join('')}'`,
  ];
}

export function readSheet(sheet: Sheet, errata: readonly Errata[], ordinal?: number): Reading {
  const original = new Map([...sectionsOf(sheet)].map(([section, lines]) => [section, [...lines]]));
  const before = inspect(sheet);
  const unmended = pageOf(sheet, ordinal);
  const found = [...before.findings, ...unmended.faults];
  const mendings = errata.map((each) => applyErrata(sheet, original, each, found));
  const isMended = mendings.flat().length > 0;
  const { findings, doubts } = isMended ? inspect(sheet, before.margin) : before;
  const { page, faults } = isMended ? pageOf(sheet, ordinal) : unmended;
  const damage = {
    file: sheet.file,
    findings: [...findings, ...faults].sort((a, b) => a.at.line - b.at.line),
  };
  const announced = errata.flatMap((each, i) => announcement(sheet, each, mendings[i]));
  const damaged = findings.length > 0;
  const doubtNote = ({ at, message }: Finding): string =>
    `${sheet.file}:${at.line}: ${message}; it runs as it stands, and a last line '// end' says that it is whole`;
  return {
    pages: [damaged ? { ...page, damaged: damage } : page],
    damage: damage.findings.length > 0 ? [damage] : [],
    notes: [
      ...announced,
      ...new Set(sheet.remarks.map(({ line, text }) => `${sheet.file}:${line}: ${text}`)),
      ...(damaged ? [] : [...doubts.map(doubtNote), ...byNameNotes(page, faults)]),
    ],
    applied: errata.flatMap(({ file }, i) => mendings[i].map(({ fix }) => `${file}:${fix.line}`)),
  };
}
