import { beforeAll, describe, expect, test } from 'vitest';
import { runCase } from '../../src/cases/cases.js';
import { Machine } from '../../src/machine/machine.js';
import { coveredCases, pagesOf, textOf } from '../support/lone-pages.js';
import { QEMU_DIFFERENCES } from '../support/qemu-differences.js';
import { caseFiles, describeShared, disagreement, recordedCases } from '../support/shared.js';

/** How many recorded cases each release covers without floating point, so that none drops out unseen. */
const COUNTS = {
  '2023-03': { ok: 16192, undefined: 488, trap: 375 },
  '2025-03': { ok: 17011, undefined: 478, trap: 458 },
  '2025-09': { ok: 17011, undefined: 478, trap: 458 },
};

describeShared('pages with no shared pseudocode', () => {
  let recorded;
  beforeAll(() => {
    recorded = [...recordedCases(...caseFiles())];
  });

  describe.each(Object.keys(COUNTS))('of release %s', (release) => {
    let machine, plain, floating;
    beforeAll(async () => {
      machine = new Machine(await pagesOf(release));
      const cases = coveredCases(machine.spec, recorded);
      plain = cases.filter(({ floatingPoint }) => !floatingPoint);
      floating = cases.filter(({ floatingPoint }) => floatingPoint);
    });

    test('agree on every case without floating point but the listed ones', () => {
      const counts = { ok: 0, undefined: 0, trap: 0 };
      for (const { json } of plain) counts[json.expect.outcome]++;
      expect(counts).toEqual(COUNTS[release]);
      const differing = plain.filter((each) => disagreement(machine, each)).map(({ id }) => id);
      expect(differing.sort()).toEqual([...QEMU_DIFFERENCES.keys()].sort());
    });

    test('have the line that each listed difference is traced to, and its cause explains it', () => {
      const listed = plain.filter(({ id }) => QEMU_DIFFERENCES.has(id));
      expect(listed).toHaveLength(QEMU_DIFFERENCES.size);
      const unexplained = listed.filter((each) => {
        const { line, explains } = QEMU_DIFFERENCES.get(each.id);
        return !line.test(textOf(each.instruction)) || !explains(machine, each);
      });
      expect(unexplained.map(({ id }) => id)).toEqual([]);
    });

    test('with floating point, agree or name a function and say to add the release', () => {
      const advice = /(the function|no definition of) '\w+'.*add the release with a second --spec/;
      expect(floating.length).toBeGreaterThan(5000);
      const others = floating.filter((each) => {
        const result = disagreement(machine, each);
        return result && !(result.outcome === 'unsupported' && advice.test(result.message));
      });
      expect(others.map((each) => runCase(machine, each))).toEqual([]);
    });
  });

  test.each(['2023-03', '2025-03'])(
    "of release %s run their floating point on 2025-09's functions as its own pages do",
    async (release) => {
      const older = new Machine(await pagesOf(release, '2025-09'));
      const newer = new Machine(await pagesOf('2025-09', '2025-09'));
      const floating = coveredCases(older.spec, recorded).filter(({ floatingPoint }) => floatingPoint);
      expect(floating.length).toBeGreaterThan(5000);
      const differing = floating.filter((each) => disagreement(older, each));
      expect(differing).toHaveLength({ '2023-03': 0, '2025-03': 45 }[release]);
      for (const each of differing) expect(runCase(older, each)).toEqual(runCase(newer, each));
    },
  );
});
