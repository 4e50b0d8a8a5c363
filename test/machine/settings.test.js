import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applySettings } from '../../src/cases/settings.js';
import { readStateFile } from '../../src/cases/state-file.js';
import { stateToJson } from '../../src/cases/state-json.js';
import { State } from '../../src/runtime/state.js';
import { errorOf } from '../support/asl.js';
import { folderWith } from '../support/cli.js';

const DEFAULTS = { vl: 128, svl: 128, sm: 0, za: 0 };
const set = (settings) => stateToJson(applySettings(new State(), settings.split(' ')));

test.each([
  ['X0=0X1_000', { x0: '0x1000' }],
  ['x1=-1 lr=10', { x1: '0xffffffffffffffff', x30: '0xa' }],
  ['x3=-1 w3=-2', { x3: '0xfffffffe' }],
  ['nzcv=0b0110', { nzcv: '0x6' }],
  ['v0=0x1234 d1=1', { z0: '0x1234', z1: '0x1' }],
  ['z0.h=1,2,-1', { z0: '0xffff00020001' }],
  ['z0.s=index', { z0: '0x3000000020000000100000000' }],
  ['z0.d=index:10:-1', { z0: '0x9000000000000000a' }],
  ['v0.4s=all:7', { z0: '0x7000000070000000700000007' }],
  ['z0.h=1.0,-2.5,65504.0,5.9604645e-8,inf', { z0: '0x7c0000017bffc1003c00' }],
  ['z0.s=1.5 z1.d=-0.0 s2=1.0', { z0: '0x3fc00000', z1: '0x8000000000000000', z2: '0x3f800000' }],
  ['p0.s=1,0,1 p1=all p2.h=first:2', { p0: '0x101', p1: '0xffff', p2: '0x5' }],
  ['v1.8b=all:1', { z1: '0x101010101010101' }],
  ['pn8=5', { p8: '0x5' }],
  [
    'pn8.h=3 pn9.b=all pn10.s=all-but:1 pn11=count:2 pn12.b=64',
    { p8: '0xe', p9: '0x8001', p10: '0x800c', p11: '0x5', p12: '0x8001' },
  ],
  ['p15=0x1_0000 svl=256 sm=1', { p15: '0x10000', svl: 256, sm: 1 }],
  ['za[15].d=1,1', { 'za[15]': '0x10000000000000001' }],
  ['mem[0x10]=0102ff', { mem: { '0x10': '0102ff' } }],
  ['mem[-1].h=0x0102', { mem: { '0x0': '01', '0xffffffffffffffff': '02' } }],
  ['mem[16].b=index:1*3', { mem: { '0x10': '010203' } }],
])('%s', (settings, state) => expect(set(settings)).toEqual({ ...DEFAULTS, ...state }));

test.each([
  ['x0=0x1_0000_0000_0000_0000', 'x0 has 64 bits'],
  ['w0=0x1_0000_0000', 'does not fit in 32 bits'],
  ['x31=1', 'there is no register "x31"'],
  ['x0=ten', "'ten' is not a number"],
  ['x0', 'KEY=VALUE'],
  ['sm=2', 'sm has 1 bit'],
  ['vl=384', 'vl must be one of'],
  ['p0=0x1_0000', 'p0 has 16 bits when vl is 128'],
  ['z0.b=256', 'does not fit in 8 bits'],
  ['z0.d=1,2,3', '3 lanes are given, and there is room for 2'],
  ['z0.h=70000.0', 'does not fit in 16 bits'],
  ['z0=1,2', 'lanes need a size'],
  ['p0.b=1,2', 'lanes are 0 or 1'],
  ['pn8.d=9', 'hold 8 elements of 64 bits'],
  ['mem[0]=0x0102', 'in order of address'],
])('%s is refused by name', (setting, cause) => {
  const { message } = errorOf(() => set(setting));
  expect(message).toContain(`cannot set ${setting}: `);
  expect(message).toContain(cause);
});

test('a state file is a state, or lines of which the last gives the state', () => {
  const folder = folderWith({
    bare: '{\n  "x0": "0x1"\n}\n',
    lines:
      '{"define":"a","state":{"x0":"0x1","x1":"0x2"}}\n{"opcode":"0x0","base":"a","state":{"x1":"0x3"}}\n',
    broken: '{\n  "x0": "0x1",\n  x1\n}\n',
  });
  const read = (name) => stateToJson(readStateFile(join(folder, name)));
  expect(read('bare')).toEqual({ ...DEFAULTS, x0: '0x1' });
  expect(read('lines')).toEqual({ ...DEFAULTS, x0: '0x1', x1: '0x3' });
  expect(errorOf(() => read('broken')).message).toContain('broken:3: this is not JSON');
});

test.each([
  ['cpsr=60000000', 'ambiguous'],
  ['v1.2s=1,2,3', 'room for 2'],
])('%s is refused, and not read in some other way', (setting, why) =>
  expect(() => set(setting)).toThrow(why),
);
