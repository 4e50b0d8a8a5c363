import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extract } from 'tar';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { runCase } from '../../src/cases/cases.js';
import { isOperand } from '../../src/spec/diagram.js';
import { caseFiles, describeShared, recordedCases, RELEASES } from '../support/shared.js';

describeShared('the xhtml/ folder of release 2023-03', () => {
  let folder, xhtml, xml;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'asl-test-'));
    await extract({
      file: RELEASES['2023-03'],
      cwd: folder,
      strip: 2,
      filter: (path) => path.includes('/xhtml/'),
    });
    [xhtml, xml] = [await loadSpec(folder), await loadSpec(RELEASES['2023-03'])];
  }, 240_000);
  afterAll(() => rmSync(folder, { recursive: true }));

  test('is a whole release, with no false alarm', () => {
    expect([xhtml.notes, xhtml.damage, xhtml.whole]).toEqual([[], [], true]);
  });

  // The same text parses to the same tree. The XHTML leaves out the names of fixed bits that no code reads.
  test('has the encodings, diagrams and text of the XML', () => {
    const outlines = ({ instructions }) =>
      new Map(
        instructions.map(({ page, encoding: { name, syntax, label, diagram, decode } }) => {
          const fields = diagram.fields.filter((field) => isOperand(diagram, field));
          const code = [...decode, ...page.operation].map(({ text, dialect }) => [dialect, text.trim()]);
          const byName = new Map(fields.map((field) => [field.name, field.pieces]));
          return [name, { ...diagram, fields: byName, title: page.title, syntax, label, code }];
        }),
      );
    const read = outlines(xhtml);
    expect(read.size).toBe(3613);
    for (const [name, outline] of outlines(xml)) expect(read.get(name), name).toEqual(outline);
  });

  test('gives the result of the XML in the first case of each encoding', () => {
    const [fromXhtml, fromXml] = [new Machine(xhtml), new Machine(xml)];
    const cases = [...recordedCases(...caseFiles())].filter(({ id }) => id.endsWith('/0'));
    const result = (machine, each) => ({ ...runCase(machine, each), message: undefined });
    expect(cases.length).toBeGreaterThan(3000);
    for (const each of cases) expect(result(fromXhtml, each)).toEqual(result(fromXml, each));
  });
});
