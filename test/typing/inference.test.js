import { expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { errorOf, runText, text, valueOf } from '../support/asl.js';

const LIBRARY = text`
  bits(N) Same(bits(N) x)
      return x;

  bits(N) Or(bits(N) x, bits(N) y)
      return x OR y;

  (boolean, bits(N)) Flagged()
      return (TRUE, Ones());

  bits(2 * N) Halves()
      return Ones(N) : Zeros(N);

  (boolean, bits(N)) Unless(boolean skip, bits(N) x)
      if skip then
          done = FALSE;  result = Zeros();
      else
          done = TRUE;  result = x;
      return (done, result);

  bits(4) Low
      return '0001';

  bits(N) Low[]
      return Ones();
`;

const printed = (statements) => runText('asl0', `${LIBRARY}\nmain()\n    ${statements}\n`).printed;

test.each([
  ['a declaration', 'bits(8) x = Ones(); print(x);', '0xff'],
  ['a variable', "x = '0000'; x = Ones(); print(x);", '0xf'],
  ['a variable whose width was computed', 'n = 4; bits(n) x; n = 8; x = Ones(); print(x);', '0xf'],
  ['a slice', 'x = Zeros(12); x<7:4> = Ones(); print(x);', '0x0f0'],
  ['an element', 'array bits(4) a[0..1]; a[1] = Ones(); print(a[1]);', '0xf'],
  ["a setter's other operands", 'v = Zeros(16); Elem[v, 1, 4] = Ones(); print(v);', '0x00f0'],
  ['the operand on the right', "print(Ones() EOR '0101');", '0xa'],
  ['the operand on the left', "print('0001' + SignExtend('10'));", '0xf'],
  ['the other side of a comparison', "print(Ones() == '111');", 'TRUE'],
  ['the other arm', "print(if TRUE then Ones() else '0000');", '0xf'],
  ['another argument', "print(Or(ZeroExtend('1'), '1000'));", '0x9'],
  ['the result, through calls and operators', 'bits(8) x = NOT(Same(LSL(Ones(), 4))) + 1; print(x);', '0x10'],
  ['the rest of a concatenation', "bits(8) x = '10' : Ones() : '0'; print(x);", '0xbe'],
  ["a tuple's places", 'bits(4) x; (flag, x) = Flagged(); print(x);', '0xf'],
  ['joined places', 'bits(4) a; bits(8) b; (flag, <a, b>) = Flagged(); print(a, b);', '0xf0xff'],
  ['a formula', 'bits(8) x = Halves(); print(x);', '0xf0'],
  ['a later return', "(-, x) = Unless(TRUE, '1111'); print(x);", '0x0'],
  ['a replication', "bits(8) x = Replicate('10'); print(x);", '0xaa'],
  ['brackets, where a bare getter has the name too', 'bits(8) x = Low[]; print(x, Low);', '0xff0x1'],
])('a width is taken from %s', (_, statements, expected) => {
  expect(printed(statements)).toBe(expected);
});

test.each([
  'print(Ones());',
  'print(Ones() == Zeros());',
  'bits(8) x = Ones() : Zeros();',
  'print(UInt(Ones()));',
])('a width that nothing gives is refused: %s', (statements) => {
  expect(errorOf(() => printed(statements))).toMatchObject({
    kind: 'type',
    message: expect.stringContaining("nothing gives the width 'N'"),
  });
});

test('a width that does not fit its formula is an error', () => {
  expect(errorOf(() => printed('bits(7) x = Halves();')).message).toContain(
    'expected bits(7), found bits(6)',
  );
});

test('ASL1 infers nothing', () => {
  expect(errorOf(() => valueOf('asl1', "Ones() == '11'")).message).toContain('nothing gives the width');
});

test('a bit compares with 0 and 1 in ASL0 alone', () => {
  expect(valueOf('asl0', "'10'<1> == 1")).toBe('TRUE');
  expect(errorOf(() => valueOf('asl1', "'1' == 1")).kind).toBe('type');
});

test("an integer added to a bitvector has no say in the sum's width", () => {
  expect(printed("n = 4; k = 1; v = '00010010'; print(LSR(Elem[v, 0, n] + k, 1));")).toBe('0x1');
});

test('registers and memory take their widths from the context, with no release loaded', async () => {
  const program = text`
    main()
        integer datasize = 32;
        for n = 30 to 31
            bits(datasize) operand = if n == 31 then SP[] else X[n];
            X[n - 30] = operand + 1;
        Mem[X[2], 2, AccType_NORMAL] = X[0];
        bits(64) loaded = ZeroExtend(Mem[X[2], 4, AccType_NORMAL]);
        print(loaded, " ", X[1] EOR Zeros(64));
  `;
  const state = { x30: '0xffffffff12345677', sp: '0x100000010', x2: '0x2000' };
  expect(new Oracle(await loadSpec()).exec(program, state).output).toBe(
    '0x0000000000005678 0x0000000000000011',
  );
});
