/** Lock-step against a stub of our own, which runs three instructions by hand. */
import fc from 'fast-check';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { expanded, framed } from '../../src/diff/program/remote.js';
import { diff } from '../../src/diff/public.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';

const spec = await loadSpec();
const [ADD_1_TO_X0, SVC] = [0x91000400, 0xd4000001];
const CODE = Buffer.alloc(256);
[ADD_1_TO_X0, ADD_1_TO_X0, ADD_1_TO_X0, SVC].forEach((word, i) => CODE.writeUInt32LE(word, 4 * i));

/** `twist` is given the number of each step and the registers after it, and may give the reply, or `drop`. */
async function follow(twist) {
  const registers = new BigUint64Array(34);
  [registers[8], registers[32]] = [93n, 0x1000n];
  let steps = 0;
  const answer = (request) => {
    if (request === '?') return 'S05';
    if (request === 'g') return Buffer.from(registers.buffer).toString('hex').replaceAll('00000000', '0*"00');
    if (request.startsWith('m')) return CODE.toString('hex', parseInt(request.slice(1), 16) - 0x1000);
    if (request !== 's') return '';
    registers[0] += 1n;
    registers[32] += 4n;
    return twist(++steps, registers) ?? (steps === 4 ? 'W07' : 'S05');
  };
  const server = createServer((socket) =>
    socket
      .on('data', (data) => {
        for (const [, request] of String(data).matchAll(/\$([^#]*)#/g)) {
          const reply = answer(request);
          if (reply === 'drop') socket.destroy();
          else socket.write(`+${framed(reply)}`);
        }
      })
      .on('error', () => {}),
  );
  const gdb = join(folderWith(), 'stub');
  await once(server.listen(gdb), 'listening');
  onTestFinished(() => void server.close());
  return diff({ spec, program: { gdb } });
}

test('a sound stub is followed to the end', async () => {
  const program = { instructions: 4, taken: 1, ending: 'it exited with status 7' };
  expect(await follow(() => {})).toMatchObject({ passed: true, agree: 3, program });
});

test('the run stops at the first difference, with a case that shows it', async () => {
  const report = await follow((step, registers) => void (step > 1 && (registers[0] += 1n)));
  expect(report).toMatchObject({ passed: false, agree: 1, program: { address: '0x1004' } });
  expect(report.mismatches[0].case).toEqual({
    id: 2,
    opcode: '0x91000400',
    state: { vl: 128, svl: 128, sm: 0, za: 0, pc: '0x1004', x0: '0x1' },
  });
  expect(report.mismatches).toMatchObject([
    { expected: { changed: { x0: '0x2' } }, actual: { changed: { x0: '0x3' } } },
  ]);
});

test.each([
  ['drop', 'crash'],
  ['what', 'nonsense'],
  ['S04', 'outcome'],
])('a stub that answers a step with %s is reported at that instruction', async (reply, kind) => {
  const report = await follow((step) => (step === 3 ? reply : undefined));
  expect(report).toMatchObject({ passed: false, mismatches: [{ kind }], program: { address: '0x1008' } });
});

test('a stub may drop the connection as the program exits', async () => {
  expect(await follow((step) => (step === 4 ? 'drop' : undefined))).toMatchObject({ passed: true, agree: 3 });
});

test('packets are read back from run lengths and escapes', () => {
  const escaped = (text) => text.replace(/[#$}*]/g, (c) => `}${String.fromCharCode(c.charCodeAt(0) ^ 0x20)}`);
  const packed = (text) =>
    escaped(text).replace(/([0a])\1{3,5}/g, (run) => `${run[0]}*${String.fromCharCode(28 + run.length)}`);
  const texts = fc.string({
    unit: fc.constantFrom('0', '000', 'a', 'aa', '*', '}', '#', '$', ']', '\n'),
    maxLength: 30,
  });
  fc.assert(
    fc.property(texts, (text) => expanded(packed(text)) === text),
    { seed: 1 },
  );
  expect(framed('OK')).toBe('$OK#9a');
});
