import { parseXml } from '@rgrove/parse-xml';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shellWord } from '../../src/diff/report/command.js';
import { pageWith } from '../diff/pages.js';
import { ASL, asl, folderWith } from '../support/cli.js';

const PLANTED = new URL('../diff/planted-multi-vector.js', import.meta.url);
const FEW = ['diff', 'stnt1b*', '--count', '12'];

function buggyModel() {
  const source = `import { plantedModel } from '${PLANTED}';
    export default plantedModel('offset not scaled by the register count');`;
  return ['--model', join(folderWith({ 'model.mjs': source }), 'model.mjs')];
}

const json = (args) => JSON.parse(asl([...args, '--json']).stdout);

test('the built-in model and asl batch agree with the default spec', () => {
  expect(asl(FEW)).toMatchObject({ status: 0, stdout: expect.stringContaining('24 cases: 24 agree') });
  expect(json([...FEW, '--model-cmd', `node ${shellWord(ASL)} batch`])).toMatchObject({
    agree: 24,
    mismatches: [],
  });
});

test('results do not depend on jobs, and shards merge into them', () => {
  const args = [...FEW, ...buggyModel()];
  const whole = json(args);
  expect(whole.mismatches).toHaveLength(2);
  expect(json([...args, '--jobs', '2'])).toEqual(whole);
  const shards = ['1/2', '2/2'].map((shard) => json([...args, '--shard', shard]));
  for (const key of ['cases', 'agree', 'disagree']) expect(shards[0][key] + shards[1][key]).toBe(whole[key]);
  const folder = folderWith(
    Object.fromEntries(shards.map((report, i) => [`${i}.json`, JSON.stringify(report)])),
  );
  const [baseline, page] = ['known.txt', 'report.html'].map((name) => join(folder, name));
  const files = ['0.json', '1.json'].map((name) => join(folder, name));
  const merged = json(['diff', '--merge', ...files, '--write-baseline', baseline, '--html', page]);
  expect(merged).toMatchObject({ passed: true, cases: whole.cases, coverage: whole.coverage });
  expect(merged.causes.map(({ summary }) => summary)).toEqual(whole.causes.map(({ summary }) => summary));
  expect(readFileSync(baseline, 'utf8')).toContain('\nstnt1b_mzx_p_bi_2x8: wrong value in memory\n');
  const [, link] = /href="([^#"]+)"/.exec(readFileSync(page, 'utf8'));
  expect(readFileSync(join(folder, link), 'utf8')).toContain('the model gave');
});

test('saved reproducers fail by themselves and on the model, and pass on a sound one', () => {
  const folder = folderWith();
  const [saved, junit] = ['saved.jsonl', 'junit.xml'].map((name) => join(folder, name));
  const model = buggyModel();
  expect(asl([...FEW, ...model, '--save', saved, '--junit', junit]).status).toBe(1);
  expect(parseXml(readFileSync(junit, 'utf8')).root.attributes).toMatchObject({ tests: '2', failures: '2' });
  expect(json(['diff', '--cases', saved])).toMatchObject({ cases: 2, disagree: 2 });
  expect(json(['diff', '--cases', saved, ...model])).toMatchObject({ cases: 2, disagree: 2 });
  expect(json(['diff', '--cases', saved, '--model', 'multi-vector'])).toMatchObject({
    agree: 2,
    passed: true,
  });
  expect(asl(['diff', '--cases', saved, '--save', saved])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('reads it'),
  });
});

test('another spec is a model, and the command to paste runs the same case', () => {
  const [spec, other] = ['+', '-'].map((sign) => pageWith(`X[d, 64] = X[n, 64] ${sign} X[d, 64];`));
  const [{ command, expected }] = json([
    'diff',
    '--spec',
    spec,
    '--model',
    `spec:${other}`,
    '--count',
    '20',
  ]).mismatches;
  const pasted = `${command.replace(/^asl step/, `node ${shellWord(ASL)} run`)} --json`;
  expect(JSON.parse(spawnSync(pasted, { shell: true }).stdout)).toMatchObject(expected);
});

test('a word stays one word in a shell', () => {
  const words = ["it's", '$(id) `id`', 'a b\nc', 'mem[0x0]=*', '~', '', '#x'];
  const { stdout } = spawnSync(`printf '%s|' ${words.map(shellWord).join(' ')}`, {
    shell: true,
    encoding: 'utf8',
  });
  expect(stdout).toBe(`${words.join('|')}|`);
});

test("a model's words stay text in the terminal and in XML", () => {
  const folder = folderWith({
    'm.mjs': "export default (_) => ({ outcome: 'error', message: '\\x1b[2J<a>&b; &lt;' });",
  });
  const junit = join(folder, 'junit.xml');
  const { stdout } = asl(['diff', 'NOP', '--count', '1', '--model', join(folder, 'm.mjs'), '--junit', junit]);
  for (const text of [stdout, parseXml(readFileSync(junit, 'utf8')).root.text])
    expect(text).toContain('\\u{1b}[2J<a>&b; &lt;');
});

test('a bad line of cases is refused with its place', () => {
  const file = join(folderWith(), 'cases.jsonl');
  writeFileSync(file, '\n{"opcode":"0xd503201f"}\n');
  const { status, stderr } = asl(['diff', '--cases', file]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('cases.jsonl:2: the case has no result')]);
});

test.each([
  [['--shard', '3/2'], 'no shard 3/2'],
  [['--count', '0'], 'count must be'],
  [['--model', 'qemuu'], "no model 'qemuu'"],
  [['stnt1x'], "no encoding fits 'stnt1x'"],
])('%j is refused', (args, message) => {
  const { status, stderr } = asl(['diff', ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
