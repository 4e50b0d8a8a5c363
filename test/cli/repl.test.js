import { expect, test } from 'vitest';
import { Dialogue } from '../../src/cli/repl-dialogue.js';
import { Machine } from '../../src/machine/machine.js';
import { Workbench } from '../../src/scripting/workbench.js';
import { State } from '../../src/runtime/state.js';
import { loadSpec } from '../../src/spec/load.js';
import { asl } from '../support/cli.js';

const repl = (input, ...args) => asl(['repl', ...args], { input });

test('variables, types and functions of both dialects last from one input to the next', () => {
  const input = `var total = UInt(X{64}(1));
type Pair of record {a: integer, b: integer};
var pair = Pair {a = 1, b = 2}
func Add(p: Pair)
begin

    total = total + Twice(p.b);
end;
integer Twice(integer n)
    if n < 0 then
        return 0;
    else
        return 2 * n;
Add(pair);
total
func Twice(n: integer) => integer begin return 100; end;
Add(pair)
total +
  1
for i = 1 to 2 do
    println i;
end;
if total == 0 then
    X[2, 64] = Zeros(64);
else
    X[2, 64] = Ones(64);
X{32}(2)
`;
  expect(repl(input, '--set', 'x1=5')).toMatchObject({
    status: 0,
    stdout: '9\n110\n1\n2\n0xffffffff\n',
    stderr: '',
  });
});

test('no error ends it, and a failed declaration leaves the old variable', () => {
  const { status, stdout, stderr } = repl(
    'let a = 1;\n1 ) 2\nnothing\nlet a = 1 DIV 0;\nUndefined();\n:what\na\n(1 +',
  );
  expect([status, stdout]).toEqual([0, '1\n']);
  expect(stderr.match(/^\w.*?(?=: )/gm).filter((heading) => !heading.includes('|'))).toEqual([
    'syntax error',
    'unsupported',
    'runtime error',
    'runtime error',
    'error',
    'syntax error',
  ]);
});

test('commands set the state, run an instruction on it and leave', () => {
  const { stdout } = repl(':set x1=2 x2=3\n:run 0x8b020020\n:state\n:quit\n77\n');
  expect(JSON.parse(stdout.trimEnd().split('\n').at(-1))).toMatchObject({ pc: '0x4', x0: '0x5' });
});

test('completion knows the library, variables, commands and encodings', async () => {
  const dialogue = new Dialogue(new Workbench(new Machine(await loadSpec()), new State()), true);
  dialogue.take('let CounterOfMine = 1;');
  expect(dialogue.complete('1 + Counter')).toEqual([
    expect.arrayContaining(['CounterOfMine', 'CounterToPredicate']),
    'Counter',
  ]);
  expect(dialogue.complete(':s')[0]).toEqual([':set', ':show', ':state']);
  expect(dialogue.complete(':run MOVZ_6')[0]).toEqual(['MOVZ_64_movewide']);
});
