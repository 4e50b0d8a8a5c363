/** Seeded ASL1 programs that use every operation on values which only running tells. */
const WIDTHS = [1, 3, 8, 16, 31, 32, 33, 52, 64, 65, 96, 128, 200];

export function randomProgram(seed) {
  let state = (seed * 2654435761 + 1) >>> 0;
  const below = (count) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % count;
  const pick = (items) => items[below(items.length)];
  const oneOf = (...makers) => pick(makers)();
  const widths = Array.from({ length: 4 }, () => pick(WIDTHS));
  const indices = [];

  const literal = () =>
    pick([
      '0',
      '1',
      '2',
      '3',
      '7',
      '8',
      '31',
      '32',
      '64',
      '255',
      '(-1)',
      '(-5)',
      '0x7fffffff',
      '0x80000000',
      '0x100000000',
      '(2^53)',
      '(2^64)',
      '(-(2^63))',
    ]);
  const small = (depth, most) =>
    indices.length > 0 && below(3) === 0
      ? `(${pick(indices)} MOD ${most + 1})`
      : `(${integer(depth)} MOD ${most + 1})`;

  function bits(width, depth) {
    const source = below(widths.length);
    const leaf = () =>
      widths[source] >= width
        ? `b${source}[${below(widths[source] - width + 1)} +: ${width}]`
        : `noise[${below(256 - width)} +: ${width}]`;
    if (depth <= 0) return below(6) === 0 ? `${literal()}[${width - 1}:0]` : leaf();
    const [same, part] = [() => bits(width, depth - 1), 1 + below(width)];
    return oneOf(
      () => `(${same()} ${pick(['AND', 'OR', 'XOR', '+', '-'])} ${same()})`,
      () => `(${same()} ${pick(['+', '-'])} ${integer(depth - 1)})`,
      () => `(NOT ${same()})`,
      () =>
        `${pick(['LSL', 'LSR', 'ASR', 'ROR', 'ROL'])}(${same()}, ${below(2) ? below(width + 2) : small(depth - 1, 2 * width)})`,
      () => `${pick(['Zero', 'Sign'])}Extend{${width}}(${bits(part, depth - 1)})`,
      () => (part < width ? `(${bits(part, depth - 1)} :: ${bits(width - part, depth - 1)})` : leaf()),
      () => `(${integer(depth - 1)})[${below(2) ? below(70) : small(depth - 1, 70)} +: ${width}]`,
      () => `noise[${small(depth - 1, 256 - width)} +: ${width}]`,
      () => `noise[${small(depth - 1, Math.floor(256 / width) - 1)} *: ${width}]`,
      () => (width % part === 0 ? `Replicate{${width}}(${bits(part, depth - 1)})` : leaf()),
      () => `(if ${boolean(depth - 1)} then ${same()} else ${same()})`,
    );
  }

  function integer(depth) {
    if (depth <= 0)
      return oneOf(
        literal,
        () => `i${below(2)}`,
        () => `${pick(['UInt', 'SInt'])}(${bits(pick(WIDTHS), 0)})`,
      );
    const same = () => integer(depth - 1);
    return oneOf(
      () => `(${same()} ${pick(['+', '-', '*'])} ${same()})`,
      () =>
        `(${same()} ${pick(['DIVRM', 'MOD'])} ${below(2) ? pick([1, 2, 3, 10, 256]) : `(1 + UInt(${bits(pick(WIDTHS), depth - 1)}))`})`,
      () => `(${same()} ${pick(['<<', '>>'])} ${below(2) ? below(70) : small(depth - 1, 70)})`,
      () =>
        `${pick(['UInt', 'SInt', 'BitCount', 'HighestSetBit', 'LowestSetBit', 'CountLeadingSignBits'])}(${bits(pick(WIDTHS), depth - 1)})`,
      () => `${pick(['Min', 'Max'])}(${same()}, ${same()})`,
      () => `Abs(${same()})`,
      () => `(-${same()})`,
      () => `${pick(['RoundDown', 'RoundTowardsZero'])}(${real(depth - 1)})`,
      () => `ILog2(Abs(${real(depth - 1)}) + 0.25)`,
      () => `Pick(${same()}, ${boolean(depth - 1)})`,
      () => `table[[${small(depth - 1, 3)}]]`,
    );
  }

  function real(depth) {
    if (depth <= 0)
      return oneOf(
        () => pick(['0.0', '0.5', '3.0', '0.1']),
        () => `Real(${integer(0)})`,
        () => 'r',
      );
    const same = () => real(depth - 1);
    return oneOf(
      () => `(${same()} ${pick(['+', '-', '*'])} ${same()})`,
      () => `(${same()} ${pick(['*', '/'])} (2.0 ^ (${small(depth - 1, 80)} - 40)))`,
      () => `(${same()} / (Abs(${same()}) + 1.0))`,
      () => `(if ${boolean(depth - 1)} then ${same()} else ${same()})`,
    );
  }

  function boolean(depth) {
    const [comparison, width] = [pick(['==', '!=', '<', '<=', '>', '>=']), pick(WIDTHS)];
    if (depth <= 0) return `(noise[${below(256)}] == '1')`;
    return oneOf(
      () => `(${integer(depth - 1)} ${comparison} ${integer(depth - 1)})`,
      () => `(${real(depth - 1)} ${comparison} ${real(depth - 1)})`,
      () => `(${bits(width, depth - 1)} ${pick(['==', '!='])} ${bits(width, depth - 1)})`,
      () => `(${boolean(depth - 1)} ${pick(['&&', '||', '==', '!='])} ${boolean(depth - 1)})`,
      () => `(!${boolean(depth - 1)})`,
      () => `(${bits(3, depth - 1)} IN {'1x0', '001'})`,
      () => `IsZero(${bits(pick([1, 3]), depth - 1)})`,
    );
  }

  function loop(depth, header) {
    const index = `k${indices.length}`;
    const text = header(index);
    indices.push(index);
    const body = statements(depth - 1, 2);
    indices.pop();
    return `${text} ${body} end;`;
  }

  function statement(depth) {
    const target = below(widths.length);
    const [width, part] = [widths[target], 1 + below(widths[target])];
    const simple = [
      () => `b${target} = ${bits(width, 2)};`,
      () =>
        `b${target}[${below(2) ? below(width - part + 1) : small(1, width - part)} +: ${part}] = ${bits(part, 1)};`,
      () => `b${target}[${small(1, Math.floor(width / part) - 1)} *: ${part}] = ${bits(part, 1)};`,
      () => `i${below(2)} = ${integer(2)} MOD ${pick(['1000', '(2^40)', '(2^100)'])};`,
      () => `table[[${small(1, 3)}]] = ${integer(1)} MOD 99;`,
      () => `r = Real(RoundDown(${real(2)}) MOD 1000) / 8.0;`,
      () =>
        `println ${oneOf(
          () => integer(3),
          () => bits(pick(WIDTHS), 3),
          () => boolean(3),
          () => real(2),
        )};`,
    ];
    if (depth <= 0 || below(3) > 0) return oneOf(...simple);
    const inner = () => statements(depth - 1, 2);
    return oneOf(
      () => `if ${boolean(2)} then ${inner()} else ${inner()} end;`,
      () => `case ${bits(3, 1)} of when '000' => ${inner()} when '1xx' => ${inner()} otherwise => pass; end;`,
      () => loop(depth, (index) => `for ${index} = 0 to ${below(2) ? below(12) : small(1, 5)} do`),
      () => loop(depth, (index) => `for ${index} = ${small(1, 9)} downto 2 do`),
      () => `i0 = ${small(1, 200)}; while i0 > 3 do i0 = i0 DIVRM 3; b${target} = ${bits(width, 1)}; end;`,
    );
  }

  const statements = (depth, count) => Array.from({ length: count }, () => statement(depth)).join('\n');

  return `
func Pick(x : integer, early : boolean) => integer
begin
  if early then return 7; end;
  for n = 0 to 9 do if x[n] == '1' then return n + x; end; end;
  return -x;
end;

func main() => integer
begin
  var noise : bits(256) = Replicate{256}(${1 + below(1 << 24)}[31:0]);
  ${widths.map((width, i) => `var b${i} : bits(${width});`).join(' ')}
  var i0 : integer = 0; var i1 : integer = 1; var r : real = 0.0;
  var table : array [[4]] of integer;
  for round = 1 to 12 do
    noise = noise XOR LSL(noise, 67); noise = noise XOR LSR(noise, 29); noise = ROR(noise, 101) + round;
    ${statements(2, 6)}
    println b0, " ", b1, " ", b2, " ", b3, " ", i0, " ", i1, " ", r, " ", table[[round MOD 4]];
  end;
  return 0;
end;`;
}
