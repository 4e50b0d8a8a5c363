import { expect, test } from 'vitest';
import { State } from '../../src/runtime/state.js';
import { Subject } from '../../src/step/engine/subject.js';
import { drive, open, PROGRAM, spec } from './support.js';

const transcript = (run, commands) => commands.map((command) => `(asl) ${command}\n${run(command)}`).join('');
const currentLine = (text) => Number(/^=> +(\d+)/m.exec(text)?.[1]);

test('a session on a program', async () => {
  const commands = [
    'next',
    'step',
    '',
    'step 3',
    'backtrace',
    'up',
    'print n * 2',
    'down',
    'finish',
    'next 2',
    'list',
  ];
  commands.push(
    'until 35',
    'display total',
    'next',
    'why squares',
    'watch total',
    'continue',
    'info breakpoints',
  );
  commands.push(
    'delete',
    'continue',
    'locals',
    'step',
    'reverse-next 2',
    'restart',
    'back',
    'help watch',
    'help',
  );
  await expect(transcript(open(PROGRAM).run, commands)).toMatchFileSnapshot('snapshots/program.txt');
});

test('mistakes are explained, and move nothing', async () => {
  const { run, session } = open(PROGRAM);
  run('next 2');
  const before = session.moment.index;
  const mistakes = [
    'nxt',
    're',
    'step x',
    'step 0',
    'finish 2',
    'print',
    'print 1 +',
    'print pairs',
    'print 1 DIV 0',
  ];
  mistakes.push(
    'print/q 1',
    'print z0.h[8]',
    'x',
    'x TRUE',
    'break 900',
    'break Factorail',
    'break nowhere.asl:3',
  );
  mistakes.push(
    'break 35 if ii == 2',
    'break 35 if',
    'watch __proto__',
    'why 1 +',
    'delete 7',
    'set',
    'set pair = 3',
  );
  mistakes.push(
    'set nope = 1',
    'set x0 = 2^64',
    'up',
    'down',
    'info',
    'regs x99',
    'undisplay 4',
    'constructor',
    '\x1b[2J',
  );
  const shown = transcript(run, mistakes);
  expect(shown.match(/^error: /gm)).toHaveLength(mistakes.length);
  expect(session.moment.index).toBe(before);
  await expect(shown.replace('\x1b', 'ESC')).toMatchFileSnapshot('snapshots/mistakes.txt');
});

test('a failed assertion stops on its line, with the state still there', () => {
  const { run } = open(PROGRAM);
  const stop = run('continue');
  expect(currentLine(stop)).toBe(38);
  expect(stop).toContain('assertion failed: total == 0');
  // 34 rounds add 0!, 33 add 1! and 33 add 2!.
  expect(run('print total')).toBe('total = 133\n');
  expect(run('print pair')).toBe('pair = {low=24, high=3}\n');
});

test('print changes no variable, global, register or output', () => {
  const { run } = open(PROGRAM);
  expect(run('next 3', 'print Bump() + Bump()')).toBe('Bump() + Bump() = 3\n');
  expect(run('print (total, squares[[0]], UInt(x5))')).toBe('(total, squares[[0]], UInt(x5)) = (0, 0, 0)\n');
});

test('a condition changes nothing either', () => {
  const { run } = open(PROGRAM);
  expect(run('break 36 if Bump() < 0', 'continue')).not.toContain('bumped');
  expect(run('print (total, squares[[0]], UInt(x5))')).toContain('= (133, 0, 0)');
});

test('set holds from its step on, however that is crossed', () => {
  const { run } = open(PROGRAM);
  expect(run('tbreak 38', 'continue', 'set total = 0')).toBe('total = 0  (was 133)\n');
  expect(run('reverse-next', 'print total')).toBe('total = 132\n');
  expect(run('next', 'why total')).toMatch(/^You wrote total at step \d+, with set total = 0/);
  expect(run('reverse-continue', 'continue')).toContain('main returned 0');
  expect(run('restart', 'continue')).toContain('assertion failed');
});

