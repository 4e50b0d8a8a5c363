import { execFileSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { runProgram } from '../../src/scripting/program.js';
import { bareMachine } from '../support/asl.js';
import { ASL, folderWith } from '../support/cli.js';
import { compareProgram } from './compare.js';
import { randomProgram } from './random-programs.js';

afterEach(() => vi.unstubAllGlobals());

/** What it printed, and then its error in full. */
function transcript(text, jit, limits) {
  let printed = '';
  try {
    runProgram(bareMachine({ jit, limits }, { print: (piece) => (printed += piece) }), {
      file: 't.asl',
      text,
      dialect: 'asl1',
    });
    return printed;
  } catch (error) {
    return printed + error.report();
  }
}

const main = (body, before = '') => `${before}\nfunc main() => integer begin\n${body}\nreturn 0; end;`;

test.each([1, 2, 137, 301])('random program %i prints the same compiled as walked', (seed) => {
  const { compiled, walked } = compareProgram(randomProgram(seed));
  expect(compiled).toEqual(walked);
});

test('a loop and a recursion give the values worked out by hand', () => {
  const text = main(
    `var sum : integer = 0; for i = 1 to 100 do sum = sum + i * i; end; println sum;
     var x : bits(64) = Ones{64}; for i = 1 to 70 do x = x + LSL(x, 1); end; println x;
     println Factorial(25);`,
    'func Factorial(n : integer) => integer begin return if n == 0 then 1 else n * Factorial(n - 1); end;',
  );
  const tripled = BigInt.asUintN(64, -(3n ** 70n))
    .toString(16)
    .padStart(16, '0');
  expect(compareProgram(text).compiled).toEqual([
    '338350\n',
    `0x${tripled}\n`,
    '15511210043330985984000000\n',
  ]);
});

test.each([
  [
    'an assertion',
    'for i = 1 to 20 do println i; assert i != 13; end;',
    /^1\n[^]*13\nruntime error: assertion failed/,
  ],
  ['a division by zero', 'for i = -9 to 9 do println 90 DIVRM Abs(i); end;', /division by zero/],
  [
    'a slice out of range',
    'var x : bits(8); for i = 0 to 20 do println x[i]; end;',
    /bit 8 is outside bits\(8\)/,
  ],
  ['a constraint', 'for i = 0 to 20 do let j = i as integer{0..11}; end;', /12 is not in integer\{0\.\.11\}/],
  ['a looplimit', 'var i : integer = 0; while TRUE looplimit 30 do i = i + 1; end;', /looplimit of 30/],
  ['a number too large', 'var x : integer = 3; for i = 1 to 40 do x = x * x; end;', /limit 'integer'/],
  ['a recurselimit', 'println Down(50);', /recurselimit of 20/],
  [
    'an exception that is caught',
    'for i = 1 to 12 do try if i == 11 then throw E{-}; end; print i; catch when E => print "!"; end; end;',
    /^12345678910!12$/,
  ],
])('%s ends the same way, and nothing is printed twice', (_, body, ending) => {
  const text = main(
    body,
    'type E of exception{-};\nfunc Down(n : integer) => integer recurselimit 20 begin return if n == 0 then 0 else Down(n - 1); end;',
  );
  expect(transcript(text, 'always')).toMatch(ending);
  expect(transcript(text, 'always')).toBe(transcript(text, false));
});

test('no name or string of a program reaches the generated source', () => {
  const sources = [];
  const Original = Function;
  vi.stubGlobal('Function', function (...parts) {
    sources.push(parts.at(-1));
    return new Original(...parts);
  });
  const hostile = [
    '\\");globalThis.pwned=1;(\\"',
    '`${globalThis.pwned=1}`',
    "*/globalThis.pwned=1;/*'",
    '</script>\\n',
  ];
  const text = main(
    `for constructor = 1 to 12 do
       let budget = if constructor MOD 2 == 0 then "${hostile[0]}" else "${hostile[1]}";
       println budget, "${hostile[2]}", pwned(constructor), "${hostile[3]}";
     end;`,
    'type L of enumeration { words, eval };\nfunc pwned(n : integer) => L begin return if n < 2 then words else if n < 9 then eval else pwned(n - 8); end;',
  );
  const { compiled, walked } = compareProgram(text);
  expect(compiled).toEqual(walked);
  expect(sources.join('')).toMatch(/for\(;;\)/);
  expect(sources.join('')).not.toMatch(/pwned|script|eval|constructor/);
  expect(globalThis.pwned).toBeUndefined();
});

test('the tree-walker serves where the host forbids generated code', () => {
  const cwd = folderWith({
    'sum.asl': main('var sum : integer = 0; for i = 1 to 1000 do sum = sum + i; end; println sum;'),
  });
  const args = ['--disallow-code-generation-from-strings', ASL, 'exec', 'sum.asl', '--force-jit'];
  expect(execFileSync(process.execPath, args, { cwd, encoding: 'utf8' })).toBe('500500\n');
});
