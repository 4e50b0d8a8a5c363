/**
 * Which statements reach the assembler. The text may be a stranger's, so only known directives do: none of them reads
 * a file, and none can be put together by a macro.
 */
import { limitError } from '../../parser/diagnostic.js';
import { refuse, STRING, wordOf, type Statement } from './statements.js';

const directives = (names: string): Set<string> => new Set(names.split(/\s+/).map((name) => `.${name}`));

const NARROW_DATA = directives(
  'byte hword short 2byte ascii asciz string space skip zero fill uleb128 sleb128 float16',
);
const KEPT = new Set([
  ...NARROW_DATA,
  ...directives(`inst word long int 4byte xword quad dword 8byte octa float single double ltorg pool tlsdesccall
    text data bss section pushsection popsection previous org align balign p2align
    global globl weak local hidden comm lcomm type size set equ equiv unreq
    inst.n inst.w arm thumb code thumb_func thumb_set
    rept irp irpc endr macro endm exitm if ifdef ifndef ifc ifnc ifeq ifne ifgt iflt ifge ifle ifb ifnb elseif else endif`),
]);
/** What a compiler writes around a function. None of it changes what the instructions do. */
const PASSED_OVER =
  /^\.(file|ident|loc|arch|arch_extension|cpu|variant_pcs|protected|internal|cfi_\w+|seh_\w+|addrsig\w*|aeabi_\w+|loh|build_version|subsections_via_symbols|private_extern|weak_def\w+|(end_)?data_region|func|endfunc|end)$/;
const PASSED_OVER_32 =
  /^\.(syntax|fpu|eabi_attribute|object_arch|fnstart|fnend|cantunwind|v?save|pad|setfp|movsp|personality(index)?|unwind_raw)$/;
