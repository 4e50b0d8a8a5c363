/** Code given as words of a command line, or as text in a file. */
import { findAssemblers } from '../host/assembler.js';
import { concatBytes } from '../host/bytes.js';
import { checkLength } from '../machine/aarch32.js';
import { formatOpcode } from '../machine/execution.js';
import { DEFAULT_LIMITS } from '../machine/limits.js';
import type { NamedTarget, Target } from '../machine/machine.js';
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { instructionAlignment, opcodeBytes } from '../runtime/isa.js';
import type { Spec } from '../spec/spec.js';
import { AARCH32_HINT, looksLikeAArch32, withoutAtComments } from './aarch32/syntax.js';
import { imageOfBytes, instructionsOf, type Image } from './image.js';
import { findInstruction, namedTarget, parseOpcode } from './targets.js';
import { imageOfAssembly, INSTALL_ADVICE, type AssemblyOptions } from './text/assemble.js';
import { parseBytes } from './text/bytes.js';
import { admitted } from './text/directives.js';
import { readListing } from './text/listing-lines.js';
import { imageOfListing } from './text/listing.js';
import { splitStatements, textSource } from './text/statements.js';

export interface TextOptions extends Omit<AssemblyOptions, 'isa'> {
  /** Those of the encodings that are given by name. */
  readonly fields?: readonly string[];
  /** The most bytes that it may assemble to. */
  readonly limit?: number;
}

/** A target, the bytes of several, or text that must be assembled. */
type Part = Target | Uint8Array | string;

