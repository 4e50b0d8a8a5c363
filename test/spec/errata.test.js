import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { drawingFromText, textOfDiagrams } from '../../src/spec/errata/diagram-text.js';
import { draftFor } from '../../src/spec/errata/draft.js';
import { checksum } from '../../src/spec/errata/format.js';
import { loadSpec } from '../../src/spec/load.js';
import { readSheets } from '../../src/spec/readers/sheets.js';
import { drawnDiagram } from '../../src/spec/sheet/drawn-diagram.js';
import { asl } from '../support/cli.js';
import { ANSWER, fileWith, markdown, OPERATION, RANGED, runPage, tally, xml } from './fixtures.js';

const CUT = markdown({ operation: OPERATION.replace('+ step;', '+ st') });
const HEAD = 'asl-errata 1\npage: TALLY\n';
const FIX = 'in: Operation\n-         total = total + st\n+         total = total + step;\n';
const given = (text) => ({ errata: [fileWith(text, 'mine.errata')] });

describe('errata', () => {
  test('mend a line, and say so', async () => {
    const spec = await loadSpec(fileWith(CUT), given(HEAD + FIX));
    const line = CUT.split('\n').findIndex((text) => text.endsWith('+ st')) + 1;
    expect(tally(spec)).toEqual(ANSWER);
    expect(spec.notes).toEqual([expect.stringMatching(new RegExp(`mine.errata mend line ${line}$`))]);
    expect(spec.pages[0].operation[0].origins.filter(({ mended }) => mended)).toEqual([
      { line, mended: true },
    ]);
  });

  test("leave every other line the user's", async () => {
    expect((await runPage(CUT.replace('rounds = 2', 'rounds = 3'), given(HEAD + FIX))).changed.x3).toBe(
      '0x10',
    );
  });

  test.each([
    ['the text', CUT.replace('+ st', '+ s')],
    ['the indentation', CUT.replace(' total = total', '  total = total')],
    ['the page', CUT.replace('# TALLY', '# OTHER')],
  ])('do not apply where %s differs', async (_, text) => {
    const error = await loadSpec(fileWith(text), given(HEAD + FIX)).catch((thrown) => thrown);
    expect(error.report()).toMatch(/cut short[^]*mine.errata:3: this fix does not match/);
  });

  test('may know a line by its checksum', async () => {
    const fix = `in: Operation\n- ...+ st @${checksum('        total = total + st')}\n+ ...+ step;`;
    expect(await runPage(CUT, given(HEAD + fix))).toEqual(ANSWER);
    await expect(runPage(CUT.replace('total + st', '1 + st'), given(HEAD + fix))).rejects.toThrow('damaged');
  });

  test('supply a tail and a diagram, but not a second time', async () => {
    const text = markdown({
      operation: OPERATION.replace(/\nX\[.*/, ''),
      diagram: RANGED.replace(' imm4 |', ''),
    });
    const errata =
      given(`${HEAD}in: Diagram 1\n- | 00001111000000000000000 | Rd |\n+ 00001111000000000000000 imm4:4 Rd:5\nname: tally_r
in: Operation\nafter: total = total + step;\n+ X[target, 64] = total + 1;`);
    const spec = await loadSpec(fileWith(text), errata);
    expect([spec.encodingNames(), tally(spec).changed.x3]).toEqual([['tally_r'], '0xc']);
    expect(await runPage(markdown(), errata)).toEqual(ANSWER);
  });

  test('are part of what is cached', async () => {
    const [file, options] = [fileWith(CUT), given(HEAD + FIX)];
    expect(tally(await loadSpec(file, options))).toEqual(ANSWER);
    writeFileSync(options.errata[0], HEAD + FIX.replace('step;', 'step + 1;'));
    expect(tally(await loadSpec(file, options)).changed.x3).toBe('0xd');
    await expect(loadSpec(file)).rejects.toThrow('damaged');
  });

  test('of your own still apply with --no-errata, and are marked where shown', () => {
    const { status, stdout } = asl([
      'show',
      'TALLY',
      '--spec',
      fileWith(CUT),
      '--errata',
      given(HEAD + FIX).errata[0],
      '--no-errata',
    ]);
    expect(status).toBe(0);
    expect(stdout).toContain('total + step;   (mended by errata)');
  });

  test.each([
    ['hello', "begins with the line 'asl-errata 1'"],
    ['asl-errata 2', 'version'],
    [`asl-errata 1\n${FIX}`, "'page:' line"],
    [`${HEAD}in: Middle`, "no section 'Middle'"],
    [`${HEAD}in: Operation\n+ x = 1;`, 'exactly one of'],
    [`${HEAD}in: Operation\n- ...st\n+ ...step;`, 'checksum'],
    [`${HEAD}${FIX}bogus`, 'cannot be read'],
  ])('that cannot be read are refused: %j', async (text, why) => {
    await expect(loadSpec(fileWith(CUT), given(text))).rejects.toThrow(why);
  });

  test('write a diagram as they read it', () => {
    const text = '0101 opc=1x 0(1)(0) Rm!=11111 imm13:13 Rd:5';
    expect(textOfDiagrams([drawnDiagram(drawingFromText({ text, line: 1 }), '', '')])).toBe(text);
  });
});

describe('a draft', () => {
  const draft = (text, reference = []) =>
    ['asl-errata 1', ...draftFor(readSheets('page', text)[0], reference)].join('\n');
  const confirmed = (text) => given(text.replaceAll('\nunconfirmed', ''));

  test('completes a name from those in scope, and applies only once confirmed', async () => {
    await expect(runPage(CUT, given(draft(CUT)))).rejects.toThrow('damaged');
    expect(await runPage(CUT, confirmed(draft(CUT)))).toEqual(ANSWER);
  });

  test('takes a misread ending, a tail and a diagram from an intact spec', async () => {
    const operation = OPERATION.replace(/\nX\[.*/, '').replace(/total<.*/, 'total<63:6O');
    const text = markdown({ operation, diagram: RANGED.replace('1111', '111') });
    const { pages } = await loadSpec(fileWith(xml()));
    expect(await runPage(text, confirmed(draft(text, pages)))).toEqual(ANSWER);
  });

  test('is empty for an intact page', () => expect(draft(markdown())).toBe('asl-errata 1'));
});
