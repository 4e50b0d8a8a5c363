/** Puts a program, and a device tree, into the board's memory. */
import { PT } from '../code/elf/model.js';
import { readElf, type Elf } from '../code/elf/reader.js';
import { hex } from '../host/bytes.js';
import { AslError } from '../parser/diagnostic.js';
import { SLOT, type State } from '../runtime/state.js';
import { FLASH, holds, RAM } from './bus.js';

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const ELF_MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const TREE_MAGIC = [0xd0, 0x0d, 0xfe, 0xed];
const LAYOUT = `the board has flash from 0 to ${hex(FLASH.end)}, and RAM from ${hex(RAM.start)} to ${hex(RAM.end)}`;

function beginsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, i) => bytes[i] === byte);
}

function refuse(message: string, advice?: string): never {
  throw new AslError('input', message, { advice });
}

function loadTree(state: State, { name, bytes }: NamedBytes): void {
  if (!beginsWith(bytes, TREE_MAGIC))
    refuse(`${name} is not a compiled device tree`, 'make one with dtc -O dtb');
  if (!holds(RAM, RAM.start, bytes.length)) refuse(`${name} does not fit in RAM`, LAYOUT);
  state.memory.writeBytes(BigInt(RAM.start), bytes);
}

function loadElf(state: State, elf: Elf, tree: NamedBytes | undefined): void {
  const segments = elf.segments.filter(({ type, size }) => type === PT.LOAD && size > 0n);
  if (elf.architecture !== 'aarch64')
    refuse(`${elf.name} is for AArch32, which the machine 'system' does not have`);
  if (segments.length === 0) refuse(`${elf.name} has nothing to load`, 'link it first');
  if (elf.segments.some(({ type }) => type === PT.INTERP))
    refuse(`${elf.name} is a Linux program`, 'run it without --machine system');
  for (const { physicalAddress: address, size, bytes } of segments) {
    if (!holds(RAM, address, size) && !holds(FLASH, address, size))
      refuse(
        `${elf.name} is to be loaded at ${hex(address)} to ${hex(address + size)}, where there is no memory`,
        LAYOUT,
      );
    if (tree && holds(RAM, address) && address < RAM.start + tree.bytes.length)
      refuse(`${elf.name} is to be loaded over ${tree.name}, which lies at the start of RAM`);
    state.memory.writeBytes(address, bytes);
  }
  // The MMU is off, so a program that is linked for high addresses is entered where it was loaded.
  const entered = segments.find(({ address, size }) => elf.entry >= address && elf.entry < address + size);
  state.values[SLOT.pc] = entered ? elf.entry - entered.address + entered.physicalAddress : elf.entry;
}

/** An ELF file goes to its physical addresses, and any other file to address 0. Gives the ELF, if it is one. */
export function loadImage(
  state: State,
  { name, bytes }: NamedBytes,
  tree: NamedBytes | undefined,
): Elf | undefined {
  if (tree) loadTree(state, tree);
  const elf = beginsWith(bytes, ELF_MAGIC) ? readElf(bytes, name) : undefined;
  if (elf) loadElf(state, elf, tree);
  else if (bytes.length === 0) refuse(`${name} is empty`);
  else if (holds(FLASH, 0, bytes.length)) state.memory.writeBytes(0n, bytes);
  else refuse(`${name} does not fit in flash`, LAYOUT);
  return elf;
}
