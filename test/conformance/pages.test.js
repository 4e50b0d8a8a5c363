import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { fileWith } from '../spec/fixtures.js';
import { asl } from '../support/cli.js';
import { asMarkdown, droppedCells, judge, marginCuts, pageBreaks, unfenced } from '../support/damage.js';
import {
  caseFiles,
  describeShared,
  disagreement,
  recordedCases,
  RELEASES,
  shared,
} from '../support/shared.js';

const pagesIn = (folder) => readdirSync(shared('pages', folder)).map((name) => shared('pages', folder, name));
const MARGINS = Array.from({ length: 61 }, (_, i) => 40 + i);
const asText = (copies) => copies.map(({ how, text }) => ({ how: `${how}, as text`, text: unfenced(text) }));

describeShared('single pages', () => {
  let recorded;
  beforeAll(() => void (recorded = [...recordedCases(...caseFiles())]));

  /** The cases of a spec's encodings, and those of them that disagree. */
  function compare(spec) {
    const names = new Set(spec.encodingNames());
    const cases = recorded.filter(({ id }) => names.has(id.split('/')[0]));
    const machine = new Machine(spec);
    expect(new Set(cases.map(({ id }) => id.split('/')[0]))).toEqual(names);
    return { cases, wrong: cases.flatMap((each) => disagreement(machine, each) ?? []) };
  }

  describe('from the PDF', () => {
    test('each agrees with its cases, and announces its errata', async () => {
      expect(pagesIn('from-pdf')).toHaveLength(3);
      for (const file of pagesIn('from-pdf')) {
        const spec = await loadSpec(file);
        expect(spec.encodingNames()).toHaveLength(2);
        expect(spec.notes).toEqual([expect.stringContaining('the errata in spec-snippets/errata/')]);
        expect(compare(spec).wrong).toEqual([]);
      }
    });

    test.each([
      ['st1b-scalar-strided.txt', [17, 42, 89, 91, 95]],
      ['stnt1b-imm-strided.txt', [18, 37, 78, 81, 86, 95]],
      ['stnt1h-scalar-consecutive.txt', [20, 42, 71, 84, 87, 98]],
    ])('%s is refused with --no-errata, line by line', (name, lines) => {
      const { status, stderr } = asl([
        'run',
        '0xa1600008',
        '--no-errata',
        '--spec',
        shared('pages', 'from-pdf', name),
      ]);
      expect([status, stderr.match(/(?<=\.txt:)\d+/g).map(Number)]).toEqual([2, lines]);
    });

    const edited = (name, from, to) =>
      fileWith(readFileSync(shared('pages', 'from-pdf', name), 'utf8').replace(from, to));

    test.each([
      ['stnt1b-imm-strided.txt', 't + tstride', 't + 1'],
      ['st1b-scalar-strided.txt', 'tstride = 8', 'tstride = 7'],
      ['st1b-scalar-strided.txt', 'X[n, 64]', 'X[n, 64] + 1'],
    ])('an intact line of %s runs from the file: %s', async (...edit) => {
      const { wrong } = compare(await loadSpec(edited(...edit)));
      expect(new Set(wrong.map(({ outcome }) => outcome))).toEqual(new Set(['ok']));
    });

    test.each([
      ['stnt1h-scalar-consecutive.txt', /\* m$/m, '* e'],
      ['stnt1b-imm-strided.txt', '    t = t + tstride;\n', ''],
      ['st1b-scalar-strided.txt', /^ +base = .*\n/m, ''],
    ])('other damage to %s is not mended: %s', async (...edit) => {
      await expect(loadSpec(edited(...edit))).rejects.toThrow('damaged');
    });

    test('a draft from the release, once confirmed, mends each as well', async () => {
      for (const file of pagesIn('from-pdf')) {
        const { stdout } = asl(['check', '--draft-errata', file, '--spec', RELEASES['2023-03']]);
        const errata = [fileWith(stdout.replaceAll('\nunconfirmed', ''))];
        expect(compare(await loadSpec(file, { errata, shippedErrata: false })).wrong).toEqual([]);
      }
    });
  });

  test.each(['website', 'markdown'])('each page under %s agrees with its cases', async (folder) => {
    for (const file of pagesIn(folder)) {
      const spec = await loadSpec(file);
      expect([spec.notes, compare(spec).wrong], file).toEqual([[], []]);
      if (spec.instructions.length === 0) expect(spec.pages[0].aliasOf.title).toBe('UBFM');
    }
  });

  describe('damaged on purpose, are never misread', () => {
    test.each(['website', 'markdown'])('%s', (folder) => {
      let reported = 0;
      for (const file of pagesIn(folder)) {
        const intact = readFileSync(file, 'utf8');
        const all = [...marginCuts(intact, MARGINS), ...pageBreaks(intact), ...droppedCells(intact)];
        const verdicts = judge(intact, fc.sample(fc.constantFrom(...all), { seed: 4, numRuns: 60 }));
        expect(verdicts.misread.map(({ how }) => `${file} ${how}`)).toEqual([]);
        reported += verdicts.reported;
      }
      expect(reported).toBeGreaterThan(200);
    });

    test.each(Object.keys(RELEASES))('the multi-vector pages of %s', async (release) => {
      const pages = (await loadSpec(RELEASES[release])).pages.filter(({ id }) =>
        /^(ld|st)(nt)?1._mzx?_p_b[ir]$/.test(id),
      );
      expect(pages).toHaveLength(64);
      pages.map(asMarkdown).forEach((intact, seed) => {
        const copies = [marginCuts(intact, MARGINS), pageBreaks(intact)].flatMap((kind) =>
          fc.sample(fc.constantFrom(...kind), { seed, numRuns: 5 }),
        );
        const { misread } = judge(intact, [...copies, ...asText(copies)]);
        expect(misread.map(({ how }) => `${pages[seed].id} ${how}`)).toEqual([]);
      });
    });
  });

  test.each(['2025-03', '2025-09'])('no intact page of %s is taken for damaged', async (release) => {
    const pages = (await loadSpec(RELEASES[release])).pages.filter(({ aliasOf }) => !aliasOf);
    const alarms = pages.filter((page) => judge(asMarkdown(page), [{ text: asMarkdown(page) }]).same !== 1);
    expect(pages.length).toBeGreaterThan(2000);
    expect(alarms.map(({ id }) => id)).toEqual([]);
  });
});
