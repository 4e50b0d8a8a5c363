import { expect, test } from 'vitest';
import { asl, folderWith } from '../support/cli.js';

const on = (command, text) => asl([command, 'a.asl'], { cwd: folderWith({ 'a.asl': text }) });

test.each([
  ['let a: bits(64) = X{64}(1);\nlet b: bits(32) = a;\nX{32}(2) = b;\n', 1, '1 fault'],
  ['var t: integer = 0;\nfor i = 1 to 3 do t = t + i; end;\nprintln t;\n', 0, '1 definition: no faults'],
  ['bits(N) Foo(bits(N) x);\nBar();\n', 0, '2 definitions: no faults'],
  ['integer d = UInt(Rd);\nX[d, 64] = Ones(64);\n', 0, '1 page'],
])('check tells a program, a library and a page apart: %j', (text, status, summary) => {
  expect(on('check', text)).toMatchObject({ status, stdout: expect.stringContaining(summary) });
});

test.each(['integer y = 2;\nprintln(y);\n', 'x = 1;\nif x == 1 then\n    println(2);\n'])(
  'exec takes %j for ASL0',
  (text) => expect(on('exec', text).stdout).toBe('2\n'),
);