test('a set drops the later ones, whose steps may no longer exist', () => {
  const { run } = open(PROGRAM);
  expect(run('step 50', 'set total = 1000', 'back 49', 'set pair.high = 9')).toContain('1 later set');
  expect(run('continue', 'print total')).toBe('total = 133\n');
});

test("set reaches a caller's frame, and one item of a large array", () => {
  const { run } = open(PROGRAM);
  run('break Factorial if n == 1', 'continue', 'delete', 'frame 4', 'set squares[[99]] = 5');
  expect(run('set pair.high = 7', 'next', 'print (pair.high, squares[[99]])')).toContain('= (7, 5)');
});

test('breakpoints are counted, disabled and met in reverse', () => {
  const { run } = open(PROGRAM);
  expect(run('break 35 if i MOD 10 == 0', 'continue 8', 'print i')).toBe('i = 70\n');
  expect(run('reverse-continue 6', 'print i')).toBe('i = 10\n');
  expect(run('condition 1 i == 93', 'continue', 'print i')).toBe('i = 93\n');
  expect(currentLine(run('disable 1', 'reverse-continue'))).toBe(30);
  expect(run('enable', 'next 1000', 'print i')).toBe('i = 93\n');
});

test('a watchpoint stops after the write going forwards, and before it going back', () => {
  const { run } = open(PROGRAM);
  expect(run('watch total if total > 100', 'continue')).toContain('total = 101  (was 100)');
  expect(currentLine(run('reverse-continue'))).toBe(36);
  expect(run('print total')).toBe('total = 100\n');
});

test('watch and why take one lane', () => {
  const { run } = open(
    'func main() => integer begin var v: bits(32); for e = 0 to 3 do v[e*:8] = (e + 1)[7:0]; end; return 0; end;',
  );
  expect(run('next', 'watch v.b[2]', 'continue')).toContain('v = 0x00030201  (was 0x00000201)');
  expect(run('continue', 'why v.b[1]')).toContain('read   e = 1');
});

test('until leaves a loop', () => {
  expect(currentLine(open(PROGRAM).run('until 36', 'until'))).toBe(38);
});

test('ASL0, with a variable that outlives its block', () => {
  const { run } = open(
    'integer main()\n    if TRUE then\n        wide = 0x1234<15:0>;\n    return UInt(wide<7:4>);\n',
  );
  expect(run('next 2', 'print wide<11:8>')).toBe('wide<11:8> = 0x2\n');
  expect(run('set wide<7:4> = 0', 'continue')).toContain('main returned 0');
});

test('an endless program stops at the limit, can be stepped back from there, and keeps only a window', () => {
  const endless = 'func main() => integer begin var i = 0; while TRUE do i = i + 1; end; return 0; end;';
  const { run, session } = open(endless, [], { limits: { steps: 20_000 } });
  expect(run('continue')).toContain('--limit steps=N');
  expect(run('back 4', 'print i')).toMatch(/^i = 999\d\n$/);
  expect(session.timeline.kept.size).toBeLessThan(1000);
});

test('a mended line is marked, under its number in the file', () => {
  const text = 'func main() => integer\nbegin\n    return 0;\nend;';
  const origins = [{ line: 7 }, { line: 8 }, { line: 20, mended: true }, { line: 21 }];
  const subject = new Subject(
    spec,
    {},
    { program: { file: 'page.txt', text, dialect: 'asl1', origins } },
    new State(),
  );
  expect(drive(subject).run('frame')).toContain('=>  20      return 0;  (mended by errata)\n    21  end;');
});

test('completion offers commands, variables and functions', () => {
  const { stepper, run } = open(PROGRAM);
  run('next');
  expect(stepper.complete('reverse-c')).toEqual([['reverse-continue'], 'reverse-c']);
  expect(stepper.complete('print 1 + pai')).toEqual([['pair'], 'pai']);
  expect(stepper.complete('break Fa')).toEqual([['Factorial', 'Fail'], 'Fa']);
});
