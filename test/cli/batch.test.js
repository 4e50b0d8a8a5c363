import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { ASL, asl } from '../support/cli.js';

const DEFINE = '{"define":"warm","state":{"svl":128,"sm":1,"z0":"0x0201","mem":{"0x1000":"ff02ff"}}}';
const STORE =
  '{"id":"a","opcode":"0xa1600008","asm":"ignored","base":"warm","state":{"x0":"0x1000","p8":"0x5"}}';
// The second byte is stored over its own value, and so has not changed.
const STORED = { id: 'a', outcome: 'ok', changed: { pc: '0x4', mem: { '0x1000': '01' } } };

const results = (input, args = []) =>
  asl(['batch', ...args], { input })
    .stdout.trim()
    .split('\n')
    .map(JSON.parse);

test('each case starts afresh, and a bad line gets an error while the rest go on', () => {
  const bad = {
    '{"id":1': 'not JSON',
    '[]': 'must be an object',
    '{"id":2}': 'opcode must be 32 bits',
    '{"opcode":"0x1a1600008"}': 'opcode must be 32 bits',
    '{"opcode":"0x0","base":"__proto__"}': 'no state "__proto__" has been defined',
    '{"opcode":"0x0","state":{"constructor":"0x1"}}': 'there is no register "constructor"',
    '{"opcode":"0x0","state":{"vl":384}}': 'vl must be one of',
    '{"opcode":"0x0","state":{"x0":"10"}}': 'x0 must be a hexadecimal string',
    '{"opcode":"0x0","state":{"x0":18446744073709551615}}': 'x0 must be a hexadecimal string',
    '{"opcode":"0x0","state":{"p0":"0x10000"}}': 'p0 has 16 bits when vl is 128',
    '{"opcode":"0x0","state":{"za[16]":"0x1"}}': 'za[16] does not exist when svl is 128',
    '{"opcode":"0x0","state":{"mem":{"0x0":"abc"}}}': 'pairs of hexadecimal digits',
  };
  const errors = Object.values(bad).map((cause, i) => ({
    outcome: 'error',
    message: expect.stringMatching(`^line ${i + 3}: .*${cause.replace('[', '\\[')}`),
  }));
  expect(results([DEFINE, STORE, ...Object.keys(bad), '', STORE].join('\n'))).toMatchObject([
    STORED,
    ...errors,
    STORED,
  ]);
});

test('a state whose new definition is bad does not fall back to its old one', () => {
  const [, second] = results([DEFINE, '{"define":"warm","state":{"sm":2}}', STORE].join('\n'));
  expect(second).toMatchObject({
    id: 'a',
    outcome: 'error',
    message: expect.stringContaining('"warm" cannot be used'),
  });
});

test('outcomes other than ok have no changes', () => {
  const lines = [
    '{"opcode":"0xa1600008"}',
    '{"opcode":"0xa16003e8","state":{"sm":1,"sp":"0x8","p8":"0x5"}}',
    '{"opcode":"0x1e602800"}',
  ];
  expect(results(lines.join('\n'))).toEqual([
    { outcome: 'trap' },
    { outcome: 'fault' },
    { outcome: 'unsupported', message: expect.any(String) },
  ]);
  expect(results(lines[0], ['--no-feature', 'sme'])).toEqual([{ outcome: 'undefined' }]);
});

test.each([
  ['UTF-16 with CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  [
    'a byte-order mark, curly quotes and non-breaking spaces',
    (text) => `\ufeff${text.replace(/"([^"]*)"/g, '\u00a0“$1”')}`,
  ],
  ['Windows-1252 quotes', (text) => Buffer.from(text.replace(/"([^"]*)"/g, '\x93$1\x94'), 'latin1')],
])('%s', (_, save) => expect(results(save(`${DEFINE}\n${STORE}\n`))).toEqual([STORED]));

test('a line past the limit is skipped by name', () => {
  const [long, next] = results(`${'x'.repeat(5000)}\n${DEFINE}\n${STORE}`, ['--limit', 'line=1000']);
  expect([long.message, next]).toEqual([expect.stringContaining("limit 'line' is 1000"), STORED]);
});

test('a result comes before the input ends, and a closed pipe ends the command quietly', async () => {
  const child = spawn(process.execPath, [ASL, 'batch']);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdin.on('error', () => {}).write(`${DEFINE}\n${STORE}\n`);
  expect(JSON.parse(await once(child.stdout, 'data'))).toEqual(STORED);
  child.stdout.destroy();
  child.stdin.write(`${STORE}\n`.repeat(5000));
  const [status] = await once(child, 'close');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
