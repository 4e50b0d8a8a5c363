/** From what is typed in the search box to an opcode. */
import { disassemble } from '../../code/disassemble.js';
import { parseOpcode } from '../../code/targets.js';
import { formatOpcode } from '../../machine/execution.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Isa } from '../../runtime/isa.js';
import { isaOf, type Instruction } from '../../spec/model.js';
import type { Spec } from '../../spec/spec.js';
import type { Choice } from '../messages.js';
import { exampleOpcode } from './example-opcode.js';
import { fitAssembly } from './fit-assembly.js';

const MOST_CHOICES = 60;
/** The base instructions first, as those are what most people look for. */
const GROUPS = ['general', 'float', 'fpsimd', 'advsimd', 'sve', 'sve2'];

/** Aliases too, as people look for MOV and CMP. */
function drawnEncodings(spec: Spec): Instruction[] {
  const aliases = spec.pages.filter(({ aliasOf }) => aliasOf);
  const all = [
    ...spec.instructions,
    ...aliases.flatMap((page) => page.encodings.map((encoding) => ({ page, encoding }))),
  ];
  return all.filter(({ encoding }) => encoding.diagram);
}

function mnemonicOf({ page, encoding }: Instruction): string {
  return (encoding.syntax || page.title).split(/[\s{<.]/)[0].toLowerCase();
}

/** Lower is better, and Infinity is no match. */
function distance(instruction: Instruction, words: readonly string[]): number {
  const { page, encoding } = instruction;
  const mnemonic = mnemonicOf(instruction);
  const places = [
    `${page.title} ${encoding.name} ${encoding.label}`,
    `${page.summary} ${page.group}`,
    encoding.syntax,
  ];
  const ofWord = (word: string): number => {
    if (mnemonic.startsWith(word)) return mnemonic === word ? 0 : 1;
    const place = places.findIndex((text) => text.toLowerCase().includes(word));
    return place < 0 ? Infinity : 2 + place;
  };
  const group = GROUPS.includes(page.group) ? GROUPS.indexOf(page.group) : GROUPS.length;
  return words.reduce((sum, word) => sum + ofWord(word), group / 10);
}

function choiceOf({ page, encoding }: Instruction): Choice {
  const isa = isaOf(encoding);
  const detail = [isa === 'a64' ? '' : isa.toUpperCase(), page.summary || page.title, encoding.label];
  return {
    isa,
    what: encoding.name,
    heading: encoding.syntax || encoding.name,
    detail: detail.filter(Boolean).join(' · '),
  };
}

function opcodeIn(text: string): number | undefined {
  try {
    return parseOpcode(text);
  } catch {
    return undefined;
  }
}

export function search(spec: Spec, query: string, isa: Isa): Choice[] {
  const text = query.trim();
  const opcode = opcodeIn(text);
  if (opcode !== undefined) {
    const sets = new Set([isa, ...spec.instructions.map(({ encoding }) => isaOf(encoding))]);
    return [...sets].map((each) => ({
      isa: each,
      what: text,
      heading: disassemble(spec.for(each), opcode).text,
      detail: `The ${each.toUpperCase()} opcode ${formatOpcode(opcode, each)}`,
    }));
  }
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const isAssembly = /^[\w.]+\s+.*(\b[a-z]{1,2}\d+\b|[,#[{])/i.test(text);
  const found = drawnEncodings(spec)
    .map((instruction) => ({
      instruction,
      distance: distance(instruction, isAssembly ? words[0].split('.', 1) : words),
    }))
    .filter((each) => each.distance < Infinity)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_CHOICES)
    .map(({ instruction }) => choiceOf(instruction));
  return isAssembly && found.length > 0
    ? [{ isa, what: text, heading: text, detail: 'Run it as written' }, ...found]
    : found;
}

/** `spec` is of one instruction set. */
export function opcodeOf(spec: Spec, what: string): number {
  const all = drawnEncodings(spec).filter(({ encoding }) => isaOf(encoding) === spec.isa);
  const named = all.find(({ encoding }) => encoding.name === what);
  const mnemonic = what.toLowerCase().split(/[\s.]/)[0];
  const opcode = named
    ? exampleOpcode(spec, named)
    : (opcodeIn(what) ??
      fitAssembly(
        spec,
        what,
        all.filter((each) => mnemonicOf(each) === mnemonic),
      ));
  if (opcode !== undefined) return opcode;
  throw new AslError('input', `no opcode was found that disassembles to '${what}'`, {
    advice: 'choose one of the forms in the list, and then set its fields',
  });
}
