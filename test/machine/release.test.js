import { join } from 'node:path';
import { create } from 'tar';
import { describe, expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { folderWith } from '../support/cli.js';
import { releaseFiles, SHARED, sharedFile, smallRelease } from '../support/small-release.js';

const open = async (options, changes) => new Oracle(await loadSpec(smallRelease(changes)), options);
const ok = (changed) => ({ outcome: 'ok', changed: { pc: '0x4', ...changed } });
const MIX_64_X0_X1 = 0x01800020;
const INPUTS = { x0: '0xf0000000c', x1: '0xa' };

describe('an ASL0 release', () => {
  test('runs its own shared pseudocode, so that editing it changes the result', async () => {
    expect((await open()).run(MIX_64_X0_X1, INPUTS)).toEqual(ok({ x0: '0xf00000007' }));
    const edited = { 'shared_pseudocode.xml': sharedFile(SHARED.replace('EOR', 'AND')) };
    expect((await open({}, edited)).run(MIX_64_X0_X1, INPUTS)).toEqual(ok({ x0: '0x9' }));
  });

  test('gives way to an included file in the other dialect', async () => {
    const folder = folderWith({ 'bias.asl': 'constant Bias: integer = 16;' });
    const oracle = await open({ include: [join(folder, 'bias.asl')] });
    expect(oracle.run(MIX_64_X0_X1, INPUTS)).toEqual(ok({ x0: '0xf00000016' }));
  });

  test('is taken from an archive that holds an older one too, with a note', async () => {
    const older = releaseFiles({ 'shared_pseudocode.xml': sharedFile(SHARED.replace('= 1;', '= 2;')) });
    const within = (name, files) => Object.entries(files).map(([file, text]) => [`${name}/${file}`, text]);
    const cwd = folderWith(
      Object.fromEntries([...within('ISA-2023-12', older), ...within('ISA-2024-03', releaseFiles())]),
    );
    const file = join(cwd, 'both.tar.gz');
    await create({ cwd, file, gzip: true }, ['ISA-2023-12', 'ISA-2024-03']);
    const spec = await loadSpec(file);
    expect(spec.notes.join()).toContain('using the newest, ISA-2024-03');
    expect(new Oracle(spec).run(MIX_64_X0_X1, INPUTS)).toEqual(ok({ x0: '0xf00000007' }));
  });

  test('names a system register that the platform lacks, and makes up no value', async () => {
    expect((await open()).run(0x07000000)).toEqual({
      outcome: 'unsupported',
      message: expect.stringContaining("'CNTVCT_EL0'"),
    });
  });
});

describe('decoding', () => {
  test.each([
    ['an encoding narrows its class', 0x01000020, ok({ x0: '0x7' })],
    ['a value that != excludes is unallocated', 0x01e00020, { outcome: 'undefined' }],
    ['the decode may refuse', 0x01c00020, { outcome: 'undefined' }],
    ['a should-be bit is ignored by default', 0x01900020, ok({ x0: '0xf00000007' })],
    ['the encoding with more fixed bits wins', 0x02000000, ok({})],
    ['the wider one takes the rest', 0x02000005, ok({ x0: '0x5' })],
    ['a narrower one keeps what it does not send on', 0x0200000e, ok({ x1: '0xffffffffffffffff' })],
    ['SEE sends an opcode on', 0x0200000f, ok({ x0: '0xf' })],
    ['no page means unallocated', 0xff000000, { outcome: 'undefined' }],
  ])('%s', async (_, opcode, result) => expect((await open()).run(opcode, INPUTS)).toEqual(result));

  test.each([
    ['undef', { outcome: 'undefined' }],
    ['nop', ok({})],
  ])('a wrong should-be bit can be made %s', async (SHOULDBE, result) =>
    expect((await open({ choices: { SHOULDBE } })).run(0x01900020, INPUTS)).toEqual(result),
  );

  test('with a page missing, an opcode that nothing covers is unsupported and not undefined', async () => {
    const files = releaseFiles();
    delete files['spare.xml'];
    const oracle = new Oracle(await loadSpec(folderWith(files)));
    expect(oracle.run(0xff000000).message).toContain('no loaded page covers');
    expect(oracle.run(0x0200000f).message).toContain("belongs to 'SPARE'");
  });
});

describe('faults, traps and features', () => {
  test('a misaligned SP faults unless the check is off', async () => {
    const state = { sp: '0x108', x0: '0x1234' };
    expect((await open()).run(0x040003e0, state)).toEqual({ outcome: 'fault' });
    expect((await open({ checkStackAlignment: false })).run(0x040003e0, state)).toEqual(
      ok({ mem: { '0x108': '3412' } }),
    );
  });

  test.each([
    [0x05000000, {}, [], 'trap'],
    [0x05000000, { sm: 1 }, [], 'ok'],
    [0x05000001, { sm: 1 }, [], 'trap'],
    [0x05000001, { za: 1 }, [], 'trap'],
    [0x05000001, { sm: 1, za: 1 }, [], 'ok'],
    [0x05000000, { sm: 1 }, ['sme2'], 'undefined'],
    [0x05000000, {}, ['FEAT_SME'], 'undefined'],
    [0x06000000, {}, ['SME'], 'ok'],
    [0x06000000, {}, ['SVE'], 'trap'],
    [0x06000000, { sm: 1 }, ['SVE'], 'ok'],
    [0x06000001, { sm: 1 }, [], 'ok'],
    [0x06000001, { sm: 1 }, ['SME_FA64'], 'trap'],
    [0x06000001, {}, ['SME_FA64'], 'ok'],
  ])('%d on %j without %j is %s', async (opcode, state, withoutFeatures, outcome) =>
    expect((await open({ withoutFeatures })).run(opcode, state).outcome).toBe(outcome),
  );

  test('a feature that nothing tests is refused', async () => {
    await expect(open({ withoutFeatures: ['SVF2'] })).rejects.toThrow("no feature 'SVF2'");
  });
});

describe('unpredictable choices', () => {
  const state = { x0: '0x1234', mem: { '0x1234': 'ffff' } };
  test.each([
    [{}, ok({ mem: { '0x1234': '3412' } })],
    [{ Unpredictable_WBOVERLAPST: 'Constraint_UNKNOWN' }, ok({ mem: { '0x1234': '0000' } })],
    [{ wboverlapst: 'undef' }, { outcome: 'undefined' }],
    [{ WBOVERLAPST: 'NOP' }, ok({})],
  ])('%j', async (choices, result) =>
    expect((await open({ choices })).run(0x04000000, state)).toEqual(result),
  );

  test('an answer that the architecture does not allow is refused', async () => {
    await expect(open({ choices: { WBOVERLAPST: 'WBSUPPRESS' } })).rejects.toThrow("cannot be 'WBSUPPRESS'");
  });
});

describe('routines', () => {
  // x0 = (x0 EOR x31) + 1, then count x2 down and go back one instruction.
  const LOOP = [0x018003e0, 0x03001fe2];

  test('follow branches until PC leaves them', async () => {
    expect((await open()).run(LOOP, { pc: '0x100', x2: '0x5' })).toEqual(
      ok({ pc: '0x108', x0: '0x5', x2: '0x0' }),
    );
  });

  test('stop at the first outcome that is not ok', async () => {
    expect((await open()).run([0x05000000, 0x07000000])).toEqual({ outcome: 'trap' });
  });

  test('stop at the limit, and not before', async () => {
    const oracle = await open({ limits: { instructions: 10 } });
    expect(oracle.run(LOOP, { x2: '0x5' }).outcome).toBe('ok');
    expect(() => oracle.run(LOOP, { x2: '0x6' })).toThrow("limit 'instructions' is 10");
  });
});