const NAMED_LABEL = 'asl.named.';
// eslint-disable-next-line no-control-regex
const DECORATION = /\x1b\[[\d;]*[mK]|^ *```\w*$/gm;

export function imageOfMachineCode({ isa }: Spec, base: bigint, bytes: Uint8Array, name = 'the code'): Image {
  const unit = instructionAlignment(isa);
  if (bytes.length === 0) throw new AslError('input', `${name} is empty`);
  if (bytes.length % unit !== 0)
    throw new AslError(
      'input',
      `${name} has ${bytes.length} bytes, which is not a whole number of instructions of ${unit} bytes`,
    );
  return imageOfBytes(isa, base, bytes);
}

function imageOfAssemblyText({ isa }: Spec, name: string, text: string, options: TextOptions): Image {
  const statements = admitted(
    splitStatements(textSource(name, isa === 'a64' ? text : withoutAtComments(text))),
    options.limit ?? DEFAULT_LIMITS.file,
  );
  if (statements.length === 0)
    throw new AslError('input', `${name.replace('<assembly>', 'the assembly text')} has no instruction`);
  try {
    return imageOfAssembly(statements, { ...options, isa });
  } catch (error) {
    if (
      !(error instanceof AslError) ||
      isa !== 'a64' ||
      !looksLikeAArch32(statements.map(({ body }) => body))
    )
      throw error;
    throw new AslError(error.kind, error.message, { ...error.details, advice: AARCH32_HINT });
  }
}

/** A listing, bytes or assembly. */
export function imageOfText(spec: Spec, name: string, given: string, options: TextOptions): Image {
  const text = given.replace(DECORATION, '');
  const bytes = parseBytes(text, spec.isa);
  if (bytes) return imageOfMachineCode(spec, options.base, bytes, name);
  const listing = readListing(textSource(name, text));
  return listing ? imageOfListing(spec, listing) : imageOfAssemblyText(spec, name, text, options);
}

/** The shell splits bytes, and an instruction that was not put in quotes. */
function regrouped(texts: readonly string[], unit: number): readonly string[] {
  const isByte = (text: string): boolean => /^(0x|\\?x)?[0-9a-f]{2},?$/i.test(text);
  if (
    texts.length > 1 &&
    texts.every(isByte) &&
    (texts.length % unit === 0 || !texts.every((text) => text.startsWith('0x')))
  )
    return [texts.join(' ')];
  const unquoted = texts.some((text) => text.includes(',')) && texts.every((text) => !/\s/.test(text));
  return unquoted && /^[a-z][a-z0-9.]*$/i.test(texts[0]) ? [texts.join(' ')] : texts;
}

/** `ret` is a page too, but as a name it would have zero in its fields, and return to X0. */
function loneMnemonic(spec: Spec, word: string): Uint8Array | undefined {
  if (!/^[a-z][a-z0-9]*$/i.test(word)) return undefined;
  try {
    return imageOfAssemblyText(spec, word, word, { base: 0n }).contents[0].bytes;
  } catch (error) {
    if (error instanceof AslError) return undefined;
    throw error;
  }
}

/** Whether a word is an instruction as it stands. */
export function isInstructionWord(spec: Spec, word: string, fields: readonly string[] = []): boolean {
  return (
    /^\w+$/.test(word) &&
    (/^(0x[0-9a-f_]+|[0-9a-f]{8}|[0-9a-f]{2})$/i.test(word) ||
      parseOpcode(word, spec.isa) !== undefined ||
      fields.length > 0 ||
      loneMnemonic(spec, word) !== undefined ||
      [...spec.encodingNames()].includes(word))
  );
}

function unknownWord(spec: Spec, text: string, isWord: boolean, canAssemble: boolean): AslError {
  const closest = closestName(text, spec.encodingNames());
  const pages = isWord && /^\w+$/.test(text) && spec.select(text).length > 0;
  const advice = closest
    ? `a similar name is '${closest}'`
    : pages
      ? `give its operands, in quotes with it, or name one of the encodings in 'asl list ${text}'`
      : "'asl list' shows the encodings";
  return new AslError('input', `'${text}' is neither an opcode nor an encoding of the loaded spec`, {
    advice: canAssemble ? advice : isWord ? `${advice}; ${INSTALL_ADVICE}` : INSTALL_ADVICE,
  });
}

function readPart(spec: Spec, text: string, fields: readonly string[]): Part {
  const opcode = parseOpcode(text, spec.isa) ?? (fields.length === 0 ? loneMnemonic(spec, text) : undefined);
  if (opcode !== undefined) return opcode;
  const instruction = findInstruction(spec, text);
  if (instruction) return namedTarget(instruction, fields);
  // FADD and FABD are not bytes.
  const bytes = /^[a-z]{1,5}$/i.test(text) ? undefined : parseBytes(text, spec.isa);
  if (bytes) return bytes;
  const isWord = /^[^\s:;]*$/.test(text.trim());
  const canAssemble = findAssemblers(spec.isa).length > 0;
  if (!canAssemble && spec.isa === 'a64' && looksLikeAArch32([text]))
    throw new AslError('input', `'${text}' is not A64`, { advice: AARCH32_HINT });
  if (isWord || !canAssemble) throw unknownWord(spec, text, isWord, canAssemble);
  return text;
}

const isNamed = (part: Part): part is NamedTarget => typeof part === 'object' && 'fields' in part;

/** T32 may be given by halfwords, but must not end in the middle of an instruction. */
function checkWhole(image: Image, parts: readonly Part[]): void {
  for (const part of parts) if (typeof part === 'number' && part > 0xffff) checkLength('t32', part);
  const [address, opcode] = [...instructionsOf(image)].at(-1)!;
  if (address + 2n === image.ranges[0].end && opcode > 0xffff) checkLength('t32', opcode >>> 16);
}

/** All the texts are assembled as one, so that a branch in one can name a label in another. */
function imageOfParts(spec: Spec, parts: readonly Part[], options: TextOptions): Image {
  const { isa } = spec;
  const { base } = options;
  // An encoding with no diagram has no opcode, and zeros keep its place.
  const bytesOf = (part: Exclude<Part, string>): Uint8Array =>
    part instanceof Uint8Array ? part : typeof part === 'number' ? opcodeBytes(isa, part) : new Uint8Array(4);
  const named = new Map<bigint, NamedTarget>();
  if (parts.every((part) => typeof part !== 'string')) {
    const pieces = parts.map(bytesOf);
    let address = base;
    parts.forEach((part, i) => {
      if (isNamed(part)) named.set(BigInt.asUintN(64, address), part);
      address += BigInt(pieces[i].length);
    });
    const image = imageOfMachineCode(spec, base, concatBytes(pieces));
    if (isa === 't32') checkWhole(image, parts);
    return { ...image, named };
  }
  const lines = parts.map((part, i) => {
    if (typeof part === 'string') return part;
    const opcodes = [...instructionsOf(imageOfMachineCode(spec, 0n, bytesOf(part)))];
    return `${isNamed(part) ? `${NAMED_LABEL}${i}: ` : ''}.inst ${opcodes.map(([, opcode]) => formatOpcode(opcode, isa)).join(', ')}`;
  });
  const image = imageOfAssemblyText(spec, '<assembly>', lines.join('\n').replace(DECORATION, ''), options);
  for (const { name, address } of image.symbols) {
    const part = name.startsWith(NAMED_LABEL) ? parts[Number(name.slice(NAMED_LABEL.length))] : undefined;
    if (part !== undefined && isNamed(part)) named.set(address, part);
  }
  return { ...image, named, symbols: image.symbols.filter(({ name }) => !name.startsWith(NAMED_LABEL)) };
}

export function imageOfArguments(spec: Spec, texts: readonly string[], options: TextOptions): Image {
  const { fields = [] } = options;
  const words = regrouped(texts, instructionAlignment(spec.isa));
  const whole = words.join('\n').replace(DECORATION, '');
  const listing = parseBytes(whole, spec.isa) ? undefined : readListing(textSource('<listing>', whole));
  if (fields.length > 0 && (listing || !words.some((word) => findInstruction(spec, word)))) {
    if (!listing) words.forEach((word) => readPart(spec, word, fields));
    throw new AslError(
      'input',
      "--field goes with an encoding's name; an opcode or assembly text has its fields already",
    );
  }
  if (listing) return imageOfListing(spec, listing);
  return imageOfParts(
    spec,
    words.map((word) => readPart(spec, word, fields)),
    options,
  );
}

/** The instructions that the texts give, in order. */
export function resolveTargets(
  spec: Spec,
  texts: readonly string[],
  fields: readonly string[] = [],
): Target[] {
  const image = imageOfArguments(spec, texts, { base: 0n, fields });
  return [...instructionsOf(image)].map(([address, opcode]) => image.named?.get(address) ?? opcode);
}
