/** Real pages and inputs that were once misread, and every page of every release. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Oracle } from '../../src/api/oracle.js';
import { readStateFile } from '../../src/cases/state-file.js';
import { stateToJson } from '../../src/cases/state-json.js';
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { readSheet } from '../../src/spec/readers/read-page.js';
import { readSheets } from '../../src/spec/readers/sheets.js';
import { fileWith } from '../spec/fixtures.js';
import {
  caseFiles,
  describeShared,
  disagreement,
  recordedCases,
  RELEASES,
  shared,
} from '../support/shared.js';

const misread = (name) => shared('pages', 'misread', `${name}.html`);

/** A page of a release with only its code, laid out as Arm's site would. */
function asHtml({ title, encodings, operation }) {
  const escaped = (text) => text.trim().replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const block = (sources) => `<pre>${sources.map(({ text }) => escaped(text)).join('\n')}</pre>`;
  const decodes = [...new Set(encodings.map(({ decode }) => `<h4>Decode</h4>${block(decode)}`))];
  return `<html><body><h2>${escaped(title)}</h2>${decodes.join('')}<h3>Operation</h3>${block(operation)}</body></html>`;
}

describeShared('pages and states as people gave them', () => {
  test.each(['commented-out', 'struck-out'])('%s.md moves 1 to x0', async (name) => {
    expect(new Oracle(await loadSpec(shared('inputs', `${name}.md`))).run(0xd2800020).changed.x0).toBe('0x1');
  });

  test.each([
    ['changes-marked', ['bfclamp_z_zz_']],
    ['variants-twice', ['ADC_32_addsub_carry', 'ADC_64_addsub_carry']],
  ])('%s.html agrees with the recorded cases', async (name, encodings) => {
    const own = await loadSpec(misread(name));
    expect([own.encodingNames(), own.notes]).toEqual([encodings, []]);
    const machine = new Machine(await loadSpec([misread(name), RELEASES['2025-09']]));
    const cases = [...recordedCases(...caseFiles())].filter(({ id }) => encodings.includes(id.split('/')[0]));
    expect(cases.length).toBeGreaterThan(2);
    expect(cases.flatMap((each) => disagreement(machine, each) ?? [])).toEqual([]);
  });

  test('unused-variable.html runs as it is written', async () => {
    const spec = await loadSpec(misread('unused-variable'));
    const store = (opcode) =>
      new Oracle(spec).run(opcode, { x0: 0x1122334455667788n, x1: 0x1000 }).changed.mem;
    // stlur w0, [x1] and stlur x0, [x1]. This page says `datasize = 32` for both, which release 2025-09 does not.
    expect([spec.notes, store(0x99000020), store(0xd9000020)]).toEqual([
      [],
      { '0x1000': '88776655' },
      { '0x1000': '88776655' },
    ]);
  });

  test('wrapped-call.html sets memory', async () => {
    const oracle = new Oracle(await loadSpec(misread('wrapped-call')));
    // setp, setm and sete [x0]!, x1!, x2
    const { changed } = oracle.run([0x19c20420, 0x19c24420, 0x19c28420], { x0: 0x1000, x1: 3, x2: 0xab });
    expect(changed.mem).toEqual({ '0x1000': 'ababab' });
  });

  test('cut-short.html is refused, and the release does not answer for it', async () => {
    await expect(loadSpec([misread('cut-short'), RELEASES['2025-09']])).rejects.toThrow('damaged');
    const spec = await loadSpec([shared('pages', 'misread'), RELEASES['2025-09']]);
    expect(new Oracle(spec).run(0x91000420).message).toContain('the file ends inside');
  });

  test('an edited page with no diagram is the text that runs', async () => {
    const text = readFileSync(shared('pages', 'website', 'CSEL--Conditional-Select-.html'), 'utf8');
    const edited = text.replace(/<table[^]*?<\/table>/, '').replace('= result;', '= NOT(result);');
    const oracle = new Oracle(await loadSpec([fileWith(edited), RELEASES['2025-09']]));
    // csel x0, x1, x2, al
    expect(oracle.run(0x9a82e020, { x1: -2 }).changed.x0).toBe('0x1');
  });

  test("gdb's registers", () => {
    expect(stateToJson(readStateFile(shared('inputs', 'gdb-registers.txt')))).toMatchObject({
      x1: '0x5500800a28',
      sp: '0x55008008b0',
      pc: '0x400580',
      nzcv: '0x6',
    });
  });

  test('no release has a file that is taken for damaged, nor a page that would be as HTML', async () => {
    const releases = readdirSync(shared('arm')).filter((name) => name.endsWith('.tar.gz'));
    expect(releases.length).toBeGreaterThan(0);
    for (const name of releases) {
      const { damage, notes, pages } = await loadSpec(shared('arm', name), { keepDamaged: true });
      const alarms = pages
        .filter(({ aliasOf }) => !aliasOf)
        .filter((page) =>
          readSheets('page', asHtml(page)).some((sheet) => readSheet(sheet, []).damage.length > 0),
        );
      expect([damage, notes, alarms.map(({ id }) => id)], name).toEqual([[], [], []]);
    }
  });
});
