import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { modelIn } from '../../src/diff/models/module-shape.js';
import { diff } from '../../src/diff/public.js';
import { ASL, folderWith } from '../support/cli.js';

const NOP_ONLY = { encodings: 'NOP', count: 6 };
const NOP = "({ outcome: 'ok', changed: { pc: '0x' + (BigInt(state.pc ?? 0) + 4n).toString(16) } })";

/** A model of NOP as a program, which runs `twist` first. */
function program(twist, declare = {}) {
  const source = `${declare ? `console.log('${JSON.stringify({ declare })}');` : ''}
  require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
    const { id, state } = JSON.parse(line);
    let result = ${NOP};
    ${twist};
    console.log(JSON.stringify(result));
  });`;
  return `node ${join(folderWith({ 'model.cjs': source }), 'model.cjs')}`;
}

const moduleWith = (source, name = 'model.mjs') => join(folderWith({ [name]: source }), name);

describe('a program', () => {
  test('may spell a result in any way', async () => {
    const twist = `result.id = 'x'; console.log();
      result.changed = { x3: state.x3, pc: '0x000' + result.changed.pc.slice(2).toUpperCase(), mem: { '0x10': '00' } }`;
    expect(await diff({ ...NOP_ONLY, modelCommand: program(twist) })).toMatchObject({
      passed: true,
      agree: 6,
    });
  });

  test('may declare its traits before its first result', async () => {
    const twist = `if (!globalThis.said) console.log('{"declare":{"vectorLengths":[512]}}');
      globalThis.said = true;
      if (state.vl !== 512) result = { outcome: 'unsupported' }`;
    expect(await diff({ ...NOP_ONLY, modelCommand: program(twist, null) })).toMatchObject({ agree: 6 });
  });

  test('that declares at once is sent nothing that it lacks', async () => {
    const modelCommand = program('if (state.sm || state.vl !== 256) process.exit(1)', {
      features: ['SVE'],
      vectorLengths: [256],
    });
    expect(await diff({ ...NOP_ONLY, modelCommand })).toMatchObject({ passed: true, agree: 6 });
  });

  test('may take cases ahead, and a crash that loses answers is still laid on its own case', async () => {
    const twist = `const held = (globalThis.held ??= []);
      if (id.endsWith('/7')) process.exit(held.length > 0 ? 4 : 3);
      if (held.length > 0) require('fs').writeFileSync(__dirname + '/ahead', '');
      if (held.push(result) === 1) setImmediate(() => held.splice(0).forEach((each) => console.log(JSON.stringify(each))));
      return`;
    const modelCommand = program(twist, { casesAhead: 16 });
    const report = await diff({ ...NOP_ONLY, count: 40, modelCommand });
    expect(report).toMatchObject({
      agree: 39,
      mismatches: [{ kind: 'crash', case: { id: 'NOP_HI_hints/7' } }],
    });
    expect(report.mismatches[0].actual.message).toMatch(/status 3/);
    expect(existsSync(modelCommand.replace(/^node (.*)model.cjs$/, '$1ahead'))).toBe(true);
  });

  test.each([
    ['crash', "console.error('out of luck'), process.exit(3)", /status 3\nout of luck/],
    ['nonsense', "console.log('Segmentation fault')", /no result: "Segmentation fault"/],
    ['nonsense', "result.changed.x40 = '0x1'", /no register "x40"/],
    ['hang', 'for (;;);', /no answer/],
  ])('is restarted after a %s, which is reported with its case', async (kind, act, message) => {
    const modelCommand = program(`if (id.endsWith('/2')) { ${act} }`);
    const report = await diff({ ...NOP_ONLY, modelCommand, timeout: kind === 'hang' ? 2 : 10 });
    expect(report).toMatchObject({
      agree: 5,
      disagree: 1,
      mismatches: [{ kind, case: { id: 'NOP_HI_hints/2' } }],
    });
    expect(report.mismatches[0].actual.message).toMatch(message);
  });

  test('that answers nothing ends the run', async () => {
    expect(await diff({ modelCommand: 'true' })).toMatchObject({ passed: false, stopped: true, cases: 1 });
  });

  test('that supports nothing is no pass', async () => {
    const report = await diff({ modelCommand: program("result = { outcome: 'unsupported' }") });
    expect(report).toMatchObject({
      passed: false,
      agree: 0,
      problems: [expect.stringMatching(/nothing was compared/)],
    });
  });

  test('that does not exist is refused', async () => {
    await expect(diff({ modelCommand: 'no-such-model --now' })).rejects.toThrow(
      /cannot start the model.*no-such-model/,
    );
  });

  test.each(['SIGINT', 'SIGKILL'])('is not left behind by %s, nor is its own child', async (signal) => {
    const file = join(folderWith(), 'pids');
    const run = spawn(process.execPath, [
      ASL,
      'diff',
      '--model-cmd',
      `sleep 600 & echo $$ $! > ${file}; wait`,
    ]);
    const read = () =>
      readFileSync(file, 'utf8')
        .match(/(\d+) (\d+)\n/)
        .slice(1);
    const pids = await vi.waitFor(read, { timeout: 30_000 });
    const isRunning = (pid) =>
      existsSync(`/proc/${pid}`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    if (process.platform === 'linux') expect(pids.filter(isRunning)).toHaveLength(2);
    run.kill(signal);
    const [status] = await once(run, 'exit');
    expect(status).toBe(signal === 'SIGINT' ? 130 : null);
    await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 30_000 });
  });
});

describe('a module', () => {
  const run = (_) => 'ran';
  class Emulator {
    static vectorLengths = [256];
    word = 'ran';
    execute() {
      return this.word;
    }
  }

  test.each([
    ['a default function', { default: run, vectorLengths: [256] }],
    ['a named function', { run, vectorLengths: [256] }],
    ['a default object', { default: { run, vectorLengths: [256] } }],
    ['a named object', { model: { run, vectorLengths: [256] } }],
    ['a class', { default: Emulator }],
    ['a factory', { default: async () => ({ run, vectorLengths: [256] }) }],
    ['CommonJS compiled from a default export', { default: { default: { run, vectorLengths: [256] } } }],
  ])('may export %s', async (_, exported) => {
    const model = await modelIn(exported, 'it');
    expect([model.run({}), model.vectorLengths]).toEqual(['ran', [256]]);
  });

  test('may print, and may throw or exit on a case', async () => {
    const model = moduleWith(`export default ({ id, state }) => {
      console.log('thinking');
      if (id.endsWith('/1')) throw new Error('oops');
      if (id.endsWith('/3')) process.exit(1);
      return ${NOP};
    };`);
    const { agree, mismatches } = await diff({ ...NOP_ONLY, model });
    expect(agree).toBe(4);
    expect(mismatches).toMatchObject([{ kind: 'error', count: 2, others: [{ kind: 'crash' }] }]);
  });

  test.each([
    ['export const answer = 42;', /holds no model: it has answer/],
    ['export default (', /failed to load: SyntaxError/],
    ['export default { run() {}, vectorLengths: [100] };', /vectorLengths must be a list from 128/],
  ])('is refused if it is: %s', async (source, message) => {
    await expect(diff({ ...NOP_ONLY, model: moduleWith(source) })).rejects.toThrow(message);
  });
});
