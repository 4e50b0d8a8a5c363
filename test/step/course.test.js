/** Runs of several instructions. The expected values are worked by hand from the loop below. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Stepper, trace } from '../../src/index.js';
import { Checkpoints } from '../../src/step/course/checkpoints.js';
import { spec } from './support.js';

/**
 *  0x1000  add x3, x1, #5            instruction 0
 *  0x1004  stnt1b {z0.b, z8.b}, pn8, [x4]
 *  0x1008  add x0, x0, #3            2, 5, 8 and so on
 *  0x100c  subs x1, x1, #1
 *  0x1010  b.ne 0x1008
 *  0x1014  add x2, x0, x3            3 * rounds + 2
 */
const CODE = '0x91001423 0xa1600088 0x91000c00 0xf1000421 0x54ffffc1 0x8b030002';

function open(rounds = 500, options = {}) {
  const state = { pc: '0x1000', x1: rounds, x4: '0x8000', sm: 1, p8: '0x5', z0: '0x0201' };
  const stepper = new Stepper(spec, CODE, { state, ...options });
  const run = (...commands) => commands.map((command) => stepper.command(command)).at(-1);
  return { stepper, run, x: (n) => Number(stepper.state[`x${n}`] ?? 0) };
}

test('any mix of moves by instruction ends in the state that the arithmetic gives', () => {
  const moves = fc.array(fc.integer({ min: -700, max: 700 }).filter(Boolean), { maxLength: 5 });
  const { stepper, run, x } = open(2000);
  const holds = (counts) => {
    run('restart');
    let time = 0;
    for (const count of counts) {
      run(count > 0 ? `stepi ${count}` : `reverse-stepi ${-count}`);
      time = Math.max(0, time + count);
      expect([stepper.instruction, x(0), x(1)]).toEqual([
        time,
        3 * Math.floor(time / 3),
        2000 - Math.max(0, Math.floor((time - 1) / 3)),
      ]);
    }
  };
  fc.assert(fc.property(moves, holds), { seed: 16, numRuns: 15 });
});

