import { readElf } from '../code/elf/reader.js';
import { bindMethods, BYTES, checkArgument, checkedOptions, either, SPEC, TEXT } from '../host/arguments.js';
import { concatBytes } from '../host/bytes.js';
import { NodeWorld, type Streams } from '../host/guest/node-world.js';
import { launch, PROGRAM_LIMITS, readProgram, runToEnd, usualMachine } from '../linux/launch.js';
import { describeEnding, exitStatusOf } from '../linux/report.js';
import { signalName } from '../linux/signals.js';
import { Tally, type Statistics } from '../linux/statistics.js';
import { Machine, type MachineOptions } from '../machine/machine.js';
import type { MachineName } from '../machine/platforms.js';
import { limitError } from '../parser/diagnostic.js';
import type { Spec } from '../spec/spec.js';

export interface EmulateOptions {
  /** The arguments after the program's name. */
  readonly args?: readonly string[];
  /** The default is an empty environment. */
  readonly env?: Readonly<Record<string, string>>;
  readonly stdin?: string | Uint8Array;
  /** Absolute paths are looked for here first. It is read-only. */
  readonly sysroot?: string;
  /** The folders that the program may read and change. */
  readonly dirs?: readonly string[];
  /** As `--set` takes them, such as `vl=256`. */
  readonly set?: readonly string[];
  readonly stats?: boolean;
}

export interface Emulation {
  /** The program's own, or 128 plus the number of the signal that ended it. */
  readonly status: number;
  /** Such as `SIGSEGV`. */
  readonly signal?: string;
  /** With a signal: the instruction, its symbol and the line of ASL. */
  readonly report?: string;
  readonly stdout: Uint8Array;
  readonly stderr: Uint8Array;
  /** Refused paths, and system calls that are not provided. */
  readonly notes: readonly string[];
  readonly instructions: number;
  readonly stats?: Statistics;
}

class Buffers implements Streams {
  readonly written = { 1: [] as Uint8Array[], 2: [] as Uint8Array[] };
  private size = 0;

  constructor(
    private unread: Uint8Array,
    private readonly limit: number,
  ) {}

  read(length: number): Uint8Array {
    const bytes = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    return bytes;
  }

  write(stream: 1 | 2, bytes: Uint8Array): void {
    if ((this.size += bytes.length) > this.limit)
      throw limitError('file', this.limit, 'the program writes too much');
    this.written[stream].push(bytes);
  }
}

const isSame = (bytes: Uint8Array, other?: Uint8Array): boolean =>
  bytes.length === other?.length && bytes.every((byte, i) => byte === other[i]);

/** Runs Linux programs, as `asl emulate` does. Keep one for many programs: it gets faster as it warms up. */
export class Emulator {
  private readonly options: MachineOptions;
  private readonly machines = new Map<MachineName, Machine>();
  private lastProgram: Uint8Array | undefined;

  constructor(
    private readonly spec: Spec,
    options: MachineOptions = {},
  ) {
    checkArgument('the spec', spec, SPEC);
    options = checkedOptions(options);
    this.options = { ...options, limits: { ...PROGRAM_LIMITS, ...options.limits } };
    this.machineNamed(options.machine ?? 'flat');
    bindMethods(this, 'run');
  }

  private machineNamed(machine: MachineName): Machine {
    if (!this.machines.has(machine))
      this.machines.set(machine, new Machine(this.spec, { ...this.options, machine }));
    return this.machines.get(machine)!;
  }

  /** Takes a path or the file's bytes. Throws an AslError where the command would exit with 125. */
  run(program: string | Uint8Array, options: EmulateOptions = {}): Emulation {
    checkArgument('the program', program, either(TEXT, BYTES));
    options = checkedOptions(options);
    const { limits } = this.machineNamed(this.options.machine ?? 'flat');
    const { args = [], env = {}, stdin = '', sysroot, dirs } = options;
    const elf = typeof program === 'string' ? readProgram(program, limits.file) : readElf(program, 'program');
    const machine = this.machineNamed(this.options.machine ?? usualMachine(elf));
    const streams = new Buffers(
      typeof stdin === 'string' ? new TextEncoder().encode(stdin) : stdin,
      machine.limits.file,
    );
    const notes: string[] = [];
    const world = new NodeWorld({ sysroot, dirs, streams, note: (text) => notes.push(text) });
    try {
      const guest = launch(machine, { elf, args: [elf.name, ...args], env, world, settings: options.set });
      if (!isSame(elf.bytes, this.lastProgram)) guest.machine.engine?.forgetAddresses();
      this.lastProgram = elf.bytes;
      const tally = options.stats ? new Tally() : undefined;
      const ending = runToEnd(guest, { ...tally });
      if (ending.kind === 'stuck') throw ending.error;
      return {
        status: exitStatusOf(ending),
        ...(ending.kind === 'signal' && {
          signal: signalName(ending.info.signal),
          report: describeEnding(guest, ending).join('\n'),
        }),
        stdout: concatBytes(streams.written[1]),
        stderr: concatBytes(streams.written[2]),
        notes,
        instructions: guest.state.retired,
        ...(tally && { stats: tally.statistics(machine) }),
      };
    } finally {
      world.dispose();
    }
  }
}
