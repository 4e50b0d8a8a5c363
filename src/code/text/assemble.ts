/** Assembly text to an object file, by an installed assembler, and from there to an image. */
import { findAssemblers, runAssembler, type Refusal } from '../../host/assembler.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Isa } from '../../runtime/isa.js';
import { TAKES_ADDRESS_32 } from '../aarch32/syntax.js';
import { link } from '../elf/link.js';
import { readElf, type Elf } from '../elf/reader.js';
import { hexOf, type Image } from '../image.js';
import { commentAdvice, refuse, wordOf, type Statement } from './statements.js';

export const INSTALL_ADVICE =
  'to give assembly text, put llvm-mc on PATH (apt install llvm-19, or brew install llvm) ' +
  'or GNU as (apt install binutils-aarch64-linux-gnu, or binutils-arm-linux-gnueabihf for A32 and T32)';

export interface AssemblyOptions {
  readonly isa: Isa;
  /** The address of the first instruction. */
  readonly base: bigint;
  /** The least address for the data. */
  readonly data?: bigint;
  /** Whether it may use symbols that it does not define, as a compiler's output does. */
  readonly mayImport?: boolean;
  readonly assemblers?: readonly string[];
}

/** Marks the end of the instructions, where the pool of `ldr x0, =…` begins. */
const END = 'asl.end';
const LARGEST_ALIGNMENT = 0x1_0000n;

/** The instructions whose last operand is an address, unless it is in brackets. */
export const TAKES_ADDRESS =
  /^(b|bl|bc?\.?(eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al|nv)|[ct]bn?z|cb[bh]?(eq|ne|hs|lo|hi|ls|ge|lt|gt|le)|adrp?|ldr|ldrsw|prfm)$/;

/** An assembler that refuses may be too old, so each is tried. `advice` goes with a refusal. */
export function assembleObject(
  statements: readonly Statement[],
  isa: Isa,
  assemblers: readonly string[] = findAssemblers(isa),
  advice?: string,
): Elf {
  const lines = statements.map(({ labels, body }) => `${labels} ${body}`.trim());
  let refusal: Refusal | undefined;
  for (const assembler of assemblers) {
    const result = runAssembler(assembler, `${lines.join('\n')}\n`, isa);
    if (result instanceof Uint8Array)
      return readElf(result, statements[0]?.site.source.file ?? 'the assembly');
    refusal ??= result;
  }
  if (!refusal) throw new AslError('input', 'no assembler is installed', { advice: INSTALL_ADVICE });
  const { assembler, message, line = 0, column = 1 } = refusal;
  const statement = statements[line - 1] as Statement | undefined;
  const inBody = statement ? column - 1 - (lines[line - 1].length - statement.body.length) : 0;
  const site = statement?.site;
  const isVerbatim = site?.source.text.slice(site.start, site.end).replace(/\s/g, ' ') === statement?.body;
  throw new AslError('input', `${assembler} cannot assemble this: ${message}`, {
    site:
      site && isVerbatim ? { ...site, start: Math.min(site.start + Math.max(0, inBody), site.end) } : site,
    advice:
      advice ??
      (site && commentAdvice(site)) ??
      'if the instruction is newer than the assembler, give its opcode, or its encoding with --field',
  });
}

/** A number in place of a label is an offset, whichever assembler is used. */
function withOffsets(statement: Statement, isa: Isa, base: bigint, notes: Set<string>): Statement {
  const [, head, hash, number] =
    /^([^[=]*[ ,])(#?)(-?(?:0x[0-9a-f]+|0|[1-9]\d*))$/i.exec(statement.body) ?? [];
  // In AArch32, an offset after `#` counts from PC, as disassemblers print it.
  if (!head || (hash && isa !== 'a64')) return statement;
  if (!(isa === 'a64' ? TAKES_ADDRESS : TAKES_ADDRESS_32).test(wordOf(statement))) return statement;
  const value = number.startsWith('-') ? 0n : BigInt(number);
  if (base > 0n && (2n * value > base || (!hash && value >= 0x1000n))) {
    notes.add(
      `in '${statement.body}', ${number} is an offset from the instruction, not the address ${hexOf(value)}; ` +
        'for an address, give a label, or a listing with an address before each line',
    );
  }
  return wordOf(statement) === 'adrp' ? statement : { ...statement, body: `${head}.+(${number})` };
}

export function imageOfAssembly(given: readonly Statement[], options: AssemblyOptions): Image {
  const { isa, base, data, mayImport, assemblers } = options;
  const notes = new Set<string>();
  const added = (labels: string, body: string): Statement => ({ ...given[0], labels, body });
  // Alignment counts from the start of the section, so the section starts at a round address.
  const padding = given.some(({ body }) => /^\.(b|p2)?align\b/i.test(body))
    ? (base % LARGEST_ALIGNMENT) & (isa === 'a64' ? ~3n : ~1n)
    : // T32's literals count from a multiple of four.
      base & (isa === 'a64' ? 0n : 2n);
  const statements = [
    ...(padding ? [added('', `.skip ${padding}`)] : []),
    ...given.map((statement) => withOffsets(statement, isa, base, notes)),
    added('', '.text'),
    added(`${END}:`, ''),
  ];
  const onUndefined = (name: string): void => {
    if (mayImport) return;
    const user =
      given.find(({ body }) =>
        body
          .split(/[^\w.$]+/)
          .slice(1)
          .includes(name),
      ) ?? given[0];
    refuse(
      user.site,
      `this names a label that is not defined: ${name}`,
      "define the label, as in 'loop: subs x0, x0, 1', or give an offset, as in 'b .+8'",
    );
  };
  const image = link([assembleObject(statements, isa, assemblers)], {
    code: base - padding,
    data,
    onUndefined,
  });
  const end = image.symbols.find(({ name }) => name === END)?.address ?? base;
  // `.text` comes first, if there is anything in it.
  const others = end > base - padding ? image.ranges.slice(1) : image.ranges;
  const ranges = end > base ? [{ start: base, end }, ...others] : others;
  if (ranges.length === 0) throw new AslError('input', 'the assembly text has no instruction');
  return {
    ...image,
    isa,
    contents: image.contents.map((run) =>
      run.address === base - padding ? { address: base, bytes: run.bytes.subarray(Number(padding)) } : run,
    ),
    ranges,
    entry: ranges[0].start,
    symbols: image.symbols.filter(({ name }) => name !== END),
    notes: [...notes, ...image.notes],
  };
}
