import { AslError } from '../parser/diagnostic.js';
import { DamageError } from './damage/finding.js';
import { covers } from './diagram.js';
import type { Encoding, Instruction, Refusal } from './model.js';

const KEY_SHIFT = 21;

function fixedBitCount({ encoding }: Instruction): number {
  let count = 0;
  for (let { mask } = encoding.diagram!.fixed; mask !== 0; mask &= mask - 1) count++;
  return count;
}

/** The fixed bits of some encodings, laid out so that thousands can be tried quickly. */
class Patterns {
  private readonly masks: Int32Array;
  private readonly bits: Int32Array;

  constructor(private readonly instructions: readonly Instruction[]) {
    this.masks = new Int32Array(instructions.map(({ encoding }) => encoding.diagram!.fixed.mask));
    this.bits = new Int32Array(instructions.map(({ encoding }) => encoding.diagram!.fixed.bits));
  }

  /** Those that agree with the opcode in the bits of `cared`. */
  fitting(opcode: number, cared = -1): Instruction[] {
    const { masks, bits } = this;
    const found: Instruction[] = [];
    for (let i = 0; i < masks.length; i++)
      if (((opcode ^ bits[i]) & masks[i] & cared) === 0) found.push(this.instructions[i]);
    return found;
  }
}

/** Finds the encodings that cover an opcode. Buckets are filled as their leading bits are first seen. */
export class DecodeTable {
  private readonly buckets = new Array<Patterns | undefined>(1 << (32 - KEY_SHIFT));
  private patterns: Patterns[] | undefined;

  /** One list for each `--spec`, in order of priority. */
  constructor(
    private readonly lists: readonly (readonly Instruction[])[],
    private readonly withheld: ReadonlyMap<Encoding, Refusal> = new Map(),
  ) {}

  /** List by list, and in each the most specific first: NOP comes before HINT. Throws if the first must not run. */
  candidates(opcode: number): Instruction[] {
    const found: Instruction[] = [];
    for (const instruction of (this.buckets[opcode >>> KEY_SHIFT] ??= this.bucket(opcode)).fitting(opcode)) {
      if (found.length > 0 && (instruction.page.damaged || this.withheld.has(instruction.encoding))) continue;
      if (covers(instruction.encoding.diagram!, opcode)) found.push(instruction);
    }
    if (found[0]?.page.damaged) throw new DamageError([found[0].page.damaged]);
    const refusal = this.withheld.get(found[0]?.encoding);
    if (refusal) throw new AslError('input', refusal.message, { advice: refusal.advice });
    return found;
  }

  private bucket(opcode: number): Patterns {
    this.patterns ??= this.lists.map((list) => new Patterns(list.filter(({ encoding }) => encoding.diagram)));
    const mostSpecificFirst = (a: Instruction, b: Instruction): number => fixedBitCount(b) - fixedBitCount(a);
    return new Patterns(
      this.patterns.flatMap((list) => list.fitting(opcode, -1 << KEY_SHIFT).sort(mostSpecificFirst)),
    );
  }
}