const UNUSED_SECTION = /^"?\.(debug|note|comment|eh_frame|gcc_except_table|llvm|GCC\.command)/;
const TAKES_STRINGS = directives('ascii asciz string section pushsection');
const PLAIN = /^[\w\s.,:#$+\-*/%&|^~!<>()[\]{}=@\\]*$/;
const MNEMONIC = /^[a-z_.][\w.$]*(?![\w.$\\])/i;
const ASSIGNMENT = /^(?:\.(?:set|equ|equiv) ([\w.$]+) ?,|([\w.$]+) ?=)(.*)/i;

/** Leaves out the sections that describe the code, since they lean on directives that are passed over. */
function withoutDescriptions(statements: readonly Statement[]): Statement[] {
  let [skipping, previous] = [false, false];
  const pushed: boolean[] = [];
  return statements.filter((statement) => {
    const word = wordOf(statement);
    if (word === '.pushsection') pushed.push(skipping);
    if (word === '.previous') [skipping, previous] = [previous, skipping];
    else if (word === '.popsection') skipping = pushed.pop() ?? false;
    else if (/^\.(text|data|bss|(push)?section)$/.test(word))
      [previous, skipping] = [skipping, UNUSED_SECTION.test(statement.body.slice(word.length).trim())];
    else return !skipping;
    return true;
  });
}

function checkWords(statement: Statement, inMacro: boolean): void {
  const { body, site } = statement;
  const word = wordOf(statement);
  if (word === '.include' || word === '.incbin')
    refuse(
      site,
      `${word} is not allowed: assembly text may read no file`,
      'put the text in its place, or fill memory with --load FILE@ADDRESS',
    );
  const allowsStrings = TAKES_STRINGS.has(word) && !inMacro;
  if (
    !MNEMONIC.test(body) ||
    !PLAIN.test(allowsStrings ? body.replace(new RegExp(STRING, 'g'), '') : body) ||
    /\/[*/]/.test(body.replace(new RegExp(STRING, 'g'), ''))
  )
    refuse(
      site,
      `'${body.length > 60 ? `${body.slice(0, 57)}...` : body}' is not an instruction`,
      inMacro
        ? 'a macro may hold no string, and no argument as a mnemonic; assemble it, and give the object file'
        : undefined,
    );
  if (
    (word.startsWith('.') && !KEPT.has(word) && !ASSIGNMENT.test(body)) ||
    /^\.macro (?![a-z_])/i.test(body)
  )
    refuse(
      site,
      `the directive ${word} is not supported`,
      'assemble the text yourself, and give the object file',
    );
}

/** No less than what an expression comes to, taking each label as 1. */
function upperBound(expression: string, known: ReadonlyMap<string, number>): number {
  const factor = (token: string): number =>
    Math.max(1, /^\d/.test(token) ? Number(token) || 1 : (known.get(token) ?? 1));
  const product = (term: string): number =>
    [...term.matchAll(/(<<|>>|\/)?[\s(]*([\w.$]+)/g)].reduce(
      (all, [, operator, token]) =>
        all * (operator === '<<' ? 2 ** factor(token) : operator ? 1 : factor(token)),
      1,
    );
  return expression.split(/[+\-|]/).reduce((sum, term) => sum + (term.trim() ? product(term) : 0), 0);
}

/** Refuses text that asks for more bytes than a file may have, before an assembler sets about making them. */
function checkSize(statements: readonly Statement[], limit: number): void {
  const known = new Map<string, number>();
  const repeats = [1];
  let total = 0;
  for (const statement of statements) {
    const word = wordOf(statement);
    const [first, second = '1'] = statement.body.slice(word.length).split(',');
    const bound = (text: string): number => upperBound(text, known);
    const assignment = ASSIGNMENT.exec(statement.body);
    let size = 4;
    if (assignment) known.set(assignment[1] ?? assignment[2], bound(assignment[3]));
    else if (word === '.rept' || word.startsWith('.irp'))
      repeats.push(repeats.at(-1)! * (word === '.rept' ? bound(first) : 1));
    else if (word === '.endr' && repeats.length > 1) repeats.pop();
    else if (/^\.(space|skip|zero|org|balign|fill)$/.test(word))
      size = bound(first) * (word === '.fill' ? bound(second) : 1);
    else if (/^\.(p2)?align$/.test(word)) size = 2 ** bound(first);
    if ((total += size * repeats.at(-1)!) > limit)
      throw limitError('file', limit, 'this would assemble to too many bytes', statement.site);
  }
}

/** The statements that an assembler may be given. */
export function admitted(given: readonly Statement[], limit: number): Statement[] {
  const statements = withoutDescriptions(given);
  const labels = new Set(statements.flatMap(({ labels }) => labels.split(/[\s:]+/)));
  let depth = 0;
  const kept = statements.map((statement) => {
    const word = wordOf(statement);
    // A fragment may describe a function whose label was left out.
    const describesNothing =
      /^\.(size|type)$/.test(word) &&
      !(statement.body.match(/[\w.$]+/g) ?? [])
        .slice(1)
        .every((name) => labels.has(name) || /^(\.|\d+|\w*(function|object))$/.test(name));
    if (statement.body === '' || PASSED_OVER.test(word) || PASSED_OVER_32.test(word) || describesNothing)
      return { ...statement, body: '' };
    if (/^\.(macro|irpc?|rept)$/.test(word)) depth++;
    checkWords(statement, depth > 0);
    if (/^\.end[mr]$/.test(word)) depth = Math.max(0, depth - 1);
    return statement;
  });
  checkSize(kept, limit);
  return withAlignedFunctions(kept.filter(({ labels, body }) => labels || body));
}

/** Where sections were filtered out, a function can follow a string directly. */
function withAlignedFunctions(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement, i) => {
    if (!NARROW_DATA.has(wordOf(statement)) || wordOf(statement) === '.byte') return [statement];
    let next = i + 1;
    while (statements[next]?.body === '') next++;
    const isBeforeCode = next < statements.length && /^[a-z][^=]*$|^ldr/i.test(statements[next].body);
    return isBeforeCode ? [statement, { ...statement, labels: '', body: '.balign 4' }] : [statement];
  });
}
