/** Pages as people really give them: edited, cut short, wrapped, and packed in other ways. */
import { execFileSync } from 'node:child_process';
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { TextReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Oracle } from '../../src/api/oracle.js';
import { loadSpec } from '../../src/spec/load.js';
import { visibleLines } from '../../src/spec/readers/visible.js';
import { asl, folderWith } from '../support/cli.js';
import * as page from './fixtures.js';
import {
  ANSWER,
  DECODE,
  fenced,
  fileWith,
  html,
  markdown,
  OPERATION,
  runPage,
  tally,
  xml,
} from './fixtures.js';

const WRONG = 'X[target, 64] = Ones(64);';
const OTHER = OPERATION.replace('+ step', '+ step + 1');
const saying = (text) => expect.stringContaining(text);
const edit = (text, to) => text.replace('total + step;', to);

describe('what a reader would not see does not run', () => {
  test.each([
    `<!--\n${fenced(WRONG)}\n-->`,
    `Old: <!-- was\n\n${WRONG}\n\n-->`,
    `<!-- never closed\n\n${fenced(WRONG)}`,
    `<del>\n\n${fenced(WRONG)}\n\n</del>`,
    `<div hidden><div>\n\n${fenced(WRONG)}\n\n</div>\n${WRONG}\n</div>`,
    `<pre style="display:none">${WRONG}</pre>`,
    `~~${WRONG}~~`,
    '</div>',
  ])('after a page of Markdown: %j', async (text) => {
    expect(await runPage(`${markdown()}\n${text}\n`)).toEqual(ANSWER);
  });

  test.each([
    'total + <del>1</del><ins>step</ins>;',
    'total + <s>1 + </s>step;',
    'total + step; <!-- total = total + 1; -->',
    'total + <del>1;\n        total = total + </del>step;',
    'total + <span style="text-decoration: line-through">2 * </span>step;',
  ])('within code: %j', async (to) => {
    for (const text of [markdown(), html(), page.plainText()])
      expect(await runPage(edit(text, to))).toEqual(ANSWER);
  });

  test("by a class that the page's own style hides", async () => {
    const style = '<style>@media print { .new { display: none } } span.old, .gone { display:none }</style>';
    const to = 'total + <span class="a old">1 + </span><span class="new">step</span>;';
    expect(await runPage(`${style}\n\n${edit(markdown(), to)}`)).toEqual(ANSWER);
    expect(await runPage(edit(html(), to).replace('<pre', `${style}<pre`))).toEqual(ANSWER);
  });

  test('a superscript is a power, and not more digits', async () => {
    expect(await runPage(edit(html(), 'total + step + 2<sup>3</sup> - 8;'))).toEqual(ANSWER);
  });

  test.each(['## Example', '### Previous version', 'Old:', '<details><summary>old</summary>'])(
    'after the Operation, under %j',
    async (label) => {
      const text = `${markdown()}\n${label}\n\n${fenced(WRONG)}\n`;
      expect(await runPage(text)).toEqual(ANSWER);
      expect((await loadSpec(fileWith(text))).notes).toEqual([saying('is left out')]);
    },
  );

  test('code under another heading runs, with a note', async () => {
    const { notes } = await loadSpec(fileWith(`${markdown()}\n### Last of all\n\n${fenced(WRONG)}\n`));
    expect(notes).toEqual([saying("under 'Last of all' runs as part of the Operation")]);
  });

  test('in a diagram', async () => {
    expect(await runPage(html().replace('<td>1</td>', '<td><del>0</del><ins>1</ins></td>'))).toEqual(ANSWER);
    expect(await runPage(markdown().replace('00001111', '0000~~0~~1111'))).toEqual(ANSWER);
  });

  test('lines keep their numbers', () => {
    const lines = visibleLines('a\n<!-- b\nc -->\nd<del>\ne</del>f\ng');
    expect(lines.map(({ line, text }) => `${line}${text}`)).toEqual(['1a', '4df', '6g']);
  });

  test('whatever is commented out, the rest is left', () => {
    const line = fc.stringMatching(/^[a-z;=<> ]{0,12}[a-z]$/);
    const property = fc.property(line, fc.string(), line, (before, hidden, after) => {
      const text = `${before}\n<!--\n${hidden.replaceAll('-', '')}\n-->\n${after}`;
      expect(visibleLines(text).map((each) => each.text)).toEqual([before, after]);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('a file that ends inside its code', () => {
  const twoWrites = (text) => text.replace(/= total;/, `= total;\nCUT`).split('CUT')[0];
  test.each([
    ['HTML', html()],
    ['HTML with paragraphs', html({ code: (text) => `<p class="pseudocode">${text}</p>` })],
    ['Markdown', markdown()],
  ])('is refused: %s', async (_, text) => {
    await expect(runPage(twoWrites(text))).rejects.toThrow('damaged');
    expect((await page.damageIn(twoWrites(text)))[0][1]).toContain('the file ends inside');
  });

  test('but not one that ends just after it', async () => {
    expect(await runPage(html().replace('\n</body></html>', ''))).toEqual(ANSWER);
    expect(await runPage(markdown().trimEnd())).toEqual(ANSWER);
  });
});

describe('a whole page is not taken for damaged', () => {
  test.each([
    'total + step; \n        integer spare = 1;\n        boolean other = TRUE;',
    'total +\n        step;',
    'total + Min(step,\n        99);',
  ])('in HTML: %j', async (to) => {
    const spec = await loadSpec(fileWith(edit(html(), to)));
    expect([tally(spec), spec.notes]).toEqual([ANSWER, []]);
  });

  test('with a wrapped call, in text', async () => {
    expect(await runPage(edit(page.plainText(), 'total + Min(step,\n        99);'))).toEqual(ANSWER);
  });

  test('with a div around it', async () => {
    expect(await runPage(`<div class="page">\n\n${markdown()}</div>\n`)).toEqual(ANSWER);
  });

  test('but whole markup does not excuse a cut line', async () => {
    await expect(runPage(edit(html(), 'total + st'))).rejects.toThrow('damaged');
  });
});

test('a variant whose name comes before its condition is one variant', async () => {
  const variant = (name, condition) =>
    `<h4>Encoding for the ${name} variant</h4><a id="tally_${name}"></a>Applies when <span>(${condition})</span><p>TALLY &lt;Xd&gt;</p>`;
  const anchor = variant('odd', 'imm4 == xxx1') + variant('even', 'imm4 == xxx0');
  const spec = await loadSpec(fileWith(html({ anchor })));
  expect(spec.encodingNames()).toEqual(['tally_odd', 'tally_even']);
  expect(spec.table.candidates(page.OPCODE).map(({ encoding }) => encoding.label)).toEqual(['odd']);
});

describe("a user's page does not give way to the release", () => {
  const SHARED =
    '<instructionsection type="pseudocode"><ps><pstext>integer One()\n    return 1;</pstext></ps></instructionsection>';
  const idle = xml({ name: 'idle', operation: 'X[0, 64] = Zeros(64);' })
    .replaceAll('TALLY', 'IDLE')
    .replace('id="tally"', 'id="idle"')
    .replace('<c>1</c>', '<c>0</c>')
    .replaceAll('imm4', 'opc');
  const release = () =>
    folderWith({ 'tally.xml': xml({ operation: OTHER }), 'idle.xml': idle, 'shared_pseudocode.xml': SHARED });
  const beside = (name, text) =>
    loadSpec([
      release(),
      folderWith({
        [name]: text,
        'other.xml': idle.replaceAll(/idle/gi, 'REST').replace('<c>1</c>', '<c>0</c>'),
      }),
    ]);
  const paste = `// Decode\n${DECODE}\n// Operation\n${OPERATION}`;

  test('with its title and no diagram, it takes the diagram and runs', async () => {
    expect(tally(await beside('mine.md', markdown({ diagram: '' })))).toEqual(ANSWER);
    expect(tally(await beside('tally.txt', paste))).toEqual(ANSWER);
  });

  test.each([
    ['mine.txt', paste, 'may be meant for this opcode'],
    ['mine.md', edit(markdown({ diagram: '' }), 'total + st'), 'cut short'],
    ['mine.md', edit(markdown({ diagram: page.RANGED.replace('1111', '1011') }), 'total + st'), 'cut short'],
    ['mine.xml', xml().slice(0, -60), 'not well-formed'],
  ])('where it cannot run, the opcode is refused: %s %#', async (name, text, why) => {
    const spec = await beside(name, text);
    expect(tally(spec)).toEqual({ outcome: 'error', message: saying(why) });
    expect(new Oracle(spec).run('tally_r').outcome).toBe('error');
    expect(new Oracle(spec).run('idle').outcome).toBe('ok');
  });
});

describe('a release', () => {
  async function zipped(files, options) {
    const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
    for (const [name, text] of Object.entries(files)) await writer.add(name, new TextReader(text));
    return Buffer.from(await writer.close());
  }

  test('may be a zip', async () => {
    expect(await runPage(await zipped({ 'r/t.xml': xml(), '__MACOSX/r/._t.xml': '\0' }))).toEqual(ANSWER);
  });

  test('may be a zip on the command line too', async () => {
    const path = fileWith(await zipped({ 't.xml': xml() }));
    expect(asl(['list', '--spec', path], { env: { ASL_CACHE_DIR: folderWith() } })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  test('in a zip is held to its checksum, its end and the limits', async () => {
    const stored = await zipped({ 't.xml': xml() }, { level: 0 });
    const changed = Buffer.from(stored.toString('latin1').replace('rounds = 2', 'rounds = 3'), 'latin1');
    for (const bytes of [changed, stored.subarray(0, -30)])
      await expect(runPage(bytes)).rejects.toThrow('not a whole zip archive');
    await expect(runPage(stored, { limits: { archive: 100 } })).rejects.toThrow("limit 'archive'");
  });

  test.each([linkSync, symlinkSync])('keeps a page that is a link (%#)', async (link) => {
    const folder = folderWith({ '.store/a': xml() });
    link(link === linkSync ? join(folder, '.store/a') : '.store/a', join(folder, 't.xml'));
    execFileSync('tar', ['czf', 'r.tgz', '.store', 't.xml'], { cwd: folder });
    expect(await runPage(readFileSync(join(folder, 'r.tgz')))).toEqual(ANSWER);
  });

  test.each(['r-2025-03/from-r-2024-12', 'r-2025-03/xhtml/from-', 'diff-from-old', 'from-2025-06'])(
    'is read without its folder %s',
    async (changes) => {
      const files = {
        [`${changes}/t.html`]: edit(html(), 'total;'),
        [`${changes}/t.xml`]: xml({ operation: OTHER }),
      };
      const spec = await loadSpec(folderWith({ 'r-2025-03/t.xml': xml(), ...files }));
      expect([tally(spec), spec.notes]).toEqual([ANSWER, []]);
    },
  );

  test('is not needed for a folder of your own named from-pdf to be read', async () => {
    expect(tally(await loadSpec(folderWith({ 'from-pdf/t.md': markdown() })))).toEqual(ANSWER);
  });

  test('that is a Git LFS pointer is named as that', async () => {
    const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 2287054\n`;
    await expect(runPage(pointer)).rejects.toThrow('Git LFS pointer');
    const spec = await loadSpec(folderWith({ 'a.xml': pointer, 't.xml': xml() }));
    expect(spec.notes).toEqual([saying('a.xml is left out: it is a Git LFS pointer')]);
  });
});
