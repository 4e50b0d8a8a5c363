/** Code may say which instruction set it is in. That must be known before the state is read, as it names the registers. */
import { decodeText } from '../host/text.js';
import type { Machine } from '../machine/machine.js';
import type { Isa } from '../runtime/isa.js';
import type { Origin } from '../runtime/state.js';
import type { Spec } from '../spec/spec.js';
import { declaresAArch32, looksLikeAArch32 } from './aarch32/syntax.js';
import { isElf, readElf } from './elf/reader.js';
import type { CodeFile } from './files.js';
import { readListing } from './text/listing-lines.js';
import { textSource } from './text/statements.js';

/** A file shows what it is in this much. */
const SAMPLE = 1 << 16;

function isaOfText(text: string): Isa | undefined {
  if (declaresAArch32(text) || /file format elf32-littlearm/.test(text)) return 'a32';
  const lines = readListing(textSource('<listing>', text))?.lines ?? [];
  return lines.some(({ isHalfwords }) => isHalfwords) || looksLikeAArch32(lines.map((line) => line.text))
    ? 'a32'
    : undefined;
}

/** Where AArch32 code mixes its two sets, its image says which is where. */
function isaOfInputs(spec: Spec, inputs: readonly (string | CodeFile)[]): Isa | undefined {
  const [first] = inputs;
  if (typeof first === 'object') {
    if (isElf(first.bytes)) return readElf(first.bytes, first.name).architecture === 'arm' ? 'a32' : 'a64';
    return isaOfText(decodeText(first.bytes.subarray(0, SAMPLE)));
  }
  const words = inputs.filter((input) => typeof input === 'string');
  const named = spec.instructions.find(
    ({ encoding: { isa, name } }) => isa && name.toLowerCase() === words[0]?.toLowerCase(),
  );
  return named?.encoding.isa ?? isaOfText(words.join('\n').slice(0, SAMPLE));
}

/** What the state for this code starts from. */
export function originFor(machine: Machine, inputs: readonly (string | CodeFile)[]): Origin {
  const isa = isaOfInputs(machine.spec, inputs);
  if (isa === undefined || machine.for(isa) === machine) return machine.origin;
  return isa === 'a64' ? machine.for(isa).origin : isa;
}
