/** States as people give them. The floats' bits are worked by hand from IEEE 754. */
import { describe, expect, test } from 'vitest';
import { CaseReader } from '../../src/cases/cases.js';
import { applySettings } from '../../src/cases/settings.js';
import { readState } from '../../src/cases/state-file.js';
import { changesBetween, stateFromJson } from '../../src/cases/state-json.js';
import { State } from '../../src/runtime/state.js';
import { errorOf } from '../support/asl.js';

const json = (state) => ({ ...changesBetween(new State(), state) });
const set = (text, note) => json(applySettings(new State(), text.split(' ; '), note));

describe('a setting', () => {
  test.each([
    ['v1.4s=1,2.5,3,4', { z1: '0x4080000040400000402000003f800000' }],
    ['v1.4h=-0,.5,0x7e01,-nan', { z1: '0xfe007e0138008000' }],
    ['$v1.s.f={1, 2}', { z1: '0x400000003f800000' }],
    ['v1.s=index:1:0.5', { z1: '0x40200000400000003fc000003f800000' }],
    ['mem[0].s=1,0.5', { mem: { '0x2': '803f', '0x7': '3f' } }],
    ['z0.s={1,2,3,4}', { z0: '0x4000000030000000200000001' }],
    ['z0.b={0x7 <repeats 3 times>, 1}', { z0: '0x1070707' }],
    ['z0.s=[1, 2]', { z0: '0x200000001' }],
    ['v0.s=1,2,3 ; v0.s[1]=5', { z0: '0x30000000500000001' }],
    ['vl=256 ; z0.d[3]=1 ; v0.d[0]=1.0', { z0: `0x1${'0'.repeat(32)}3ff0000000000000` }],
    ['p0.s=1 ; p0.s[2]=1', { p0: '0x101' }],
    ['cpsr=0x60000000', { nzcv: '0x6' }],
    ['pstate=0x83001000', { dit: 1, ssbs: 1, tco: 1, nzcv: '0x8' }],
    ['nzcv=0x60000000', { nzcv: '0x6' }],
    ['nzcv=0001 ; x0=007 ; x1=00', { x0: '0x7', nzcv: '0x1' }],
    ['isa=a32 ; cpsr=0x2c030430', { isa: 't32', q: 1, ge: '0x3', it: '0x6', nzcv: '0x2' }],
  ])('%s', (text, expected) => expect(set(text)).toEqual(expected));

  test.each([
    ['nzcv=0010', /0b0010 for binary.* 10 for decimal/],
    ['x0=0000000000400580', /0x400580 for hexadecimal or 400580 for decimal/],
    ['z0.b=08,09,10', /0x10 for hexadecimal/],
    ['nzcv=1000', /0b1000/],
    ['x0=deadbeef', /0xdeadbeef/],
    ['v0.s[4]=1', /it has 4 such lanes/],
    ['cpsr=0x10', /AArch32/],
  ])('%s is refused', (text, why) => expect(errorOf(() => set(text)).report()).toMatch(why));

  test('d1=1 stays bits, with a note', () => {
    const notes = [];
    expect(set('d1=1 ; d2=0x1 ; d3=0 ; x4=1', (note) => notes.push(note))).toEqual({
      z1: '0x1',
      z2: '0x1',
      x4: '0x1',
    });
    expect(notes).toEqual([expect.stringContaining('write d1=1.0')]);
  });
});

describe('a JSON state', () => {
  test.each([
    [
      { X1: '0x5', lr: 7, SP: 16n },
      { x1: '0x5', x30: '0x7', sp: '0x10' },
    ],
    [
      { x1: -1, w2: '-1', x3: '-0x10' },
      { x1: '0xffffffffffffffff', x2: '0xffffffff', x3: '0xfffffffffffffff0' },
    ],
    [{ z0: -1, VL: 256 }, { z0: `0x${'f'.repeat(64)}` }],
    [
      { 'z0.s': [1, 2.5], d1: 1.5, cpsr: '0x60000000' },
      { z0: '0x402000003f800000', z1: '0x3ff8000000000000', nzcv: '0x6' },
    ],
    [{ mem: { '0x10': Uint8Array.of(1, 2) } }, { mem: { '0x10': '0102' } }],
  ])('%o', (given, expected) => expect(json(stateFromJson(given))).toEqual(expected));

  test.each([
    [{ x1: 1, w1: 2 }, 'the same register'],
    [{ x1: '10' }, 'hexadecimal'],
    [{ w1: '10' }, 'hexadecimal'],
    [{ w1: 2 ** 32 }, 'does not fit'],
    [{ x1: 2 ** 60 }, 'lost its low bits'],
    [{ sm: -1 }, 'negative'],
    [new Map([['x1', 1]]), 'a Map'],
  ])('%o is refused', (given, why) => expect(errorOf(() => stateFromJson(given)).report()).toContain(why));
});

test('JSON may have a fence, comments and a last comma', () => {
  const text = '```json\n// mine\n{\n  "x1": "0x2", // two\n}\n```\n';
  expect(json(readState('a.json', text))).toEqual({ x1: '0x2' });
  const entries = ['# mine', '{"id": "a//b,}", "opcode": 1,},', '['].map((line) =>
    new CaseReader().read(line),
  );
  expect([entries[0], entries[1].id, entries[2].error.report()]).toEqual([
    undefined,
    'a//b,}',
    expect.stringContaining('jq -c'),
  ]);
});

describe('a case', () => {
  const read = (more) => new CaseReader().readObject({ opcode: '0x91000420', ...more });

  test.each([
    { x1: '0x1' },
    { W1: 1, state: {} },
    { mem: {} },
    { vl: 256 },
    { State: {} },
    { Base: 'a' },
    { regs: { x1: 1 } },
  ])('with %o beside its opcode is an error', (more) =>
    expect(read(more).error.message).toContain('a case has no key'),
  );

  test("keeps keys that are its author's own", () => {
    expect(read({ comment: 'x', seed: 3, meta: { x1: 1 }, input: 'fuzzer' }).error).toBeUndefined();
  });
});
