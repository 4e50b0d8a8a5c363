import { Failure } from '../runtime/failure.js';
import { instructionAlignment, opcodeAt } from '../runtime/isa.js';
import type { State } from '../runtime/state.js';
import type { Platform } from './platforms.js';

/** The opcode at PC, or undefined if the platform's ASL must fetch it. Throws a Failure if it cannot be fetched. */
export function fetchDirectly({ isa, pc, memory, tlb }: State, platform: Platform): number | undefined {
  const alignment = instructionAlignment(isa);
  const isAligned = pc % BigInt(alignment) === 0n;
  if (platform.around.fetch) {
    const page = platform.cachesTranslations && isAligned ? tlb!.lookup(Number(pc >> 12n), 'fetch') : -1;
    return page < 0 ? undefined : (memory.load((BigInt(page) << 12n) | (pc & 0xfffn), 4, 'fetch') as number);
  }
  if (!isAligned) throw new Failure('fault', `PC is not aligned to ${alignment} bytes`);
  return opcodeAt(isa, (offset, size) => memory.load(pc + BigInt(offset), size, 'fetch') as number);
}
