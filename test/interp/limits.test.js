import { expect, test } from 'vitest';
import { Oracle } from '../../src/index.js';
import { Spec } from '../../src/spec/spec.js';
import { folderWith } from '../support/cli.js';
import { errorOf, runText } from '../support/asl.js';

const repeated = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

test.each([
  ['steps', 'while TRUE do pass; end;'],
  ['steps', 'while TRUE do try throw E{-}; catch when E => pass; end; end;', 'type E of exception {-};'],
  [
    'steps',
    'F40();',
    `func F0() begin pass; end;\n${repeated(40, (i) => `func F${i + 1}() begin F${i}(); F${i}(); end;`)}`,
  ],
  [
    'steps',
    'var x: T40;',
    `type T0 of integer;\n${repeated(40, (i) => `type T${i + 1} of record { a: T${i}, b: T${i} };`)}`,
  ],
  ['steps', `let t0 = 1;\n${repeated(40, (i) => `let t${i + 1} = (t${i}, t${i});`)} println t40;`],
  ['steps', 'var x = Ones{1000000}; while TRUE do x = x + 1; end;'],
  ['steps', 'var x = 1.0; while TRUE do x = x / 3.0 + 1.0; end;'],
  ['recursion', 'Down();', 'func Down() begin Down(); end;'],
  ['width', 'var x: bits(2^40);'],
  ['width', "var x = Replicate{2^21}('1');"],
  ['width', 'var x = 1[2^30:0];'],
  ['integer', 'println 2^(2^40);'],
  ['integer', 'println 7^(7^9);'],
  ['integer', 'println 2.0^(2^40) + 1.0;'],
  ['array', 'var a: array[[2^31]] of integer;'],
  ['array', 'var a: array[[1000]] of array[[2000]] of integer;'],
  ['array', 'var s = "ab"; while TRUE do s = s ++ s; end;'],
  [
    'memory',
    'var access: AccessDescriptor; for i = 0 to 99 do Mem{8}((i << 12)[63:0], access) = Ones{8}; end;',
  ],
  ['nesting', `println ${'('.repeat(300)}1${')'.repeat(300)};`],
  ['nesting', `println 1${' + 1'.repeat(1100)};`],
  ['nesting', `${'if TRUE then '.repeat(1100)}pass;${' end;'.repeat(1100)}`],
  ['tokens', 'pass; '.repeat(6000)],
  ['source', `// ${'-'.repeat(100_000)}`],
])('%#: past the limit on %s, the answer has its name and a place', (limit, body, declarations = '') => {
  const limits = { steps: 1_000_000, memory: 65_536, tokens: 10_000, source: 100_000 };
  const error = errorOf(() =>
    runText('asl1', `${declarations}\nfunc main() => integer\nbegin\n${body}\nreturn 0;\nend;`, limits),
  );
  expect(error.kind).toBe('limit');
  expect(error.report()).toMatch(new RegExp(`limit '${limit}' is \\d+\\)\\n[^]*test.asl:\\d+:\\d+`));
});

test('a limit can be raised', () => {
  const program = 'func main() => integer begin return Len(Zeros{2^21}); end;';
  expect(runText('asl1', program, { width: 2 ** 21 }).returned).toBe('2097152');
});

test('a run stops at the same place whether or not its constants have been worked out before', () => {
  const text = `type Pair of record { a: integer, b: integer };
    func Sum() => integer begin var sum: integer = 0; for i = 1 to 30 do sum = sum + i; end; return sum; end;
    constant TOTAL = Sum();
    func Rounds(n: integer) => integer begin var pair: Pair; for i = 1 to n do pair.a = TOTAL; end; return n; end;`;
  const include = [`${folderWith({ 'sum.asl': text })}/sum.asl`];
  const fresh = () => new Oracle(new Spec([]), { include, limits: { steps: 300 }, jit: false });
  const fits = (oracle, rounds) => {
    try {
      return oracle.evaluate(`Rounds(${rounds})`) === String(rounds);
    } catch {
      return false;
    }
  };
  const used = fresh();
  let most = 1;
  while (fits(used, most + 1)) most++;
  expect([fits(fresh(), most), fits(fresh(), most + 1)]).toEqual([true, false]);
});
