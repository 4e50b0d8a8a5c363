import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadSpec } from '../../src/spec/load.js';
import { asl, ROOT } from '../support/cli.js';
import { droppedCells, judge, marginCuts, pageBreaks, unfenced } from '../support/damage.js';
import * as page from './fixtures.js';
import {
  ANSWER,
  ASL1,
  damageIn,
  DECODE,
  fenced,
  fileWith,
  markdown,
  OPERATION,
  runPage,
} from './fixtures.js';

const edited = (from, to) => markdown({ operation: OPERATION.replace(from, to) });
const saying = (text) => expect.stringContaining(text);
const BREAK = '```\n\nPage 7\n\n```\n';

describe('cut lines', () => {
  test('are all reported at once, with exit status 2', () => {
    const text = markdown({
      decode: DECODE.replace('(imm4);', '(im'),
      operation: OPERATION.replace('+ step;', '+ step'),
    });
    const { status, stderr } = asl(['run', '0x0f0000a3', '--spec', fileWith(text)]);
    const lineOf = (part) => text.split('\n').findIndex((line) => line.endsWith(part)) + 1;
    expect(status).toBe(2);
    expect(stderr.match(/(?<=page.txt:)\d+/g).map(Number)).toEqual([lineOf('(im'), lineOf('+ step')]);
  });

  test('one that joins the next line is blamed, and not the next', async () => {
    expect(await damageIn(edited(" total<63:60> == '0000' then", ''))).toEqual([
      ['if step != 0 &&', saying('cut short')],
    ]);
  });

  test('one that still parses is suspected where others are cut at its length', async () => {
    const [{ text }] = marginCuts(edited('to rounds', 'to rounds * rounds - 2'), [32]);
    expect(await damageIn(text)).toEqual([
      ['for round = 1 to rounds * rounds', saying('may be cut too')],
      [saying('if step'), saying('cut short')],
    ]);
  });

  test('an arm that has lost its statement is one', async () => {
    const operation = `${OPERATION}\ncase step of\n    when 1\n    when 2 X[0, 64] = total;`;
    expect(await damageIn(markdown({ operation }))).toEqual([['when 1', saying('cut short')]]);
  });

  test('one that loses an argument and reads on is given away by the flag left over', async () => {
    const operation = `boolean privileged = TRUE;\n${OPERATION}\nNoteTheResultOfThisInstruction(total, total, total, total,\n    step);`;
    expect(await damageIn(markdown({ operation }))).toEqual([
      [saying('NoteThe'), saying('nothing uses privileged')],
    ]);
  });

  test('are found in ASL1', async () => {
    const text = markdown({ ...ASL1, operation: ASL1.operation.replace('+ step;', '+ step') });
    expect(await damageIn(text)).toEqual([['total = total + step', saying('cut short')]]);
  });
});

