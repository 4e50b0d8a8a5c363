import { describe, expect, test } from 'vitest';
import { Oracle } from '../../src/api/oracle.js';
import { originOfLine } from '../../src/parser/source.js';
import { loadSpec } from '../../src/spec/load.js';
import { withoutMarkup } from '../../src/spec/readers/markup.js';
import { isPastedPage } from '../../src/spec/readers/wording.js';
import { asl, folderWith } from '../support/cli.js';
import * as page from './fixtures.js';
import {
  ANSWER,
  ASL1,
  DECODE,
  fenced,
  fileWith,
  markdown,
  OPCODE,
  OPERATION,
  runPage,
  tally,
} from './fixtures.js';

const FORMATS = {
  XML: page.xml(),
  "the site's HTML": page.html(),
  XHTML: page.html({ code: (text) => `<h4/><p class="pseudocode">${text}</p>`, anchor: '<a id="tally_r"/>' }),
  Markdown: markdown(),
  'Markdown with a tabbed diagram': markdown({ diagram: page.TABBED }),
  'Markdown with only the high bit of each cell': markdown({ diagram: page.BY_HIGH_BIT }),
  'Markdown with an HTML diagram': markdown({ diagram: page.HTML_TABLE }),
  'Markdown with indented code': markdown().replace(/```\n([^]*?)```/g, (_, code) =>
    code.replace(/^(?=.)/gm, '    '),
  ),
  'Markdown in ASL1': markdown(ASL1),
  'plain text': page.plainText(),
};

describe.each(Object.entries(FORMATS))('%s', (_, text) => {
  test('runs, whatever the file is called', async () => {
    const spec = await loadSpec(fileWith(text, 'page.dat'));
    expect(spec.notes).toEqual([]);
    expect(tally(spec)).toEqual(ANSWER);
  });

  test("points into the user's file", async () => {
    const [source] = (await loadSpec(fileWith(text))).pages[0].operation;
    const index = source.text.split('\n').findIndex((line) => line.includes('total + step'));
    expect(text.split('\n')[originOfLine(source, index).line - 1]).toContain('total + step');
  });
});

describe('as editors save it', () => {
  const text = markdown();
  const curly = text.replace(/'(\d+)'/g, '\x91$1\x92').replaceAll('    ', '\xa0\xa0\xa0\xa0');
  test.each(
    Object.entries({
      'a byte-order mark': `\ufeff${text}`,
      'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16, big-endian': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      'Windows-1252 with curly quotes and hard spaces': Buffer.from(curly, 'latin1'),
      'hard spaces throughout': text.replaceAll(' ', '\xa0'),
      CRLF: text.replaceAll('\n', '\r\n'),
      tabs: text.replaceAll('    ', '\t'),
    }),
  )('%s', async (_, content) => expect(await runPage(content)).toEqual(ANSWER));
});

describe('markup in code', () => {
  test('goes', async () => {
    const operation = OPERATION.replace('X[target, 64];', '<u>X</u>\\[target, 64\\];')
      .replace('&&', '&amp;&amp;')
      .replace('<63:60>', '&lt;63:60&gt;');
    const decode = DECODE.replace('UInt(Rd)', '[UInt](lib.html#U)\\(Rd\\)').replace(
      'UInt(i',
      '<a href="U">UInt</a>(i',
    );
    expect(await runPage(markdown({ decode, operation }))).toEqual(ANSWER);
  });

  test.each([
    ['a = pred<15:0> : x<u> : y<b>;', 'a = pred<15:0> : x<u> : y<b>;'],
    ['x<u> = <u>Zeros</u>(1);', 'x<u> = Zeros(1);'],
    ['print("a\\"b\\_");', 'print("a\\"b\\_");'],
  ])('%s is read as %s', (code, plain) => expect(withoutMarkup(code, String)).toBe(plain));
});

