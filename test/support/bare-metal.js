/** The four bare-metal programs, and why a line that QEMU printed for one may not be Arm's. */
import { readFileSync } from 'node:fs';
import { Board } from '../../src/board/board.js';
import { NodeWorld } from '../../src/host/guest/node-world.js';
import { Machine } from '../../src/machine/machine.js';
import { blankState } from '../../src/runtime/state.js';
import { shared } from './inputs.js';

/** With the level at which each starts. */
export const PROGRAMS = { stage1: 1, pointers: 1, stage2: 2, traps: 3 };

const SLICE = 2000;

/** A board whose console is `console.output`, and which reads the bytes of `console.input`. */
export function openBoard(spec, path, { el = 1, tree, ...options } = {}) {
  const machine = new Machine(spec, {
    machine: 'system',
    board: { el },
    limits: { memory: 2 ** 30 },
    ...options,
  });
  const console = { input: [], output: '' };
  const world = Object.assign(new NodeWorld({ note() {} }), {
    write: (_, bytes) => (console.output += String.fromCharCode(...bytes)),
    typed: () => Uint8Array.from(console.input.splice(0)),
    sleep() {},
  });
  const named = (name) => name && { name, bytes: readFileSync(name) };
  const board = new Board(machine, blankState(machine.origin), {
    image: named(path),
    tree: named(tree),
    world,
    record: options.record,
  });
  /** Gives the ending, if the program ends first. */
  const runUntil = (isDone) => {
    while (!board.ending && !isDone(console.output)) board.run({ instructions: SLICE });
    if (board.ending?.error) throw board.ending.error;
    return board.ending;
  };
  return { board, console, runUntil };
}

const valueIn = (line, key) => BigInt(`0x${new RegExp(`->.* ${key}=(\\w+)`).exec(line)?.[1] ?? '0'}`);

/** Each says whether it accounts for the whole difference between QEMU's line and ours. */
export const EXCEPTIONS = [
  {
    cause:
      'AArch64_SystemAccessTrapSyndrome puts op2 in bits 19:17 and op1 in bits 16:14. For MSR DAIFSet, QEMU swaps them.',
    explains(recorded, printed) {
      const esr = valueIn(recorded, 'esr');
      const swapped = (esr & ~0xfc000n) | (((esr >> 17n) & 7n) << 14n) | (((esr >> 14n) & 7n) << 17n);
      return (
        recorded.startsWith('msr daifset') &&
        recorded.replace(/esr=\w+/, `esr=${swapped.toString(16)}`) === printed
      );
    },
  },
];

/** Runs a program until it has printed `count` lines, or to its end, and sorts the lines by how they compare. */
export function compareProgram(spec, name, count = Infinity, options = {}) {
  const recorded = readFileSync(shared('bare-metal', `${name}.txt`), 'utf8')
    .split('\n')
    .slice(0, -1)
    .slice(0, count);
  const { console, runUntil } = openBoard(spec, shared('bare-metal', `${name}.elf`), {
    el: PROGRAMS[name],
    ...options,
  });
  const ending = runUntil((output) => count < Infinity && output.split('\n').length > count);
  const printed = console.output.split('\n');
  const result = { ending, same: 0, traced: new Map(), unexplained: [] };
  recorded.forEach((line, i) => {
    const exception =
      line !== printed[i] && EXCEPTIONS.find(({ explains }) => explains(line, printed[i] ?? ''));
    if (line === printed[i]) result.same++;
    else if (exception) result.traced.set(exception.cause, (result.traced.get(exception.cause) ?? 0) + 1);
    else result.unexplained.push({ line: i + 1, recorded: line, printed: printed[i] });
  });
  return result;
}
