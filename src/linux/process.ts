/** A Linux process: the machine runs its instructions, and this answers whatever they trap to. */
import type { Elf } from '../code/elf/reader.js';
import type { Symbols } from '../code/symbols.js';
import { Journal } from '../host/guest/journal.js';
import type { World } from '../host/guest/world.js';
import type { Execution } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import { runFromMemory, type RunBounds } from '../machine/run.js';
import { AslError } from '../parser/diagnostic.js';
import { Failure } from '../runtime/failure.js';
import { withBudget } from '../runtime/limits.js';
import type { State } from '../runtime/state.js';
import { AARCH64 } from './aarch64/abi.js';
import { AddressSpace, type PageFault } from './address-space.js';
import { ARM } from './arm/abi.js';
import { answerCall } from './calls/dispatch.js';
import { exec, type Invocation } from './exec.js';
import { symbolsOfImages } from './images.js';
import type { Abi, Kernel } from './kernel.js';
import { deliverSignals, fireTimers, forceSignal, SIG } from './signals.js';
import { newTask, type SignalInfo, type Task } from './task.js';
import { UserMemory } from './user-memory.js';

export type Ending =
  | { readonly kind: 'exit'; readonly status: number }
  /** `execution` is that of the instruction that raised it, if one did. */
  | { readonly kind: 'signal'; readonly info: SignalInfo; readonly execution?: Execution }
  /** The emulator cannot go on. That is not the program's doing. */
  | { readonly kind: 'stuck'; readonly error: AslError; readonly execution?: Execution };

export type ProcessStop =
  { readonly reason: 'count' | 'breakpoint' } | { readonly reason: 'end'; readonly ending: Ending };

export interface ProcessOptions extends Invocation {
  readonly world: World;
  /** Keeps all that the world answers, so that a snapshot can be gone back to. */
  readonly record?: boolean;
}

export interface ProcessSnapshot {
  readonly state: State;
  readonly task: Task;
  readonly answers: number;
  readonly ending: Ending | undefined;
}

const ABIS: Record<Elf['architecture'], Abi> = { aarch64: AARCH64, arm: ARM };

/** Timers are looked at when the count of instructions is a multiple of this, so that a replay meets them at the same places. */
const TICK = 1 << 14;
const SLICE = 1 << 24;

function pageFaultSignal({ address, use, region }: PageFault): SignalInfo {
  const [MAPERR, ACCERR, ADRERR] = [1, 2, 2];
  const status = region && !region.pastEnd ? 0x0fn : 0x07n;
  const syndrome = (use === 'fetch' ? 0x8200_0000n : 0x9200_0000n) | (use === 'write' ? 0x40n : 0n) | status;
  if (region?.pastEnd && region.protection) return { signal: SIG.BUS, code: ADRERR, address, syndrome };
  return { signal: SIG.SEGV, code: region ? ACCERR : MAPERR, address, syndrome };
}

/** `state.retired` also counts each instruction that the kernel answers, be it a call or a fault that is handled. */
export class LinuxProcess implements Kernel {
  readonly abi: Abi;
  readonly world: World;
  readonly elfFiles = new Map<string, Elf>();
  task: Task;
  ending: Ending | undefined;
  private readonly journal: Journal | undefined;
  private named: { images: string; symbols: Symbols } | undefined;

  /** Loads the program into `state`, which gives the vector lengths and the other registers. */
  constructor(
    readonly machine: Machine,
    public state: State,
    options: ProcessOptions,
  ) {
    const { elf, world, record } = options;
    this.abi = ABIS[elf.architecture];
    this.journal = record ? new Journal(world) : undefined;
    this.world = this.journal?.world ?? world;
    this.task = newTask(
      world.identity(),
      [0, 1, 2].map((handle) => world.stream(handle).position),
    );
    state.memory.bus = new AddressSpace();
    this.withinLimits(() => exec(this, options));
  }

  get user(): UserMemory {
    return new UserMemory(this.state.memory, this.abi.wordSize, this.state.tags);
  }

  /** Those of the program, and of the libraries that are loaded by now. */
  get symbols(): Symbols {
    const images = this.task.images.map(({ path, bias }) => `${bias}${path}`).join();
    if (this.named?.images !== images) this.named = { images, symbols: symbolsOfImages(this) };
    return this.named.symbols;
  }

  run(bounds: RunBounds): ProcessStop {
    const { machine, state } = this;
    const end = state.retired + bounds.instructions;
    while (!this.ending && state.retired < end) {
      const isTimed = [...this.task.timers.values()].some(({ expiry }) => expiry !== undefined);
      const instructions = Math.min(end - state.retired, isTimed ? TICK - (state.retired % TICK) : SLICE);
      const stop = runFromMemory(machine, state, { ...bounds, instructions });
      this.settle(stop.reason === 'outcome' ? stop.execution : undefined);
      if (!this.ending && bounds.breakpoints?.has(state.pc)) return { reason: 'breakpoint' };
    }
    return this.ending ? { reason: 'end', ending: this.ending } : { reason: 'count' };
  }

  /** The kernel's turn. A caller that executes an instruction itself calls this after it, whatever its outcome. */
  settle(execution?: Execution): Ending | undefined {
    const raising = execution?.outcome === 'ok' ? undefined : execution;
    try {
      this.ending = this.withinLimits(() => this.respond(raising));
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      this.ending = { kind: 'stuck', error, execution: raising };
    }
    return this.ending;
  }

  /** Cheap: memory is shared until it is written. */
  snapshot(): ProcessSnapshot {
    const { state, task, journal, ending } = this;
    return { state: state.clone(), task: structuredClone(task), answers: journal?.position ?? 0, ending };
  }

  /** Replaces `state`. If the process records, running on from here hears the same answers, and repeats no effect. */
  restore({ state, task, answers, ending }: ProcessSnapshot): void {
    this.state = state.clone();
    this.task = structuredClone(task);
    this.ending = ending;
    if (this.journal) this.journal.position = answers;
  }

  private respond(execution: Execution | undefined): Ending | undefined {
    const { task, state } = this;
    const { space } = this.user;
    const { fault } = space;
    space.fault = undefined;
    if (execution && !['undefined', 'trap', 'fault'].includes(execution.outcome)) throw execution.cause!;
    const exception =
      execution &&
      (fault && execution.outcome === 'fault' ? pageFaultSignal(fault) : this.abi.exception(this, execution));
    if (exception) state.exclusive = undefined;
    if (exception === 'call') answerCall(this);
    else if (exception) forceSignal(task, exception);
    if (exception) state.retired++;
    if (task.exitStatus !== undefined) return { kind: 'exit', status: task.exitStatus };
    if (!exception && state.retired % TICK !== 0) return undefined;
    fireTimers(this);
    const info = deliverSignals(this);
    return info && { kind: 'signal', info, execution: info === exception ? execution : undefined };
  }

  private withinLimits<T>(run: () => T): T {
    try {
      return withBudget(this.machine.limits, run);
    } catch (error) {
      throw error instanceof Failure ? new AslError('limit', error.message, { advice: error.advice }) : error;
    }
  }
}