test("next and step go on into the next instruction's text, and back returns", () => {
  const { stepper, run } = open();
  while (stepper.instruction === 0) run('next');
  expect(run('frame')).toMatch(/^Decode at stnt1b_mzx_p_bi.md:20, step 1:0/);
  expect(run('back')).toMatch(/add x3, x1, #5[^]*=> +\d+ +X\[result_reg, width\] = sum;/);
  expect(run('step')).toMatch(/^=> 0x1004 {2}stnt1b \{ z0.b, z8.b \}, pn8, \[x4\] {2}\(instruction 1\)/);
});

test('breakpoints on an address: conditions, counts and ignore, in both directions', () => {
  const { stepper, run, x } = open();
  expect(run('break *0x100c if $x0 == 30', 'continue')).toMatch(
    /^Breakpoint 1, 0x100c\n=> 0x100c {2}subs x1, x1, #1/,
  );
  expect(stepper.instruction).toBe(30);
  run('condition 1', 'ignore 1 100', 'continue');
  expect(x(0)).toBe(333);
  run('continue 9', 'reverse-continue 110');
  expect(x(0)).toBe(30);
  expect(run('delete', 'continue')).toMatch(/^The code has run to its end\.\n[^]*x2 = 0x7d5 /);
  expect(stepper.result.changed).toMatchObject({ x0: '0x5dc', x2: '0x7d5', mem: { '0x8000': '0102' } });
});

test.each([
  ['break ADD_64_addsub_shift', 1502, 1502],
  ['break subs', 3, 1500],
  ['break ADD_addsub_shift.md:39', 1502, 1502],
  ['break CounterToPredicate', 1, 1],
  ['watch x0 if x0 == 1200', 1199, 1199],
  ['watch 0x8001', 1, 1],
  ['rwatch x3', 1502, 1502],
  ['watch nzcv if x0 > 1495', 1497, 1500],
])('%s is hit first in instruction %i, and last in %i', (command, first, last) => {
  const { stepper, run } = open();
  expect(run(command, 'continue')).toMatch(/^(Break|Watch)point 1/);
  expect(stepper.instruction).toBe(first);
  run('disable', 'continue', 'enable', 'reverse-continue');
  expect(stepper.instruction).toBe(last);
});

test('why names the instruction and the line, and follows the value further back', () => {
  const { run } = open();
  expect(run('continue', 'why x2')).toMatch(
    /^x2 was last written at ADD_addsub_shift.md:\d+, step 1502:\d+\n +0x1014 {2}add x2, x0, x3/,
  );
  expect(run('why')).toMatch(/^x0 was last written[^]*\(instruction 1499\)[^]*wrote {2}x0 = 0x5dc/);
  expect(run('why/2 x3')).toMatch(/add x3, x1, #5 {2}\(instruction 0\)[^]*Nothing has written x1 so far/);
  expect(run('why 0x8001')).toMatch(/stnt1b_mzx_p_bi.md:92, step 1:\d+\n +0x1004 {2}stnt1b/);
});

test('a set is made again in each replay, whether between instructions or within one', () => {
  const { stepper, run, x } = open();
  run('stepi 2', 'set $x1 = 10', 'next 4', 'set amount = 1000', 'continue');
  expect([stepper.instruction, x(0)]).toEqual([32, 1027]);
  expect(run('goto 3:', 'why x1')).toBe('You wrote x1 before instruction 2, with set $x1 = 10.\n');
  run('goto 1:');
  expect(x(1)).toBe(500);
  run('continue');
  expect(x(0)).toBe(1027);
  expect(run('restart')).toMatch(/^Undid 2 changes/);
  run('set $pc = 0x1014', 'continue');
  expect([stepper.instruction, x(0)]).toEqual([0, 0]);
});

test('an exception ends the run on its line, and why gives the condition', () => {
  const { run } = open(1, { state: { pc: '0x1000' } });
  expect(run('break exception trap', 'continue')).toMatch(
    /^Breakpoint 1, exception trap\n=> 0x1004[^]*trap: /,
  );
  expect(run('why')).toMatch(
    /It was decided in Operation at stnt1b_mzx_p_bi.md:\d+[^]*CheckStreamingSVEEnabled/,
  );
});

test('a run stops at the limit of instructions, and can go back from there', () => {
  const { stepper, run } = open(500, { limits: { instructions: 100 } });
  expect(run('continue')).toMatch(/^The limit of 100 instructions is reached/);
  run('reverse-stepi');
  expect(stepper.instruction).toBe(99);
});

test.each([
  [['x/2i $pc'], '=> 0x1000  add x3, x1, #5\n   0x1004  stnt1b { z0.b, z8.b }, pn8, [x4]\n'],
  [['disassemble /r 0x1010,+4'], '   0x1010  54ffffc1  b.ne 0x1008\n'],
  [['print 6 * 7', 'print x1', 'print $1 + UInt($2) + UInt($)'], '$1 + UInt($2) + UInt($) = 1042\n'],
  [['set d2 = 0x3ff8000000000000', 'print $d2'], 'd2 = 0x3ff8000000000000 (1.5)\n'],
  [['set z1.s = 0.1,-inf', 'print/f z1.s'], 'z1.s = [0.1, -inf, 0.0, 0.0]\n'],
  [['set fpsr = 0x11', 'print $fpsr'], 'fpsr = 0x11 [IOC IXC]\n'],
  [['print 1.0 / 8.0'], '1.0 / 8.0 = 0.125\n'],
  [['ptype imm12'], 'type = bits(12)\n'],
  [['set mem[0x20] = 68690a00', 'x/s 0x20'], '0x20  "hi\\n"\n'],
  [['print *(short *) 0x1000'], '*(short *) 0x1000 = 0x1423\n'],
])('%j', (commands, shown) => expect(open().run(...commands)).toBe(shown));

test('no line of commands, however odd, is an internal error', () => {
  const commands =
    'break watch rwatch catch ignore print/f x/3i x/s xp disassemble ptype why why/2 goto set stepi nexti rsi rni next back until finish display list up'.split(
      ' ',
    );
  const words = [
    '',
    '1',
    '0',
    '3:',
    '2:1',
    '$1',
    '$',
    '$pc',
    '*',
    '&a',
    'x1',
    'z0.s',
    'q0',
    '= 5',
    'if',
    'exception',
    'encoding',
    '(int *)',
    '0x1008',
    ',+8',
    'amount',
    '-1',
  ];
  const line = fc.tuple(fc.constantFrom(...commands), fc.array(fc.constantFrom(...words), { maxLength: 2 }));
  const { stepper } = open(3);
  const holds = ([command, rest]) =>
    void expect(stepper.command(`${command} ${rest.join(' ')}`)).not.toContain('internal error');
  fc.assert(fc.property(line, holds), { seed: 16, numRuns: 300, endOnFailure: true });
});

test('a trace has each instruction in turn, and the result of them all', () => {
  const seen = new Set();
  const result = trace(spec, '0xd2800540 0x91000401', ({ instruction, pc }) =>
    seen.add(`${instruction} ${pc}`),
  );
  expect([...seen]).toEqual(['0 0x0', '1 0x4']);
  expect(result).toEqual({ outcome: 'ok', changed: { pc: '0x8', x0: '0x2a', x1: '0x2b' } });
});

test('checkpoints stay few, and lie closer together near the present', () => {
  const checkpoints = new Checkpoints();
  const last = 5000;
  for (let time = 0; time <= last; time++) checkpoints.add({ time }, 4096);
  expect(checkpoints.count).toBeLessThanOrEqual(48);
  for (const distance of [1, 10, 100, 1000, 4000])
    expect(last - distance - checkpoints.latestBy(last - distance).time).toBeLessThanOrEqual(distance);
});