describe('page breaks', () => {
  test('one that leaves the indentation sure is joined', async () => {
    expect(await runPage(edited('for round', `${BREAK}for round`))).toEqual(ANSWER);
    const operation = OPERATION.replace('for round', 'Copyright © Arm Limited\n\fTALLY\nfor round');
    expect(await runPage(page.plainText({ operation }))).toEqual(ANSWER);
  });

  test('a line that could have stood deeper is reported', async () => {
    expect(await damageIn(edited('\nX[', `\n${BREAK}X[`))).toEqual([
      ['X[target, 64] = total;', saying('page break')],
    ]);
  });

  test('so is one in a paste with no headings', async () => {
    const text = `${fenced(DECODE)}\n\n${fenced(OPERATION.replace('\nX[', `\n${BREAK}X[`))}`;
    expect(await damageIn(text)).toEqual([['X[target, 64] = total;', saying('page break')]]);
  });

  test('do no harm to ASL1', async () => {
    const operation = ASL1.operation.replace('    total =', `${BREAK}total =`);
    expect(await runPage(markdown({ ...ASL1, operation }))).toEqual(ANSWER);
  });

  test('code that has fallen out of its fence is not dropped', async () => {
    const text = markdown({ operation: `${OPERATION}\nX[0, 64] = total;` }).replace(
      'X[0, 64] = total;\n```',
      '```\n\nX[0, 64] = total;',
    );
    expect((await runPage(text)).changed.x0).toBe('0xb');
  });
});

describe('lost layout', () => {
  test('indentation', async () => {
    expect(await damageIn(edited(/^ +/gm, ''))).toEqual([
      [saying('if step'), saying('lost its indentation')],
      [saying('total + step'), saying('lost its indentation')],
    ]);
  });

  test.each([
    OPERATION.replace(/\n */g, ' '),
    'if step == 0 then UNDEFINED; X[target, 64] = Ones(64) + rounds;',
    'X[target, 64] = Ones(64); // all of it X[rounds, 64] = Zeros(64) + step;',
  ])('line breaks: %s', async (operation) => {
    expect(await damageIn(markdown({ operation }))).toEqual([[operation, saying('line breaks are lost')]]);
  });
});

describe('a lost tail', () => {
  test('shows in values that are never used', async () => {
    const operation = 'X[target, 64] = X[target, 64] + step;';
    expect(await damageIn(page.plainText({ operation }))).toEqual([
      [operation, saying('rounds is declared and never used')],
    ]);
    expect((await runPage(page.plainText({ operation: `${operation}\n// end` }))).changed.x3).toBe('0x6');
    expect(await damageIn(markdown({ operation: 'X[target, 64] = Ones(64);' }))).toEqual([
      [saying('Ones'), saying('step, rounds are declared and never used')],
    ]);
  });

  test('is only noted for one unused value in a closed fence', async () => {
    const spec = await loadSpec(fileWith(markdown({ operation: 'X[target, 64] = X[target, 64] + step;' })));
    expect([page.tally(spec).changed.x3, spec.notes]).toEqual([
      '0x6',
      [saying('rounds is declared and never')],
    ]);
  });

  test('shows in an Operation that changes nothing', async () => {
    expect(await damageIn(edited(/\nX\[.*/, ''))).toEqual([
      [saying('total + step'), saying('changes no register')],
    ]);
  });

  test('shows in a write of SP that has lost its else', async () => {
    const text = edited('X[target, 64] = total;', 'if target == 31 then\n    SP[] = total;');
    expect(await damageIn(text)).toEqual([['SP[] = total;', saying('for no other register')]]);
  });

  test('may be the whole Operation', async () => {
    await expect(loadSpec(fileWith(markdown().split('## Operation')[0]))).rejects.toThrow('damaged');
  });
});

describe('diagrams', () => {
  test('a field that has swallowed a lost cell is given away by its use in the decode', async () => {
    const text = markdown({
      diagram: page.BY_HIGH_BIT.replace('Rd', 'Zt'),
      decode: DECODE.replace('Rd', "Zt:'0'"),
    });
    expect(await damageIn(text)).toEqual([[saying('Zt'), saying("'Zt' is drawn 5 bits wide, and not 4")]]);
  });

  test.each([
    [page.RANGED.replace('1111', '111'), 'is drawn 23 bits wide, and not 22'],
    [page.TABBED.replace('\t1\timm4', '\timm4').replace('\t0\timm4', '\timm4'), 'holds 31 bits'],
    [page.TABBED.replace('\t0\timm4', '\timm4\t'), "'imm4' is drawn 5 bits wide"],
    [page.SPACED.replace(' imm4', ' 0 imm4'), 'holds 33 bits'],
    [page.SPACED.replace('imm4', 'opc'), "how wide 'opc' is"],
    [page.BY_HIGH_BIT.replace(' imm4', ''), '2 cells under 3 bit numbers'],
    [page.HTML_TABLE.replace('<td>1</td><td>1</td>', '<td>1</td>'), 'holds 31 bits'],
  ])('a bad one is reported and decodes nothing: %#', async (diagram, why) => {
    const spec = await loadSpec(fileWith(markdown({ diagram })));
    expect(spec.notes).toEqual([saying(why), saying('asl run page --field')]);
    expect(page.tally(spec).outcome).toBe('unsupported');
  });
});

test('damage to the default spec is read rightly or reported, and never misread', () => {
  const folder = join(ROOT, 'spec-snippets');
  const totals = { same: 0, reported: 0 };
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.md'))) {
    const intact = readFileSync(join(folder, name), 'utf8');
    const margins = Array.from({ length: 60 }, (_, i) => 30 + i);
    const copies = [marginCuts(intact, margins), pageBreaks(intact), droppedCells(intact)]
      .map((kind) => [...kind])
      .flatMap((all) => (all.length > 0 ? fc.sample(fc.constantFrom(...all), { seed: 4, numRuns: 6 }) : []));
    const { same, reported, misread } = judge(intact, [
      ...copies,
      ...copies.map(({ how, text }) => ({ how: `${how}, as text`, text: unfenced(text) })),
    ]);
    expect(misread.map(({ how }) => `${name} ${how}`)).toEqual([]);
    totals.same += same;
    totals.reported += reported;
  }
  expect(Math.min(totals.same, totals.reported)).toBeGreaterThan(50);
});
