import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readState } from '../../src/cases/state-file.js';
import { stateToJson } from '../../src/cases/state-json.js';
import { errorOf } from '../support/asl.js';

const PLAIN = { vl: 128, svl: 128, sm: 0, za: 0 };
const saying = (text) => expect.stringContaining(text);

function read(text) {
  const notes = [];
  return [stateToJson(readState('dump', text, undefined, (note) => notes.push(note))), notes];
}

const recorded = (name) => read(readFileSync(new URL(`dumps/${name}.txt`, import.meta.url), 'utf8'));

// gdb 13 and QEMU 7.2 printed these after: mov x1, #41; index z1.s, #1, #1; fmov d2, #1.5; ptrue p1.h; cmp x1, #41
test.each([
  ['gdb', 256],
  ['qemu', 512],
])('the registers as %s prints them', (name, vl) => {
  const lanes = Array.from({ length: vl / 32 }, (_, i) => (vl / 32 - i).toString(16).padStart(8, '0'));
  expect(recorded(name)[0]).toMatchObject({
    vl,
    x1: '0x29',
    z1: `0x${lanes.join('').replace(/^0+/, '')}`,
    z2: '0x3ff8000000000000',
    p1: `0x${'5'.repeat(vl / 32)}`,
    nzcv: '0x6',
  });
});

// After: mov r1, #41; vmov.f64 d2, #1.5
test.each(['gdb-arm', 'qemu-arm'])('AArch32, as in %s', (name) => {
  const [state] = recorded(name);
  expect([state.isa, state.r1, state.d2, state.d3]).toEqual(['a32', '0x29', '0x3ff8000000000000', undefined]);
});

test("a session of gdb's, with a backtrace, a listing and memory", () => {
  const text = `(gdb) bt
#0  scale (x2=0x7, d0=1) at a.c:3
=> \x1b[34m0x400580\x1b[m <main+4>:	mov	x3, #0x10
(gdb) info registers x1 cpsr v0
\x1b[31mx1\x1b[m             0xffffffffffffffff  -1
cpsr           0x80001000          [ EL=0 BTYPE=0 SSBS N ]
v0             {
  d = {
    f = {0x1, 0x0},
    u = {0x1, 0x2}
  }
}
(gdb) x/2xh 0x1000
0x1000 <table>:	0x0201	0x0403`;
  const mem = { '0x1000': '01020304' };
  const state = { x1: '0xffffffffffffffff', ssbs: 1, nzcv: '0x8', z0: '0x20000000000000001', mem };
  expect(read(text)).toEqual([{ ...PLAIN, ...state }, []]);
});

test('lldb', () => {
  const text = `(lldb) register read
General Purpose Registers:
        x0 = 0x0000000100000010
        lr = 0x0000000100003f80  a.out\`main + 20
      cpsr = 0x20000000
        w0 = 0x00000010
        v1 = {0x00 0x00 0xc0 0x3f 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x01}
        s1 = 1.5
        d2 = 0.333333`;
  const state = {
    x0: '0x100000010',
    x30: '0x100003f80',
    nzcv: '0x2',
    z1: '0x100000000000000000000003fc00000',
  };
  expect(read(text)).toEqual([{ ...PLAIN, ...state }, [saying('no hexadecimal value for d2;')]]);
});

