import { expect, test } from 'vitest';
import { open, SETTINGS, STORE_FOUR, STORE_TWO } from './support.js';

/** Step numbers count the library's statements too, and these snapshots are not about those. */
const transcript = (run, commands) =>
  commands
    .map((command) => `(asl) ${command}\n${run(command)}`)
    .join('')
    .replace(/step \d+|\d+ steps/g, 'STEP');

test('a session on a strided store', async () => {
  const commands = [
    'locals',
    'next 3',
    'watch active',
    'continue',
    'print counter',
    'break Mem if position == 16',
  ];
  commands.push(
    'continue',
    'next',
    'why 0x1010',
    'why Rn',
    'regs',
    'x/20 start',
    'x/2xg 0x1000',
    'reverse-continue',
  );
  commands.push('delete', 'continue');
  await expect(transcript(open(STORE_TWO, SETTINGS).run, commands)).toMatchFileSnapshot(
    'snapshots/store.txt',
  );
});

test('break on an accessor stops once in the caller before each access, either way', () => {
  const { run } = open(STORE_TWO, SETTINGS);
  const positions = (command) => {
    const met = [];
    while (run(command).includes('Breakpoint 1')) met.push(Number(run('print position').split('=')[1]));
    return met;
  };
  const all = [...Array(19).keys()];
  run('break Mem');
  expect(positions('continue')).toEqual(all);
  expect(positions('reverse-continue')).toEqual(all.toReversed());
  expect(run('continue 3', 'x/4 0x1000')).toBe('0x1000  01 02 00 00\n');
});

test.each([
  ['z0.h', 'z0.h = 0201 0403 0605 0807 0a09 0c0b 0e0d 100f'],
  ['z8.s[1]', 'z8.s[1] = 0x87868584'],
  ['/d z8.b[2]', 'z8.b[2] = -126'],
  ['pn8', 'pn8 = 0x27: the first 19 8-bit elements are active'],
  ['p8.b', 'p8.b = 111..1..........  (4 of 16 lanes active)'],
  ['w0', 'w0 = 0x00001000'],
  ['/u $x0 + 1', '$x0 + 1 = 4097'],
  ['UInt(z0<15:8>) + vl', 'UInt(z0<15:8>) + vl = 130'],
  ['z0[15:8] :: PNg', "z0[15:8] :: PNg = '00000010000'"],
])('print %s', (expression, shown) => {
  expect(open(STORE_TWO, SETTINGS).run(`print ${expression}`)).toBe(`${shown}\n`);
});

test('set moves the rest of a store', () => {
  const { run } = open(STORE_TWO, SETTINGS);
  run(
    'tbreak Mem if position == 1',
    'continue',
    'set start = 0x2000',
    'set z8.b = all:0xee',
    'set x9 = position + 1',
  );
  expect(run('continue', 'x/3 0x1000')).toBe('0x1000  01 02 00\n');
  expect(run('x/4 0x200f')).toBe('0x200f  10 ee ee ee\n');
  expect(run('print x9')).toBe('x9 = 0x2\n');
});

test.each([
  ['a trap', STORE_TWO, [], {}, /=> +\d+ +CheckStreamingSVEEnabled\(\);[^]*\ntrap: /],
  ['UNDEFINED', STORE_TWO, [], { withoutFeatures: ['SME2'] }, /=> +\d+ +if !HaveSME2[^]*\nUNDEFINED\n/],
  [
    'a fault',
    STORE_TWO | (31 << 5),
    [...SETTINGS, 'sp=8'],
    {},
    /=> +\d+ +CheckSPAlignment\(\);[^]*\nfault: /,
  ],
])("%s stops on the page's line, with its variables", (_, opcode, settings, options, stop) => {
  const { run } = open(opcode, settings, options);
  expect(run('continue')).toMatch(stop);
  expect(run('print UInt(PNg)')).toBe('UInt(PNg) = 0\n');
});

test('the end names a choice that the architecture leaves open', () => {
  expect(open(STORE_TWO | (31 << 5), ['sm=1']).run('continue')).toContain(
    'for CHECKSPNONEACTIVE; this run took',
  );
});

test('every stop fits 80 columns and one screen with vectors of 2048 bits', () => {
  const { run } = open(STORE_FOUR, [...SETTINGS, 'svl=2048', 'pn8.b=900']);
  const stops = [...Array(120).fill('step'), 'continue', ...Array(20).fill('reverse-next')].map((command) =>
    run(command),
  );
  const lines = [...stops, run('locals'), run('regs'), run('print z0'), run('why 0x1100')]
    .join('')
    .split('\n');
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(Math.max(...stops.map((stop) => stop.split('\n').length))).toBeLessThanOrEqual(24);
});

test('a short way back in the largest store takes no replay, and a long way one', () => {
  const { run, session } = open(STORE_FOUR, [...SETTINGS, 'svl=2048', 'pn8.b=all']);
  run('continue', 'back');
  const { subject } = session;
  const replay = subject.replay.bind(subject);
  let replays = 0;
  subject.replay = (...args) => (replays++, replay(...args));
  run('back', 'back 100', 'reverse-next 5');
  expect(replays).toBe(0);
  run('back 5000');
  expect(replays).toBe(1);
});
