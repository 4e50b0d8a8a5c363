import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { ASL, asl, folderWith, ROOT } from '../support/cli.js';

const PAGE = readFileSync(join(ROOT, 'test/fuzz/fixtures/page.xml'), 'utf8');
const TWICE = ['run', 'TWICE_64', '--field', 'Rn=1', '--set', 'x1=3', '--spec', 'page.xml', '--json'];

function workplace(cacheName = 'cache') {
  const cwd = folderWith({ 'page.xml': PAGE });
  const cache = join(cwd, cacheName);
  const options = { cwd, env: { ...process.env, ASL_CACHE_DIR: cache } };
  const entries = () =>
    ['specs', 'trees'].flatMap((section) =>
      readdirSync(join(cache, section)).map((name) => join(cache, section, name)),
    );
  return { cwd, cache, options, entries, x0: () => JSON.parse(asl(TWICE, options).stdout).changed.x0 };
}

test('a truncated, altered or misplaced entry changes no result, and an edited page does', () => {
  const { cwd, entries, x0 } = workplace();
  expect(x0()).toBe('0x6');
  const originals = entries().map((path) => readFileSync(path, 'utf8'));
  expect(originals).toHaveLength(3);
  const damages = [
    (text) => text.slice(0, text.length >> 1),
    (text) => text.replace('"digits":"0"', '"digits":"1"'),
    (_, i) => originals[(i + 1) % 3],
  ];
  for (const damage of damages) {
    entries().forEach((path, i) => writeFileSync(path, damage(originals[i], i)));
    expect(x0()).toBe('0x6');
  }
  writeFileSync(join(cwd, 'page.xml'), PAGE.replace("'0';", "'1';"));
  expect(x0()).toBe('0x7');
});

test('a cache that cannot be written changes no result', () => {
  expect(workplace('page.xml/cache').x0()).toBe('0x6');
});

test('processes that fill it at once agree, and clearing it removes only its own files', async () => {
  const { cache, options, entries } = workplace();
  const runs = await Promise.all(
    [1, 2, 3].map(() => promisify(execFile)(process.execPath, [ASL, ...TWICE], options)),
  );
  expect(runs.map(({ stdout }) => JSON.parse(stdout).changed.x0)).toEqual(['0x6', '0x6', '0x6']);
  expect(JSON.parse(asl(['cache', '--json'], options).stdout)).toMatchObject({
    folder: cache,
    specs: 1,
    trees: 2,
  });
  writeFileSync(join(cache, 'trees', 'mine'), '');
  expect(asl(['cache', 'clear'], options).status).toBe(0);
  expect(entries()).toEqual([join(cache, 'trees', 'mine')]);
});

test('the default spec runs from the cache that ships, with nothing to parse', () => {
  const { cache, options } = workplace();
  expect(asl(['run', '0xa1600008', '--set', 'sm=1', '--set', 'p8=5'], options).status).toBe(0);
  expect(existsSync(cache)).toBe(false);
});

test('a cache past its limit drops the entries that were used longest ago, and nothing else', () => {
  const { cache, cwd, options, x0 } = workplace();
  x0();
  const [old, foreign] = ['0'.repeat(64), 'notes.txt'].map((name) => join(cache, 'trees', name));
  for (const path of [old, foreign]) {
    writeFileSync(path, 'x'.repeat(50_000));
    utimesSync(path, 0, 0);
  }
  writeFileSync(join(cwd, 'page.xml'), PAGE.replace("'0';", "'1';"));
  const small = { cwd, env: { ...options.env, ASL_CACHE_MB: '0.012' } };
  expect(JSON.parse(asl(TWICE, small).stdout).changed.x0).toBe('0x7');
  expect([old, foreign].map((path) => existsSync(path))).toEqual([false, true]);
  expect(JSON.parse(asl(['cache', '--json'], small).stdout).specs).toBeGreaterThan(0);
});

test("a command's bytecode is kept, and made again if it is damaged", () => {
  const { cache, options } = workplace();
  const sum = () => asl(['eval', '1 + 2'], options).stdout;
  expect(sum()).toBe('3\n');
  const [path, ...others] = readdirSync(join(cache, 'code')).map((name) => join(cache, 'code', name));
  const damaged = readFileSync(path).fill(0xcc, 1000, 50_000);
  writeFileSync(path, damaged);
  expect([sum(), others]).toEqual(['3\n', []]);
  expect(readFileSync(path).equals(damaged)).toBe(false);
});

test('a Node that cannot require an ES module runs the same commands', () => {
  const env = { NODE_OPTIONS: '--no-experimental-require-module' };
  const page = join(ROOT, 'test/fuzz/fixtures/page.html');
  const [older, newer] = [env, {}].map((more) =>
    asl(['list', '--spec', page], { env: { ...workplace().options.env, ...more } }),
  );
  expect(older).toMatchObject({ status: 0, stderr: newer.stderr, stdout: newer.stdout });
});

test('the verdict on many pages is recalled, until one of them changes', () => {
  const pages = Array.from({ length: 500 }, (_, i) => [`${i}.xml`, PAGE.replaceAll('TWICE', `TWICE${i}`)]);
  const cwd = folderWith(Object.fromEntries(pages));
  const { cache, options } = workplace();
  const check = () => JSON.parse(asl(['check', '.', '--json'], { ...options, cwd }).stdout);
  const first = check();
  expect(first).toMatchObject({ pages: 500, faults: [] });
  expect(readdirSync(join(cache, 'verdicts'))).toHaveLength(1);
  expect(check()).toEqual(first);
  writeFileSync(join(cwd, '7.xml'), pages[7][1].replace("'0';", 'missing;'));
  expect(check().faults).toMatchObject([{ file: './7.xml', message: expect.stringContaining('missing') }]);
});
