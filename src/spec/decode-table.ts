import { AslError } from '../parser/diagnostic.js';
import { DamageError } from './damage/finding.js';
import { covers } from './diagram.js';
import type { Encoding, Instruction, Refusal } from './model.js';

const KEY_SHIFT = 21;

function fixedBitCount({ encoding }: Instruction): number {
  return encoding.diagram!.fixed.mask.toString(2).replaceAll('0', '').length;
}

/** Finds the encodings that cover an opcode. Buckets are filled as their leading bits are first seen. */
export class DecodeTable {
  private readonly buckets = new Array<Instruction[] | undefined>(1 << (32 - KEY_SHIFT));

  /** One list for each `--spec`, in order of priority. */
  constructor(
    private readonly lists: readonly (readonly Instruction[])[],
    private readonly withheld: ReadonlyMap<Encoding, Refusal> = new Map(),
  ) {}

  /** List by list, and in each the most specific first: NOP comes before HINT. Throws if the first must not run. */
  candidates(opcode: number): Instruction[] {
    const key = opcode >>> KEY_SHIFT;
    const found: Instruction[] = [];
    for (const instruction of (this.buckets[key] ??= this.bucket(key))) {
      if (found.length > 0 && (instruction.page.damaged || this.withheld.has(instruction.encoding))) continue;
      if (covers(instruction.encoding.diagram!, opcode)) found.push(instruction);
    }
    if (found[0]?.page.damaged) throw new DamageError([found[0].page.damaged]);
    const refusal = this.withheld.get(found[0]?.encoding);
    if (refusal) throw new AslError('input', refusal.message, { advice: refusal.advice });
    return found;
  }

  private bucket(key: number): Instruction[] {
    const mayCover = ({ encoding: { diagram } }: Instruction): boolean =>
      diagram !== undefined &&
      (key & (diagram.fixed.mask >>> KEY_SHIFT)) === diagram.fixed.bits >>> KEY_SHIFT;
    return this.lists.flatMap((list) =>
      list.filter(mayCover).sort((a, b) => fixedBitCount(b) - fixedBitCount(a)),
    );
  }
}
