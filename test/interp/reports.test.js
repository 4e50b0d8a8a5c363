import { expect, test } from 'vitest';
import { errorOf, runText, text } from '../support/asl.js';

const report = (dialect, program) => errorOf(() => runText(dialect, program)).report();

test('a run-time error shows its line, a caret and the calls', () => {
  const program = text`
    bits(8) Low(bits(N) x)
        return x<7:0>;

    bits(8) Outer()
        return Low('1010');

    main()
        byte = Outer();
  `;
  expect(report('asl0', program)).toMatchInlineSnapshot(`
    "runtime error: the slice 7:0 is outside bits(4)
     --> test.asl:2:12
    2 |     return x<7:0>;
      |            ^^^^^^
      in Low, called at test.asl:5:12
      in Outer, called at test.asl:8:12"
  `);
});

test('a wrong width of argument is reported at the call', () => {
  expect(report('asl0', "Take(bits(8) x)\n    return;\n\nmain()\n    Take('1');\n")).toMatchInlineSnapshot(`
    "runtime error: width mismatch: expected bits(8), found bits(1), for 'x' of Take
     --> test.asl:5:5
    5 |     Take('1');
      |     ^^^^^^^^^"
  `);
});

test('a misspelt name gets a suggestion', () => {
  expect(report('asl1', 'func main() => integer\nbegin\n  let total = 1;\n  return totl;\nend;\n')).toMatch(
    /\^{4}\n.*a similar name is 'total'/,
  );
});

test.each([
  ['a cut line', 'asl0', 'main()\n    x = 1 +\n    Foo();\n'],
  ['a missing semicolon', 'asl0', 'main()\n    x = 1\n    y = 2;\n'],
  ['a block that lost its indentation', 'asl0', 'main()\n    if TRUE then\n    x = 1;\n'],
  ['a line indented for no reason', 'asl0', 'main()\n    x = 1;\n        y = 2;\n'],
  ['a dedent to no level', 'asl0', 'main()\n    if TRUE then\n        x = 1;\n      y = 2;\n'],
  ['tabs whose width would matter', 'asl0', 'main()\n    if TRUE then\n        x = 1;\n\ty = 2;\n'],
  ['a missing end', 'asl1', 'func main() => integer\nbegin\n  if TRUE then pass;\n  return 0;\nend;\n'],
  ['an unclosed bracket', 'asl1', 'func main() => integer\nbegin\n  return (1 + 2;\nend;\n'],
  ['a control character', 'asl1', 'func main() => integer\nbegin\n  return \x1b[31m;\nend;\n'],
])('%s', (_, dialect, program) => expect(report(dialect, program)).toMatchSnapshot());
