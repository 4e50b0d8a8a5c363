/** Each rule, with text that breaks it and a near neighbour that does not. `«bad|good»` gives the two. */
import { expect, test } from 'vitest';
import { Checker } from '../../src/typing/rules/checker.js';
import { bareMachine } from '../support/asl.js';
import { faultsIn, ruleOf } from '../support/type-rules.js';

const body = (text, head = 'func F()') => `${head} begin ${text} end;`;
const generic = (text) => body(text, 'func F{N, M}(x: bits(N), y: bits(M))');
const ACTS = 'var g: integer; func Bump() => integer{0..3} begin g = g + 1; return 1; end;';
const NAMED = 'type A of integer; type B of integer; var a: A; var b: B;';
const FIELDS = 'type R of record {p: bits(2), q: bits(3)}; var r: R;';

const CASES = [
  ['CheckCanBeInitializedWith', 'let n: integer{0..7} = «8|7»;'],
  ['CheckCanBeInitializedWith', "let n: integer{0..«14|15»} = UInt('0000');"],
  ['CheckCanBeInitializedWith', "let n: integer{«-7|-8»..7} = SInt('0000');"],
  ['CheckCanBeInitializedWith', "let n: integer{8, 16, 32«|, 64»} = 8 << UInt('00');"],
  ['CheckCanBeInitializedWith', 'var n: integer{0..9}; let m: integer{«1|0»..2} = n MOD 3;'],
  ['CheckCanBeInitializedWith', 'var n: integer{1..7}; let m: integer{1..«2|3»} = n DIV 2;'],
  ['CheckCanBeInitializedWith', 'var n: integer{1..3}; let m: integer{«1..3|-3..-1»} = -n;'],
  ['CheckCanBeInitializedWith', 'var c: boolean; let n: integer{1«|, 5»} = if c then 1 else 5;'],
  ['CheckCanBeInitializedWith', generic('let z: bits(«N * M|M + N») = x :: y;')],
  ['CheckCanBeInitializedWith', generic('let h = N DIV M; let z: bits(h * «N|M») = x;')],
  ['CheckCanBeInitializedWith', generic('let z: bits(«N|N - 1») = x[N-1:1];')],
  ['CheckCanBeInitializedWith', generic('for i = 0 to N-1 do let j: integer{«0..N-1|1..N»} = i + 1; end;')],
  ['CheckCanBeInitializedWith', 'var a: array[[2]] of integer{1}; let b: array[[2]] of integer«|{1}» = a;'],
  ['CheckCanBeInitializedWith', 'var a: array[[2]] of bit; let b: array[[«3|1 + 1»]] of bit = a;'],
  ['CheckCanBeInitializedWith', 'var a: bits(2) {[0] f}; let b: bits(2) {[«1|0»] f} = a;'],
  ['SAssign', NAMED + body('a = b« | + 0»;')],
  ['SAssign', body('var n«|: integer» = 0; n = 1;')],
  ['SAssign', body("var x: bits(8); x[3:0] = '«111|1111»';")],
  ['SAssign', body("var x, y: bit; (x, y) = ('1', '«11|1»');")],
  ['SAssign', 'type T of bits(4) {[1:0] f}; var t: T;' + body("t.f = '«1|11»';")],
  ['LESetFields', FIELDS + body('r.[p, q] = Zeros{«4|5»};')],
  ['LESlice', body("var n: «integer|bits(2)»; n[0] = '1';")],
  ['DisjointSlicesToPositions', body("var x: bits(4); x[1:0, «1|2»] = '000';")],
  ['SReturn', body('return «4|3»;', 'func F() => integer{0..3}')],
  ['AnnotateFieldInit', FIELDS + body("r = R {p = '«1|11»', q = '000'};")],
  ['CheckArgsTypeSat', 'accessor A() <=> v: bits(2);' + body("A() = '«1|11»';")],
  ['CheckArgsTypeSat', body("- = AlignDownP2('11', «3|2»);")],
  ['CheckParamsTypeSat', 'func G{N: integer{8}}() => bits(N);' + body('- = G{«9|8»};')],
  ['AnnotateCallActualsTyped', 'func G{N}(x: bits(N));' + body("G«|{1}»('1');")],
  ['CheckBitsEqualWidth', generic('- = x AND (y«| as bits(N)»);')],
  ['CheckBitsEqualWidth', generic('- = if N > M then x else «y|NOT x»;')],
  ['CheckBitsEqualWidth', body("case '11' of when '«x|xx»' => pass; end;")],
  ['CheckBitsEqualWidth', 'type T of bits(4) {[1:0] f: bits(«3|2»)};'],
  ['LowestCommonAncestor', body("- = if TRUE then (1, '1') else (2, '«11|0»');")],
  ['ApplyBinopTypes', 'let r = 1.5 «+|*» 2;'],
  ['ApplyBinopTypes', 'let r = 4 «/|DIV» 2;'],
  ['ApplyBinopTypes', "let r = '11' «*|+» '01';"],
  ['ApplyBinopTypes', "let r = «1 + '1'|'1' + 1»;"],
  ['ApplyBinopTypes', 'let s = "a" «::|++» "b";'],
  ['ApplyBinopTypes', FIELDS + 'let same = r«|.p» == r«|.p»;'],
  ['AnnotateConstraintBinop', 'let n = «7|8» DIV 2;'],
  ['AnnotateConstraintBinop', 'var n: integer{-2..«-1|0»}; let m = 1 << n;'],
  ['CheckNoPrecisionLoss', 'var x: bits(32); let n«|: integer» = UInt(x) * 2;'],
  ['CheckATC', 'var a: array[[2]] of bit; let b = a as array[[«3|2»]] of bit;'],
  ['CheckConstrainedInteger', 'let n: integer«|{8}» = 8; var x: bits(n);'],
  ['CheckConstrainedInteger', body('while FALSE looplimit n do pass; end;', 'func F(n: integer«|{9}»)')],
  ['CheckSymbolicallyEvaluable', body("«var|let» n = 1; - = '1111'[n:0];")],
  ['CheckSymbolicallyEvaluable', '«readonly|pure» func W() => integer{8}; var x: bits(W());'],
  ['SESIsReadonly', ACTS + body('for i = 0 to «Bump()|g» do pass; end;')],
  ['SESIsReadonly', ACTS + body("var x: bits(4); x[«Bump()|g»] = '1';")],
  ['SESIsPure', '«let|constant» a = 1; constant b = a;'],
  ['CheckSubprogramPurity', body('print 1;', '«readonly |»func F()')],
  ['CheckSubprogramPurity', 'config c: integer = 1;' + body('- = c;', '«pure|readonly» func F()')],
  [
    'CheckSubprogramPurity',
    'var g: bit; accessor A() <=> v: bit begin «readonly |»getter g = NOT g; return g; end; setter pass; end; end;',
  ],
  [
    'StaticEval',
    'pure func P(n: integer) => integer begin assert n > 0; return n; end; constant c = P(«0|1»);',
  ],
  ['UpdateGlobalStorage', 'config c: «(integer, integer) = (1, 2)|integer = 1»;'],
  ['TInt', 'func F(n: integer{«|1»});'],
  ['TInt', '«config|let» c: integer{} = 1;'],
  ['InheritIntegerConstraints', 'var n: integer«|{1}»; let m: integer{} = n;'],
  ['BaseValue', generic('var n: integer{0..N}«| = 0 as {0..N}»;')],
  ['CheckPositionsInWidth', 'type T of bits(4) {[«4|3»] f};'],
  ['CheckPositionsInWidth', 'type T of bits(8) {[3:0] f {[«4|3»] g}};'],
  ['BitfieldSliceToPositions', 'type T of bits(4) {[«1:2|2:1»] f};'],
  ['TBitFields', 'type T of bits(4) {[0] f, [1] «f|g»};'],
  ['CheckCommonBitfieldsAlign', 'type T of bits(8) {[7:6, 1:0] f {[«1|2»] g}, [6] g};'],
  ['AnnotateExtraFields', 'type A of integer{1..4}; type B of integer{«5|4»} subtypes A;'],
  ['SThrow', 'type E of «record|exception» {-};' + body('throw E {-};')],
  ['Catcher', 'type E of «record|exception» {-};' + body('try pass; catch when E => pass; end;')],
  ['SPrint', FIELDS + body('print r«|.p»;')],
  ['SPragma', body('let n = 1; pragma note «m|n»;')],
  ['CheckVarNotInEnv', body('let n = 1; if TRUE then let «n|m» = 2; end; let m = 3;')],
  ['CheckVarNotInEnv', 'type C of enumeration {Red};' + body('let «Red|F» = 1;')],
  [
    'CheckVarNotInEnv',
    'type E of exception {-};' + body('try pass; catch when «e|x»: E => pass; end;', 'func F(e: bit)'),
  ],
  ['CheckVarNotInGEnv', 'type T of bit; var «T|t»: bit;'],
  ['CheckParamDecls', 'accessor A{«M, N|N, M»}(x: bits(M)) <=> v: bits(N);'],
  ['AnnotateOneArg', 'func F«(n: integer{8}, |{n: integer{8}}(»x: bits(n));'],
  ['AnnotateOneParam', 'type W of integer«|{8}»; func F{N: W}(x: bits(N));'],
  ['AnnotateOneParam', 'func F{N, M: integer{0..«N|9»}}(x: bits(N), y: bits(M));'],
  ['ParametersOfExpr', "constant W = UInt('11'); func F(x: bits(«UInt('11')|W»));"],
  ['SubprogramForSignature', "let x = «Replicate('1', 2)|Replicate{2}('1')»;"],
  ['AddNewFunc', body('pass;', 'func F(x: bits(1))') + body('pass;', 'func F(x: «bits(2)|integer»)')],
  ['AddNewFunc', body('return 0;', 'pure func «Abs|Log2»(x: integer) => integer')],
  [
    'ProcessOverrides',
    body('pass;', 'impdef func F(a: bit)') + body('pass;', 'implementation func F(«b|a»: bit)'),
  ],
  ['CheckControlFlow', body('if TRUE then return 1; «|else unreachable;» end;', 'func F() => integer')],
  [
    'CheckControlFlow',
    body('«for i = 0 to 1 do return 1; end|repeat return 1; until TRUE»;', 'func F() => integer'),
  ],
  ['CheckControlFlow', body('if TRUE then «return|F()»; end; unreachable;', 'noreturn func F()')],
  ['TypeCheckMutuallyRec', 'var g: integer = F();' + body('return «g|1»;', 'func F() => integer')],
];

