import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Stepper, trace, traceHtml } from '../../src/index.js';
import { readCase } from '../../src/step/case-file.js';
import { asl, folderWith } from '../support/cli.js';
import { asFlags, spec, STORE_TWO } from './support.js';

const SMALL = `var seen : integer = 0;
func Twice(x: integer) => integer
begin
    seen = seen + 1;
    return 2 * x;
end;
func main() => integer
begin
    let four = Twice(2); // \x1b[31m
    if four > 4 then return 1; elsif four == 4 then println "four\x07"; end;
    return Abs(0);
end;
`;

const stored = (bytes) => ({ outcome: 'ok', changed: { pc: '0x4', mem: { '0x1000': bytes } } });
const CASES = [
  { define: 'warm', state: { sm: 1, x0: '0x1000', z0: '0x030201' } },
  {
    id: 'two',
    opcode: '0xa1600008',
    base: 'warm',
    state: { p8: '0x5' },
    expect: stored('0102'),
    actual: stored('01ff'),
  },
  { id: 7, opcode: '0xa1600008', base: 'warm', state: { sm: 0 }, expect: stored('01') },
]
  .map((line) => JSON.stringify(line))
  .join('\n');

const inFolder = (files, args, input) => asl(args, { cwd: folderWith(files), input });

test('commands from a pipe give a plain transcript, in which control characters are made visible', () => {
  const { status, stdout } = inFolder(
    { 'p.asl': SMALL },
    ['step', 'p.asl'],
    'next\r\n\r\nwhat\x1b\ncontinue',
  );
  expect(status).toBe(0);
  expect(stdout).toContain('(asl) next\nmain at p.asl:10');
  expect(stdout).toContain('four\\u{7}\n');
  expect(stdout).toContain('main returned 0');
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
});

test('a failure outside the statement on show is given its own place', () => {
  const mine = 'var k : integer = 1 DIV 0;\nfunc HaveSME2() => boolean begin return k == 1; end;\n';
  const { stdout } = inFolder(
    { 'mine.asl': mine },
    ['step', '0xa1600008', '--include', 'mine.asl'],
    'continue\n',
  );
  expect(stdout).toMatch(/HaveSME2 at mine.asl:2[^]*error: division by zero\n --> mine.asl:1:/);
});

test('nothing is read after quit', () => {
  const { stdout } = asl(['step', '0xd503201f'], { input: 'quit\nprint 6 * 7\n' });
  expect(stdout.endsWith('(asl) quit\n')).toBe(true);
});

test('a reproducer shows where the model went another way', () => {
  const { stdout } = inFolder({ 'r.jsonl': CASES }, ['step', '--case', 'r.jsonl'], 'continue\n');
  expect(stdout).toContain('The case expects ok, changing pc, 2 bytes of memory.');
  expect(stdout).toContain('This is what the case expects.');
  expect(stdout).toContain('mem[0x1001] = 0x02, and the model gave 0xff');
});

test('--id picks a case, for trace too', () => {
  const { status, stdout } = inFolder({ 'r.jsonl': CASES }, ['trace', '--case', 'r.jsonl', '--id', '7']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/\ntrap: [^]*But the case expects ok/);
});

test('a case file that cannot be used says why', () => {
  const folder = folderWith({ good: CASES, empty: '\n', broken: '\n{"opcode":"0x1","state":{"q":1}}\n{}' });
  expect(() => readCase(join(folder, 'good'), 'three')).toThrow("no case with the id 'three'");
  expect(() => readCase(join(folder, 'empty'))).toThrow('holds no case');
  expect(() => readCase(join(folder, 'broken'))).toThrow(/broken:2: there is no register/);
  const lost = folderWith({ cases: '{"define":"a","state":NaN}\n{"id":1,"opcode":"0x1","base":"a"}' });
  expect(() => readCase(join(lost, 'cases'), '1')).toThrow('cases:1: this is not JSON');
});

test.each([
  [['step'], 'there is nothing to run'],
  [['step', '0x12345678'], 'no loaded page covers'],
  [['trace', '0xd503201f', '--depth', 'x'], '--depth takes'],
  [['trace', '0xd503201f', '--html', 'no/such/page.html'], 'cannot write'],
])('%j is refused', (args, cause) => {
  expect(asl(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
});

test('the trace of a program', async () => {
  const { status, stdout } = inFolder({ 'p.asl': SMALL }, ['trace', 'p.asl']);
  expect(status).toBe(0);
  await expect(stdout).toMatchFileSnapshot('snapshots/trace.txt');
});

test('a failed program ends its trace with status 1, and still gets its page', () => {
  const folder = folderWith({ 'p.asl': 'func main() => integer begin assert 1 == 2; return 0; end;' });
  expect(asl(['trace', 'p.asl', '--html', 'p.html'], { cwd: folder }).status).toBe(1);
  expect(readFileSync(join(folder, 'p.html'), 'utf8')).toContain('assertion failed');
});

test('--json gives a record a statement, and then the result', () => {
  const flags = asFlags(['sm=1', 'x0=0x1000', 'p8=0x5', 'z0=0x030201']);
  const lines = asl(['trace', '0xa1600008', '--json', ...flags])
    .stdout.trimEnd()
    .split('\n');
  const records = lines.map((line) => JSON.parse(line));
  expect(records.pop()).toEqual(stored('0102'));
  expect(records[0]).toMatchObject({ step: 0, depth: 0, in: 'Decode' });
  expect(records.flatMap(({ effects }) => effects).filter(({ kind }) => kind === 'store')).toEqual([
    { kind: 'store', address: '0x1000', size: 1, value: '0x01' },
    { kind: 'store', address: '0x1001', size: 1, value: '0x02' },
  ]);
});

test('what is below the depth goes to the statement that called it', () => {
  const recordsAt = (depth) => {
    const records = [];
    trace(spec, { program: SMALL }, (record) => records.push(record), { depth });
    return records.map(({ line, effects }) => `${line}:${effects.map(({ kind, name }) => name ?? kind)}`);
  };
  expect(recordsAt(0)).toEqual(['9:seen,four', '10:condition', '10:condition', '10:output', '11:return']);
  expect(recordsAt(1).slice(0, 4)).toEqual(['9:', '4:seen', '5:return', '9:four']);
});

test('the library steps, and writes a page', () => {
  const state = { sm: 1, x0: '0x1000', p8: '0x5', z0: '0x030201' };
  const stepper = new Stepper(spec, STORE_TWO, { state });
  for (const command of ['break Mem', 'continue 2']) stepper.command(command);
  expect([stepper.state.mem, stepper.result]).toEqual([{ '0x1000': '01' }, undefined]);
  stepper.command('continue');
  expect(stepper.result).toEqual(stored('0102'));
  expect(traceHtml(spec, STORE_TWO, { state })).toContain('"address":"0x1001"');
});
