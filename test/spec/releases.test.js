import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { describe, expect, test } from 'vitest';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';
import { ANSWER, fileWith, markdown, OPERATION, RANGED, runPage, tally, xml } from './fixtures.js';

const BLOCK = 512;
const OTHER = OPERATION.replace('+ step', '+ step + 1');
const SHARED = `<instructionsection type="pseudocode"><ps><pstext>integer Twice(integer n)
    return 2 * n;</pstext></ps></instructionsection>`;

function archive(files) {
  const members = Object.entries(files).flatMap(([path, text]) => {
    const body = Buffer.from(text);
    const header = new Header({ path, type: 'File', size: body.length });
    header.encode();
    return [header.block, body, Buffer.alloc(-body.length & (BLOCK - 1))];
  });
  return gzipSync(Buffer.concat([...members, Buffer.alloc(2 * BLOCK)]));
}

describe('XML', () => {
  test('an entity that names a file is not read', async () => {
    const file = fileWith('PRIVATE');
    const text = xml({ prolog: `<!DOCTYPE a [<!ENTITY e SYSTEM "file://${file}">]>`, brief: '&e;' });
    const error = await loadSpec(fileWith(text)).catch((thrown) => thrown);
    expect(error.report()).toMatch(/not well-formed XML.*&e;/);
    expect(error.report()).not.toContain('PRIVATE');
  });

  test('a box outside the word is refused by its line', async () => {
    const error = await loadSpec(fileWith(xml().replace('hibit="8"', 'hibit="40"'))).catch(
      (thrown) => thrown,
    );
    expect(error.summary()).toMatch(/page.txt:4:1: this box does not lie within 32 bits/);
  });

  test('shared pseudocode is found', async () => {
    const page = xml({ operation: 'X[target, 64] = X[target, 64] + Twice(step);' });
    expect(tally(await loadSpec(folderWith({ 'tally.xml': page, 'shared_pseudocode.xml': SHARED })))).toEqual(
      ANSWER,
    );
  });

  test('an opcode is unallocated only if every page that the indexes list is there', async () => {
    const index = (name) => `<alphaindex><iform iformfile="${name}"/></alphaindex>`;
    const files = Object.fromEntries(
      ['index', 'a', 'b', 'c'].map((name) => [`${name}.xml`, index('tally.xml')]),
    );
    const isWhole = async (more) =>
      (await loadSpec(folderWith({ ...files, 'tally.xml': xml(), ...more }))).whole;
    expect([await isWhole({}), await isWhole({ 'c.xml': index('absent.xml') })]).toEqual([true, false]);
  });
});

describe('an archive', () => {
  test('of several releases gives the newest, and says so', async () => {
    const files = {
      'ISA-2024-12/t.xml': xml({ operation: OTHER }),
      'ISA-2025-03/t.xml': xml(),
      'ISA-2025-03/xhtml/t.html': '<html>',
      'ISA-2025-03.pdf': '%PDF',
    };
    const spec = await loadSpec(fileWith(archive(files)));
    expect(tally(spec)).toEqual(ANSWER);
    expect(spec.notes).toEqual([
      expect.stringContaining('using the newest, ISA-2025-03, and not ISA-2024-12'),
    ]);
  });

  test('writes nothing to disk, whatever its paths', async () => {
    const file = join(folderWith({ 'inner/a.tgz': archive({ '../out.xml': xml() }) }), 'inner', 'a.tgz');
    expect(tally(await loadSpec(file))).toEqual(ANSWER);
    expect(readdirSync(dirname(dirname(file)), { recursive: true })).toEqual([
      'inner',
      join('inner', 'a.tgz'),
    ]);
  });

  test.each(['archive', 'file'])('is held to the limit %s', async (limit) => {
    const file = fileWith(archive({ 't.xml': xml() + ' '.repeat(50_000) }));
    await expect(loadSpec(file, { limits: { [limit]: 10_000 } })).rejects.toThrow(`limit '${limit}'`);
  });

  test('that is truncated is refused', async () => {
    await expect(runPage(archive({ 't.xml': xml() }).subarray(0, -40))).rejects.toThrow(
      'not a whole tar archive',
    );
  });
});

describe('a lone page beside a release', () => {
  const release = {
    'r-2025-03/tally.xml': xml({ operation: OTHER }),
    'r-2025-03/shared_pseudocode.xml': SHARED,
  };

  test('is the text that runs, in either order or in one folder', async () => {
    const paths = [folderWith(release), fileWith(markdown())];
    for (const given of [paths, [...paths].reverse(), folderWith({ ...release, 'z.md': markdown() })])
      expect(tally(await loadSpec(given))).toEqual(ANSWER);
  });

  test("takes the release's diagram if its own cannot be used", async () => {
    const diagram = `${RANGED.replace('1111', '111')}\n\nEncoding: tally_r`;
    const spec = await loadSpec([folderWith(release), fileWith(markdown({ diagram }))]);
    expect(tally(spec)).toEqual(ANSWER);
    expect(spec.notes.at(-1)).toContain('takes its diagram from');
  });
});