test.each(CASES)('%s: %s', (rule, text) => {
  const [bad, good] = ['$1', '$2'].map((side) => text.replace(/«([^|]*)\|([^»]*)»/g, side));
  expect(faultsIn(good).map(({ message }) => message)).toEqual([]);
  expect(faultsIn(bad).map(ruleOf)).toEqual([rule]);
});

test('every fault of a file is reported, each once and in order', () => {
  const text = `func F() => integer begin
    let a = missing;
    let b = a + 1;
    for i = 0 to absent do
      let x: bit = '11';
    end;
    let t: integer{1} = 2;
  end;
  let s = 1.0 + 1;`;
  expect(faultsIn(text).map(ruleOf)).toEqual([
    'type',
    'type',
    'CheckCanBeInitializedWith',
    'CheckCanBeInitializedWith',
    'CheckControlFlow',
    'ApplyBinopTypes',
  ]);
});

test("the platform's names are no part of the language", () => {
  expect(
    faultsIn(body('let PSTATE = 1; let VL = CurrentVL(); var z: bits(VL) = Z{VL}(0);', 'func Mem()')),
  ).toEqual([]);
});

test('in ASL0, only widths that are certain to differ are faults', () => {
  const program = (width) =>
    `bits(N) F(bits(N) x, integer n)\n    bits(n) y = x;\n    bits(4) z = x<${width - 1}:0>;\n    return y;`;
  expect(faultsIn(program(4), { dialect: 'asl0' })).toEqual([]);
  expect(faultsIn(program(5), { dialect: 'asl0' }).map(({ message }) => message)).toEqual([
    'expected bits(4), found bits(5)',
  ]);
});

