/** Assembly text to opcodes. Only labels and instructions reach the assembler, so the text cannot make it read a file. */
import { findAssemblers, runAssembler, type Refusal } from '../host/assembler.js';
import { plainPunctuation } from '../host/text.js';
import { AslError } from '../parser/diagnostic.js';
import type { Site } from '../parser/source.js';

const LABELS = /^(?:[\w.$]+\s*:\s*)*/;
const INSTRUCTION = /^[a-z][a-z0-9.]*(?![\w$])[\w\s.,:#$+\-*/%&|^~!<>()[\]{}]*$/i;
const ONE_WORD = /^\.(inst|word|long|4byte)\s+\w+$/i;
/** What a compiler writes around a function. None of it changes what the instructions do. */
const PASSED_OVER =
  /^\.(text|globa?l|type|size|arch|arch_extension|cpu|p2align|b?align|variant_pcs|cfi_\w+)\b/i;

export const INSTALL_ADVICE =
  'to give assembly text, put llvm-mc on PATH (apt install llvm-19, or brew install llvm) ' +
  'or GNU as (apt install binutils-aarch64-linux-gnu)';

export interface AssemblyLine {
  readonly text: string;
  /** False for labels alone. Any other line makes one word. */
  readonly isInstruction: boolean;
}

/** Statements end at a semicolon or a line's end. */
export function assemblyLines(text: string): AssemblyLine[] {
  const statements = plainPunctuation(text)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, ' ')
    .split(/[;\r\n]/)
    .map((statement) => statement.replace(/\s+/g, ' ').trim());
  return statements.flatMap((statement): AssemblyLine[] => {
    const labels = LABELS.exec(statement)![0];
    const rest = statement.slice(labels.length);
    if (rest === '' || PASSED_OVER.test(rest)) return labels ? [{ text: labels, isInstruction: false }] : [];
    if (ONE_WORD.test(rest) || (INSTRUCTION.test(rest) && !rest.includes('/*')))
      return [{ text: statement, isInstruction: true }];
    const advice = rest.includes('=')
      ? 'there is no literal pool; use mov and movk, or --set'
      : 'assembly text takes instructions, labels and .inst, and no other directive';
    throw new AslError('input', `'${rest}' is not an instruction`, { advice });
  });
}

/** One opcode for each instruction. An assembler that refuses may be too old, so each is tried. */
export function assemble(lines: readonly AssemblyLine[], assemblers = findAssemblers()): number[] {
  const texts = lines.map(({ text }) => text);
  const text = `${texts.join('\n')}\n`;
  const instructionLines = lines.flatMap(({ isInstruction }, i) => (isInstruction ? [i] : []));
  const siteAt = (index: number, column = 1): Site | undefined => {
    if (index >= texts.length) return undefined;
    const start = texts.slice(0, index).reduce((sum, { length }) => sum + length + 1, 0);
    const source = { file: '<assembly>', text, dialect: 'asl1' } as const;
    return {
      source,
      start: start + Math.min(column - 1, texts[index].length),
      end: start + texts[index].length,
    };
  };
  let refusal: Refusal | undefined;
  for (const assembler of assemblers) {
    const result = runAssembler(assembler, text);
    if ('message' in result) {
      refusal ??= result;
    } else if (result.unlinked.length > 0) {
      throw new AslError(
        'input',
        'this names a label that is not defined, or an address that only a linker knows',
        {
          site: siteAt(instructionLines[result.unlinked[0]]),
          advice: "define the label, as in 'loop: subs x0, x0, 1', or give an offset, as in 'b .+8'",
        },
      );
    } else if (result.words.length !== instructionLines.length) {
      throw new AslError(
        'input',
        `${instructionLines.length} instructions were assembled to ${result.words.length} words`,
      );
    } else return result.words;
  }
  if (!refusal) throw new AslError('input', 'no assembler is installed', { advice: INSTALL_ADVICE });
  const { assembler, message, line, column } = refusal;
  throw new AslError('input', `${assembler} cannot assemble this: ${message}`, {
    site: line ? siteAt(line - 1, column) : undefined,
    advice: 'if the instruction is newer than the assembler, give its opcode, or its encoding with --field',
  });
}