test.each(['[   12.345678] ', 'May  1 10:00:00 box kernel: [ 1.2][  T12] ', ''])(
  'an oops, after %j',
  (prefix) => {
    const lines = [
      'Internal error: Oops: 0000000096000004 [#1] SMP',
      '  CM = 0, WnR = 0',
      'pstate: 60400005 (nZCv daif +PAN -UAO -TCO -DIT -SSBS BTYPE=--)',
      'pc : add_up+0x14/0x30',
      'lr : 0xffff800008001234',
      'sp : ffff80000a1b3c40',
      'x29: ffff80000a1b3c50 x28: 0000000000000010 x27: 0000000000000000',
      'x2 : 0000000000400580 x1 : 0000000000000000 x0 : dead000000000100',
      'Code: d503201f f9400001 (f9400020)',
    ];
    const [state, notes] = read(lines.map((line) => prefix + line).join('\n'));
    expect(state).toEqual({
      ...PLAIN,
      ...{ sp: '0xffff80000a1b3c40', x0: '0xdead000000000100', x2: '0x400580', x28: '0x10' },
      ...{ x29: '0xffff80000a1b3c50', x30: '0xffff800008001234', nzcv: '0x6' },
    });
    expect(notes).toEqual(
      expect.arrayContaining([saying('says EL1'), saying('no hexadecimal value for pc;')]),
    );
  },
);

test.each([
  [
    '  x0: 0x01   x1: 0x29\n  fp: 0x10   lr: 0x20 cpsr: 0x60000000',
    { x0: '0x1', x1: '0x29', x29: '0x10', x30: '0x20', nzcv: '0x6' },
    [],
  ],
  ['*X0   0x1\n X2   5\n X3   12', { x0: '0x1', x2: '0x5' }, ['no hexadecimal value for x3']],
  ['x1 = 0x1\nx2 = 1234567890123456', { x1: '0x1' }, ['no hexadecimal value for x2']],
  ['x1 = 0x10\n0x00000010: 01 02 ab          ...', { x1: '0x10', mem: { '0x10': '0102ab' } }, []],
  ['x1 0x10 16\n0x10:\t0x400580 <main>\t0x7', { x1: '0x10' }, ['dump:2: this memory is left out']],
])('nothing of %j is lost in silence', (text, state, notes) =>
  expect(read(text)).toEqual([{ ...PLAIN, ...state }, notes.map(saying)]),
);

test('of a log with several dumps the last is used, and nothing is left of the others', () => {
  const [state, notes] = read(
    ' PC=0000000000000010 X00=0000000000000001\n PC=0000000000000014 X01=0000000000000002',
  );
  expect([state, notes]).toEqual([{ ...PLAIN, pc: '0x14', x1: '0x2' }, [saying('2 dumps')]]);
});

test.each([
  ['x0 0x1\nx1 0x10000000000000000', 'dump:2: x1 has 64 bits'],
  ['vg 0x8 8\nz0 {q = {u = {0x1, 0x2...}}}', 'dump:2: only 256 of the 512 bits of z0'],
  ['no registers here', 'no line of it gives a register a value'],
])('%j is refused', (text, why) => expect(errorOf(() => read(text)).message).toContain(why));

test('any registers come back as they were printed, in each layout', () => {
  const digits = (value) => value.toString(16).padStart(16, '0');
  const layouts = [
    (n, value) => `x${n}             0x${value.toString(16)}   ${value}\n`,
    (n, value) => `   x${n} = 0x${digits(value)}\n`,
    (n, value) => `X${String(n).padStart(2, '0')}=${digits(value).toUpperCase()}${n % 3 === 2 ? '\n' : ' '}`,
    (n, value) => `x${String(n).padEnd(2)}: ${digits(value)}${n % 3 === 2 ? '\n[ 1.0] ' : ' '}`,
    (n, value) => `x${String(n).padEnd(2)} ${digits(value)}${n % 4 === 3 ? '\n    ' : '  '}`,
  ];
  const values = fc.array(fc.bigInt(1n, 2n ** 64n - 1n), { minLength: 1, maxLength: 31 });
  const property = fc.property(values, fc.constantFrom(...layouts), (all, layout) => {
    const expected = Object.fromEntries(all.map((value, n) => [`x${n}`, `0x${value.toString(16)}`]));
    expect(read(all.map((value, n) => layout(n, value)).join(''))).toEqual([{ ...PLAIN, ...expected }, []]);
  });
  fc.assert(property, { seed: 17 });
});
