import { expect, test } from 'vitest';
import { errorOf, runText, text } from '../support/asl.js';

const returned = (program) => runText('asl0', program).returned;

test('blocks follow the indentation, and one-line ifs take their else from either line', () => {
  const program = text`
    integer Classify(integer n)
        if n < 0 then return -1; elsif n == 0 then return 0;
        if n < 10 then return 1;
        else if n < 100 then
            return 2;
        else
            if n == 100 then
                return 3;
        return 4;

    (integer, integer, integer, integer, integer, integer) main()
        return (Classify(-5), Classify(0), Classify(9),
                Classify(99), Classify(100), Classify(101));
  `;
  expect(returned(program)).toBe('(-1, 0, 1, 2, 3, 4)');
});

test('an else on the next line belongs to the if that leads the line', () => {
  const program = text`
    integer main()
        integer n = 0;
        if FALSE then if TRUE then n = 1;
        else n = 2;
        if FALSE then n = n + 10; n = n + 100;
        return n;
  `;
  expect(returned(program)).toBe('2');
});

test('a conditional expression may run over several lines', () => {
  const program = text`
    integer main()
        integer n = if FALSE then
                        1
                    else if TRUE then 2
                    else 3;
        return n +
            10;
  `;
  expect(returned(program)).toBe('12');
});

test('case matches masks, lists, guards and otherwise', () => {
  const program = text`
    integer Pick(bits(3) code, boolean flag)
        case code of
            when '000', '001' return 1;
            when '01x' && flag
                return 2;
            when '1x0' // Falls to the end.
            otherwise return 3;
        return 4;

    (integer, integer, integer, integer) main()
        return (Pick('001', FALSE), Pick('011', TRUE), Pick('011', FALSE), Pick('110', TRUE));
  `;
  expect(returned(program)).toBe('(1, 2, 3, 4)');
});

test('loops', () => {
  const program = text`
    integer main()
        total = 0;
        for i = 3 downto 1
            total = total * 10 + i;
        for i = 1 to 0
            total = 0;
        while total MOD 5 != 0 do
            total = total + 1;
        repeat
            total = total * 2;
        until total > 1000;
        return total;
  `;
  expect(returned(program)).toBe('1300');
});

test('assignment copies records and arrays, and a callee changes only its own copy', () => {
  const program = text`
    enumeration Colour {Colour_Red, Colour_Blue};
    type Pen is (Colour colour, array [1..2] of integer tips)

    Spoil(Pen pen)
        pen.tips[1] = 99;

    (Colour, integer, integer) main()
        Pen first;
        first.colour = Colour_Red;
        first.tips[1] = 5;
        second = first;
        second.colour = Colour_Blue;
        second.tips[1] = 6;
        Spoil(first);
        return (first.colour, first.tips[1], second.tips[1]);
  `;
  expect(returned(program)).toBe('(Colour_Red, 5, 6)');
});

test('getters and setters, with and without brackets, and & parameters', () => {
  const program = text`
    array bits(8) _Cells[0..3];

    bits(8) Cell[integer n]
        return _Cells[n];

    Cell[integer n] = bits(8) value
        _Cells[n] = value;

    bits(8) Top
        return Cell[3];

    Top = bits(8) value
        Cell[3] = value;

    Swap(bits(N) &a, bits(N) &b)
        (a, b) = (b, a);

    bits(32) main()
        Top = '11110000';
        Top<1:0> = '01';
        bits(8) spare = '00000010';
        Swap(spare, Cell[0]);
        bits(16) pair = Zeros(16);
        Elem[pair, 1, 8] = Cell[0];
        return Top : spare : pair;
  `;
  expect(returned(program)).toBe('0xf1000200');
});

test('overloads, qualified names and dependent widths', () => {
  const program = text`
    bits(2*N) AArch64.Twice(bits(N) x)
        return x : x;

    integer AArch64.Twice(integer x)
        return 2 * x;

    integer Half(bits(2*N) x)
        return N;

    (bits(8), integer, integer) main()
        constant integer lanes = 2;
        bits(lanes * 4) both = AArch64.Twice('1001');
        return (both, AArch64.Twice(21), Half(both));
  `;
  expect(returned(program)).toBe('(0x99, 42, 4)');
});

test('slices, joined places and PSTATE fields on the left', () => {
  const program = text`
    bits(16) main()
        bits(8) x = Zeros(8);
        x<7, 1:0> = '101';
        bits(3) high;
        bit low;
        <high, low> = '1101';
        PSTATE.<N,Z,C,V> = '0110';
        PSTATE.<V,Z> = '10';
        (-, x<4>) = (1, '1');
        return x : low : high : PSTATE.<N,Z,C,V>;
  `;
  expect(returned(program)).toBe('0x91e3');
});

test('a variable that each arm declares by assignment can be read after them', () => {
  const choose = (second) => text`
    integer main()
        if Zeros(1) == '1' then
            n = 1;
        else
            ${second} = 2;
        return n;
  `;
  expect(returned(choose('n'))).toBe('2');
  expect(errorOf(() => returned(choose('other'))).message).toMatch(/'n'/);
});

test('try catches what throw throws', () => {
  const program = text`
    type __Exception is (integer code)

    Fail(integer code)
        __Exception problem;
        problem.code = code;
        throw problem;

    integer main()
        try
            Fail(7);
        catch problem
            when problem.code == 1
                return 1;
            otherwise
                return problem.code;
        return 0;
  `;
  expect(returned(program)).toBe('7');
});

test('try catches UNDEFINED too, and can throw it on', () => {
  const catching = (handler) => text`
    main()
        try
            UNDEFINED;
        catch signal
            when IsSEE(signal) println("SEE");
            when IsUNDEFINED(signal) ${handler}
  `;
  expect(runText('asl0', catching('println("caught ", 1);')).printed).toBe('caught 1\n');
  expect(errorOf(() => returned(catching('throw signal;'))).message).toBe('UNDEFINED');
});

test.each([
  ['UNDEFINED;', 'runtime', 'UNDEFINED'],
  ['SEE "HINT";', 'runtime', 'SEE: HINT'],
  ['IMPLEMENTATION_DEFINED "reset";', 'unsupported', 'IMPLEMENTATION DEFINED: reset'],
  ['boolean b = boolean IMPLEMENTATION_DEFINED "a whim";', 'unsupported', 'a whim'],
  ['assert 1 > 2;', 'runtime', 'assertion failed: 1 > 2'],
  ["bits(4) x = '101';", 'runtime', 'expected bits(4), found bits(3)'],
  ["bits(4) x; x = '10101';", 'runtime', 'bits(5) is assigned to bits(4)'],
  ["bits(4) x; x<1:0> = '101';", 'runtime', 'bits(3) is assigned to a slice of 2 bits'],
  ['constant integer n = 1; n = 2;', 'type', 'cannot be assigned to'],
  ['x = Zeros();', 'type', "nothing gives the width 'N'"],
])('%s stops the program', (statement, kind, message) => {
  const error = errorOf(() => returned(`main()\n    ${statement}\n`));
  expect(error).toMatchObject({ kind, message: expect.stringContaining(message) });
});

test('tabs, CRLF, non-breaking spaces and curly quotes read as the clean text does', () => {
  const clean = "bits(2) main()\n    if TRUE then\n        return '10';\n    return '01';\n";
  const variants = [
    clean.replaceAll('    ', '\t'),
    clean.replaceAll('\n', '\r\n'),
    clean.replaceAll(' ', '\u00a0'),
    clean.replace(/'(\d+)'/g, '‘$1’'),
  ];
  expect(variants.map(returned)).toEqual(variants.map(() => "'10'"));
});
