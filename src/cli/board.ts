/** From the command line to a board. */
import { Board } from '../board/board.js';
import type { NamedBytes } from '../board/image.js';
import { applySettings } from '../cases/settings.js';
import { readBytes } from '../host/files.js';
import { NodeWorld } from '../host/guest/node-world.js';
import type { MachineHooks } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import type { GuestFlags } from './emulate-flags.js';
import { programFlags } from './guest.js';
import { note } from './output.js';
import { limitsOf, openMachine, openState } from './session.js';

export async function openBoard(
  [path, ...args]: readonly string[],
  given: GuestFlags,
  options: { record?: boolean; hooks?: MachineHooks; world?: NodeWorld } = {},
): Promise<Board> {
  const flags = programFlags(given);
  if (args.length > 0 || flags.sysroot !== undefined || flags.dir || flags.env) {
    throw new AslError('input', 'a bare-metal program has no arguments, environment or files', {
      advice: args.length > 0 ? 'options come before the image' : 'leave out --sysroot, --dir and --env',
    });
  }
  const read = (name: string): NamedBytes => ({ name, bytes: readBytes(name, limitsOf(flags).file) });
  const [image, tree] = [read(path), flags.dtb === undefined ? undefined : read(flags.dtb)];
  const machine = await openMachine(flags, options.hooks, { board: { el: Number(flags.el ?? 1) } });
  const state = openState({ ...flags, set: [] }, machine.origin);
  const board = new Board(machine, state, {
    image,
    tree,
    world: options.world ?? new NodeWorld({ note }),
    record: options.record,
  });
  machine.refuseImpossible(applySettings(board.state, flags.set ?? [], note));
  return board;
}
