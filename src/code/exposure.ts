/**
 * Code that nobody gave an address lies at 0, where the pointers that nobody set point too. So loads and stores are shown
 * only as much of it as it asks for by way of PC.
 */
import type { ByteRun } from '../runtime/memory.js';
import { FLOW_READERS } from './flow.js';
import { instructionsOf, type Image } from './image.js';

const field = (opcode: number, low: number): number => (opcode >>> low) & 31;
const isLiteralLoad = (opcode: number): boolean => (opcode & 0x3b00_0000) === 0x1800_0000;

/** Whether an A64 instruction may read a general register. It errs towards yes. */
function mayRead(opcode: number, register: number): boolean {
  const isMemory = (opcode & 0x0a00_0000) === 0x0800_0000;
  const isImmediate = (opcode & 0x1c00_0000) === 0x1000_0000;
  const hasNoSource = (opcode & 0x1f80_0000) === 0x1280_0000 || FLOW_READERS.a64.usesOwnAddress(opcode);
  if (hasNoSource || opcode === 0xd503_201f || FLOW_READERS.a64.flow(opcode)) return false;
  const hasOffsetOnly = (opcode & 0x3b00_0000) === 0x3900_0000;
  const isStore = isMemory && !(hasOffsetOnly && opcode & 0x40_0000);
  const fields = [5, ...(isImmediate || hasOffsetOnly ? [] : [16, 10]), ...(isStore ? [0] : [])];
  return fields.some((low) => field(opcode, low) === register);
}

function literalOf({ contents }: Image, address: bigint, opcode: number): ByteRun[] {
  const start = address + BigInt(4 * ((opcode << 8) >> 13));
  const size = (opcode & 0x0400_0000 ? [4, 8, 16, 0] : [4, 8, 4, 0])[opcode >>> 30];
  return contents
    .filter((run) => run.address <= start)
    .map((run) => ({
      address: start,
      bytes: run.bytes.subarray(Number(start - run.address)).subarray(0, size),
    }));
}

/** The literals that it loads, or all of it if it computes with an address of its own. */
export function exposedParts(image: Image): readonly ByteRun[] {
  if (image.needsMemory) return image.contents;
  const instructions = [...instructionsOf(image)];
  if (
    image.hasData &&
    instructions.some(([, opcode, isa]) => FLOW_READERS[isa].flow(opcode)?.kind === 'call')
  )
    return image.contents;
  const users = instructions.filter(([, opcode, isa]) => FLOW_READERS[isa].usesOwnAddress(opcode));
  if (image.isa !== 'a64') return users.length > 0 ? image.contents : [];
  const pointers = new Set(
    users.filter(([, opcode]) => !isLiteralLoad(opcode)).map(([, opcode]) => field(opcode, 0)),
  );
  if ([...pointers].some((register) => instructions.some(([, opcode]) => mayRead(opcode, register))))
    return image.contents;
  return users.flatMap(([address, opcode]) =>
    isLiteralLoad(opcode) ? literalOf(image, address, opcode) : [],
  );
}