describe('a page with no diagram', () => {
  const byName = (file, name) =>
    asl([
      'run',
      name,
      '--spec',
      file,
      '--field',
      'Rd=0b00011',
      '--field',
      'imm4=0b0101',
      '--set',
      'x3=1',
      '--json',
    ]);

  test.each(
    Object.entries({
      'a bare paste': `${DECODE}\n\n${OPERATION}\n`,
      'a paste in ASL1, under comments': `// Decode\n${ASL1.decode}\n// Operation\n${ASL1.operation}\n`,
      'two fences': `${fenced(DECODE)}\n\n${fenced(OPERATION)}\n`,
    }),
  )('runs by the name of its file: %s', (_, text) => {
    const { stdout, stderr } = byName(fileWith(text, 'mine.asl'), 'mine');
    expect(JSON.parse(stdout)).toMatchObject(ANSWER);
    expect(stderr).toContain("'asl run mine --field Rd=0b00000 --field imm4=0b0000'");
  });

  test('takes a number for a field whose width the code settles, and refuses a field that it lacks', () => {
    const path = fileWith('integer d = UInt(Rd);\nX[d, 64] = Ones(64);\n', 'mine.asl');
    const run = (field) => asl(['run', 'mine', '--spec', path, '--field', field, '--json']);
    expect(JSON.parse(run('Rd=3').stdout).changed.x3).toBe('0xffffffffffffffff');
    expect(run('Rd=32')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not fit in 5 bits'),
    });
    expect(run('Rx=1')).toMatchObject({ status: 2, stderr: expect.stringContaining("has no field 'Rx'") });
  });

  test('has an encoding for each decode', async () => {
    const text = [DECODE, DECODE.replace('= 2', '= 4'), OPERATION].map(fenced).join('\n\n');
    expect((await loadSpec(fileWith(text, 'mine.md'))).encodingNames()).toEqual(['mine_1', 'mine_2']);
  });

  test('has the widths that its code settles, and no others', async () => {
    const decode = "integer t = UInt(T:'0':Zt);\ninteger k = UInt(opc:Rm);\nboolean wide = mode == '101';";
    const [{ encodings }] = (await loadSpec(fileWith(`${decode}\nif wide then X[t, 64] = k<63:0>;`))).pages;
    expect(encodings[0].undrawnFields).toEqual([
      { name: 'T', width: 1 },
      { name: 'Zt', width: 3 },
      { name: 'opc' },
      { name: 'Rm' },
      { name: 'mode', width: 3 },
    ]);
  });

  test('is refused if its decodes run together', async () => {
    const damage = await page.damageIn([DECODE, DECODE, OPERATION].join('\n'));
    expect(damage).toEqual([
      ['integer target = UInt(Rd);', expect.stringContaining('target is declared again')],
    ]);
  });

  test('is told from a program', () => {
    expect(isPastedPage(`${DECODE}\n${OPERATION}`)).toBe(true);
    expect(isPastedPage('integer count = 1;\ninteger main()\n    return count;\n')).toBe(false);
  });
});

describe('the parts of a page', () => {
  test('variants narrow the diagram, and share a decode', async () => {
    const variants =
      '### Low (imm4 == 0xxx)\n\nEncoding: `low`\n\n### High (imm4 == 1xxx)\n\nEncoding: `high`';
    const spec = await loadSpec(fileWith(markdown({ diagram: `${page.RANGED}\n\n${variants}` })));
    const nameOf = (opcode) => spec.table.candidates(opcode).map(({ encoding }) => encoding.name);
    expect([nameOf(OPCODE), nameOf(OPCODE | 0x100)]).toEqual([['low'], ['high']]);
  });

  test('a shared decode runs after that of the class', async () => {
    const text = markdown({ decode: 'integer half = 1;' }).replace(
      '## Operation',
      `## Shared Decode\n\n${fenced(DECODE.replace('= 2', '= 2 * half'))}\n\n$&`,
    );
    expect(await runPage(text)).toEqual(ANSWER);
  });

  test.each([markdown(), page.plainText()])('one file may hold several pages', async (text) => {
    const other = text.replaceAll('TALLY', 'OTHER').replace(/0( ?)0( ?)0( ?)0( ?)1/, '0$10$20$31$41');
    const spec = await loadSpec(fileWith(`${other}\n${text}`));
    expect(spec.pages.map(({ title }) => title)).toEqual(['OTHER', 'TALLY']);
    expect(tally(spec)).toEqual(ANSWER);
  });

  test('an alias names the page that it needs', async () => {
    const spec = await loadSpec(
      fileWith(`# BUMP\n\nThis is an alias of TALLY. This means:\n\n${page.RANGED}\n`),
    );
    expect(tally(spec)).toMatchObject({
      outcome: 'unsupported',
      message: expect.stringContaining('the page of TALLY'),
    });
  });
});

describe('a folder', () => {
  test('reports each file that is damaged, unreadable or foreign, and runs the rest', async () => {
    const spec = await loadSpec(
      folderWith({
        'good.md': markdown({ diagram: page.RANGED.replace('00001111', '00011111') }),
        'cut.md': markdown({ operation: OPERATION.replace('+ step;', '+ st') }),
        'broken.xml': page.xml().slice(0, -30),
        'notes.md': '# Notes\n\n```sh\nmake all;\n```\n',
        'manual.pdf': '%PDF-1.7',
        'library.asl': 'integer Twice(integer n)\n    return UInt(n) * 2;\n',
      }),
    );
    const notes = spec.notes.join('\n');
    for (const said of [
      /cut.md:\d+:\d+: this line is cut/,
      /broken.xml:\d+/,
      /notes.md is left out/,
      /pdftotext/,
      /--include/,
    ])
      expect(notes).toMatch(said);
    expect(new Oracle(spec).run(OPCODE | 0x10000000, page.STATE)).toEqual(ANSWER);
    expect(tally(spec)).toMatchObject({
      outcome: 'error',
      message: expect.stringContaining('cut.md is damaged'),
    });
  });

  test('says which of two copies runs', async () => {
    const spec = await loadSpec(folderWith({ 'a.html': page.html(), 'b.xml': page.xml() }));
    expect(spec.notes).toEqual([expect.stringMatching(/b.xml has encodings of the same names as .*a.html/)]);
  });

  test('with no page in it is refused', async () => {
    await expect(loadSpec(folderWith({ 'a.txt': 'Hello' }))).rejects.toThrow('holds no instruction page');
  });
});
