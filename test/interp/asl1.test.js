import { expect, test } from 'vitest';
import { errorOf, runText, text } from '../support/asl.js';

const inMain = (body, declarations = '') =>
  `${declarations}\nfunc main() => integer\nbegin\n${body}\nreturn 0;\nend;\n`;
const printed = (body, declarations) => runText('asl1', inMain(body, declarations)).printed.trimEnd();

test('parameters are given, elided or inferred', () => {
  const declarations = 'func Pad{N, M}(x: bits(M)) => bits(N) begin return x :: Zeros{N - M}; end;';
  const body = text`
    let a: bits(8) = Pad{}('11');
    let b: bits(4) = Pad{,1}('1');
    var c: bits(12) = Ones{};
    println a, " ", b, " ", c, " ", Pad{4, 3}('101');
  `;
  expect(printed(body, declarations)).toBe('0xc0 0x8 0xfff 0xa');
});

test('changing part of an accessor evaluates its arguments once, after the value', () => {
  const declarations = text`
    var cells: array[[2]] of bits(4);
    func Say(n: integer) => integer begin print n; return n; end;
    accessor Cell(n: integer) <=> value: bits(4)
    begin
        getter print "g"; return cells[[n]]; end;
        setter print "s"; cells[[n]] = value; end;
    end;
  `;
  expect(printed('Cell(Say(1))[1:0] = Say(3)[1:0]; println " ", cells[[1]];', declarations)).toBe('31gs 0x3');
});

test('bitfields nest, scatter and join', () => {
  const declarations = 'type Word of bits(8) { [7:4] top { [3] sign }, [0, 2] odd };';
  const body = text`
    var w: Word;
    w.top.sign = '1';
    w.odd = '01';
    println w, " ", UInt(w.[odd, top]);
    w.(top, -, odd) = ('0001', 5, '10');
    println w;
  `;
  expect(printed(body, declarations)).toBe('0x84 24\n0x11');
});

test('each type has its base value', () => {
  const declarations = text`
    type Size of enumeration { Small, Large };
    type Box of record { size: Size, count: integer{3..5, -7}, ratio: real, name: string };
    var flags: collection { on: bit, level: bits(4) };
  `;
  const body =
    'var boxes: array[[Size]] of Box; let box = boxes[[Large]]; println box.size, box.count, box.ratio, box.name, flags.level;';
  expect(printed(body, declarations)).toBe('Small300x0');
});

test('a global that is passed is not changed under its callee', () => {
  const declarations = text`
    var list: array[[1]] of integer;
    func Peek(seen: array[[1]] of integer) => integer begin list[[0]] = 9; return seen[[0]]; end;
  `;
  expect(printed('println Peek(list), list[[0]];', declarations)).toBe('09');
});

test('exceptions are caught by type, through calls', () => {
  const declarations = text`
    type Early of exception { at: integer };
    type Late of exception {-};
    func Go() begin throw Early { at = 4 }; end;
  `;
  const body =
    'try try Go(); catch when Late => println "no"; end; catch when e: Early => println e.at; otherwise => pass; end;';
  expect(printed(body, declarations)).toBe('4');
  expect(errorOf(() => printed('Go();', declarations)).message).toBe('the exception Early is not caught');
});

test('an implementation replaces its impdef, and config has its value', () => {
  const declarations = text`
    config depth: integer = 3;
    impdef func Answer() => integer begin return 1; end;
    implementation func Answer() => integer begin return depth; end;
  `;
  expect(printed('println Answer();', declarations)).toBe('3');
});

test('case takes the first arm whose pattern and guard hold', () => {
  const body =
    'for n = 0 to 3 do case n of when 0, 1 where n > 0 => print "a"; when <= 2 => print "b"; otherwise => print "c"; end; end;';
  expect(printed(body)).toBe('babc');
});

test("names of JavaScript's own are ordinary names", () => {
  const declarations = text`
    type toString of record { __proto__: integer, constructor: integer };
    func constructor(valueOf: integer) => integer begin return valueOf + 1; end;
  `;
  const body =
    'let __proto__ = toString { __proto__ = 1, constructor = constructor(1) }; println __proto__.__proto__, __proto__.constructor;';
  expect(printed(body, declarations)).toBe('12');
  for (const use of ['hasOwnProperty', 'valueOf()', '(1, 2).length', "'1'.constructor", 'process']) {
    expect(errorOf(() => printed(`println ${use};`)).message).toMatch(/is not defined|has no field/);
  }
});

test("a user's text cannot bind a primitive", () => {
  const declarations = 'func Peek() => integer begin pragma primitive "CurrentVL"; end;';
  expect(errorOf(() => printed('println Peek();', declarations)).message).toBe(
    'Peek ended without returning a value',
  );
});

test.each([
  ['while TRUE looplimit 3 do pass; end;', 'runtime', 'looplimit of 3'],
  ['for i = 1 to 4 looplimit 3 do pass; end;', 'runtime', 'looplimit of 3'],
  ['println Down(3);', 'runtime', 'recurselimit of 3'],
  ['case 5 of when 1 => pass; end;', 'runtime', "no 'when' matches 5"],
  ['var a: array[[2]] of integer; a[[2]] = 1;', 'runtime', 'the index 2 is outside'],
  ["var x = '0000'; x[2:1, 1] = '111';", 'runtime', 'overlap'],
  ['var n: integer{0..3}; n = 4;', 'runtime', '4 is not in integer{0..3}'],
  ['unreachable;', 'runtime', 'unreachable'],
  ['if FALSE then println 1 + TRUE; end;', 'type', "'+' does not apply to integer and boolean"],
  ['let n = 1; n = 2;', 'type', 'cannot be assigned to'],
  ['Down(1);', 'type', 'is not used'],
])('%s stops the program', (body, kind, message) => {
  const declarations =
    'func Down(n: integer) => integer recurselimit 3 begin return if n == 0 then 0 else Down(n - 1); end;';
  expect(errorOf(() => printed(body, declarations))).toMatchObject({
    kind,
    message: expect.stringContaining(message),
  });
});

test('two definitions of one function are refused', () => {
  const twice = 'func F() => integer begin return 1; end;\nfunc F() => integer begin return 2; end;';
  expect(errorOf(() => printed('println F();', twice)).message).toBe("'F' is already defined");
});
