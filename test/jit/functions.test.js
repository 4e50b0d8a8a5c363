/** Functions compiled as they stand, against the tree-walker: the same output, the same error, and the same steps. */
import { afterEach, expect, test, vi } from 'vitest';
import { Oracle } from '../../src/index.js';
import { Spec } from '../../src/spec/spec.js';
import { compareFunctions } from './compare.js';
import { randomProgram } from './random-programs.js';

afterEach(() => vi.unstubAllGlobals());

const main = (body, before = '') => `${before}\nfunc main() => integer begin\n${body}\nreturn 0; end;`;

test.each([3, 4, 5, 6, 7, 8])('random program %i', (seed) => {
  const [compiled, walked] = compareFunctions(randomProgram(seed));
  expect(compiled).toEqual(walked);
});

const SIZE = `func Size(x : bits(4)) => string begin
  case x of
    when '0000', '0001' => return "small";
    when '01xx' where x[0] == '1' => return "odd";
    when '01xx' => return "even";
  end;
end;`;

test.each([
  ['for i = 3 downto 1 do print i; end; for i = 1 to 0 do print i; end;', /^321$/],
  ['println FALSE ==> FALSE, TRUE ==> FALSE, FALSE || TRUE, TRUE && FALSE;', /^TRUEFALSETRUEFALSE\n$/],
  [
    "var x : bits(8); x[7:6, 0] = '101'; let n = 4; println x, x[n +: 4, 0 +: 4], (-2)[3:0];",
    /^0x810x810xe\n$/,
  ],
  ["print Size('0001'), Size('0101'), Size('0110'), Size('1000');", /no 'when' matches 0x8[^]*in Size/],
  ['var a : array [[3]] of integer{2..9}; a[[1]] = 5; for i = 0 to 3 do print a[[i]]; end;', /^252.*index 3/],
  ['for i = 0 to 9 looplimit 2 do print i; end;', /^01.*looplimit of 2/],
  ['var i : integer = 0; while TRUE do i = i + 1; if i == 3 then print i; return 0; end; end;', /^3$/],
  ['let n = 0; println 1 DIVRM n;', /division by zero/],
  ['let n = 12; let m = n as integer{0..11};', /12 is not in integer/],
  ['let n = 1; assert n == 2;', /assertion failed: n == 2/],
])('%s', (body, ending) => {
  const [compiled, walked] = compareFunctions(main(body, SIZE));
  expect(compiled.transcript).toMatch(ending);
  expect(compiled).toEqual(walked);
});

test('a lowered limit on steps stops both at the same place', () => {
  const text = main("for i = 1 to 1000 do print Size('0000'); end;", SIZE);
  const [compiled, walked] = compareFunctions(text, { steps: 500 });
  expect(compiled.transcript).toMatch(/smallsmall.*limit 'steps'/);
  expect(compiled).toEqual(walked);
});

test('no name or string of a function reaches the generated source', () => {
  const sources = [];
  const Original = Function;
  vi.stubGlobal('Function', function (...parts) {
    sources.push(parts.at(-1));
    return new Original(...parts);
  });
  const text = main(
    'for constructor = 1 to 2 do if pwned(constructor) == eval then print "\\");globalThis.pwned=1;//"; end; end;',
    'type L of enumeration { words, eval };\nfunc pwned(n : integer) => L begin return if n < 2 then words else eval; end;',
  );
  expect(compareFunctions(text)[0].transcript).toBe('");globalThis.pwned=1;//');
  expect(sources.join('')).toMatch(/for\(t\d=0/);
  expect(sources.join('')).not.toMatch(/pwned|eval|words\)|constructor/);
});

test('a recursion goes 2,000 calls deep on the main thread', () => {
  const sum = `type E of exception{-};
    func Sum(n : integer) => integer begin if n == 0 then throw E{-}; end; return n + Sum(n - 1); end;`;
  const text = main('try print Sum(2000); catch when E => print "bottom"; end;', sum);
  expect(new Oracle(new Spec([])).exec(text).output).toBe('bottom');
});
