/** What compiled code leaves to the tree-walker while a debugger watches. */
import type { Guard } from '../../runtime/guard.js';
import type { Isa } from '../../runtime/isa.js';
import { STORED_AARCH32_REGISTERS, STORED_REGISTERS } from '../../runtime/registers.js';
import type { Instruction } from '../../spec/model.js';
import type { Block } from './block.js';
import { RegisterCell } from './cells.js';

export function concerns(guard: Guard<Instruction>, { members, cells }: Block, isa: Isa): boolean {
  const bySlot = isa === 'a64' ? STORED_REGISTERS : STORED_AARCH32_REGISTERS;
  const isWatched = (cell: object): boolean =>
    cell instanceof RegisterCell && guard.registers.has(bySlot[cell.slot]?.name);
  return (
    (guard.readsRegisters && cells.some(isWatched)) ||
    members.some(({ instruction, assigned }) => guard.suspects(instruction) || assigned.some(isWatched))
  );
}

/** Whether an access meets watched bytes, or only shares a page with some. */
export function nearness(
  ranges: Guard['ranges'],
  page: number,
  offset: number,
  size: number,
  use: 'read' | 'write',
): 'bytes' | 'page' | undefined {
  let found: 'page' | undefined;
  for (const range of ranges) {
    if (use === 'read' && !range.reads) continue;
    const start = (range.page - page) * 0x1000 + range.offset;
    if (start < offset + size && offset < start + range.size) return 'bytes';
    if (start < 0x1000 && start + range.size > 0) found = 'page';
  }
  return found;
}
