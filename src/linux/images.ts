/** Which ELF files a process has mapped, so that its addresses can be given names. */
import { PF, PT } from '../code/elf/model.js';
import { isElf, readElf } from '../code/elf/reader.js';
import { Symbols, symbolsOfElf } from '../code/symbols.js';
import { fromGuestText } from '../host/guest/world.js';
import { AslError } from '../parser/diagnostic.js';
import { pageDown, type Region } from './address-space.js';
import { readFile, statusOf } from './files.js';
import type { Kernel } from './kernel.js';
import type { OpenFile } from './task.js';

/** Called when a file is mapped to be executed, as a dynamic loader does with each library. */
export function noticeImage(kernel: Kernel, file: OpenFile, { start, offset }: Region): void {
  const { path } = file;
  const size = Number(statusOf(kernel, file).size);
  if (path === undefined || size > kernel.machine.limits.file || !isElf(readFile(kernel, file, 4, 0))) return;
  try {
    const elf = readElf(readFile(kernel, file, size, 0), fromGuestText(path));
    const code = elf.segments.find(
      (each) => each.type === PT.LOAD && each.flags & PF.X && pageDown(each.offset) === offset,
    );
    if (!code) return;
    kernel.elfFiles.set(path, elf);
    const others = kernel.task.images.filter((image) => image.path !== path);
    kernel.task.images = [...others, { path, bias: BigInt(start - pageDown(Number(code.address))) }];
  } catch (error) {
    // It runs as well without names.
    if (!(error instanceof AslError)) throw error;
  }
}

export function symbolsOfImages({ task, elfFiles }: Kernel): Symbols {
  return new Symbols(
    task.images.flatMap(({ path, bias }) => symbolsOfElf(elfFiles.get(path)!, ({ value }) => value + bias)),
  );
}