test('older ASL1 is read', () => {
  const text =
    "func Double(x: bits(N)) => bits(2*N)\nbegin\n  return Zeros(N) :: x;\nend\nfunc G() begin - = Double('1'); end";
  expect(faultsIn(text, { older: true })).toEqual([]);
});

test.each([
  [
    'tuples',
    (i) => `let a${i + 1} = (a${i}, a${i}); let b${i + 1} = (b${i}, b${i});`,
    'let c = if TRUE then a40 else b40;',
  ],
  ['products', (i) => `let a${i + 1}: integer = a${i} * a${i};`, ''],
  ['powers', (i) => `let a${i + 1} = 2 ^ a${i};`, ''],
])('%s that double with each line end in an answer', (_, line, last) => {
  const lines = Array.from({ length: 40 }, (_, i) => line(i));
  for (const { kind } of faultsIn(body(`let a0 = 3; let b0 = 4; ${lines.join('\n')} ${last}`)))
    expect(kind).toBe('limit');
});

test('the standard library keeps the rules', () => {
  const { library } = bareMachine().interpreter;
  const entries = library.layers
    .at(-1)
    .definitions()
    .flatMap((parse) => parse());
  const checker = new Checker(library);
  checker.checkDefinitions(entries);
  expect(checker.errorsIn(entries.map(({ source }) => source)).map((error) => error.summary())).toEqual([]);
});
