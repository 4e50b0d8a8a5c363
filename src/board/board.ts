/** A processor on a board: the machine runs its instructions, and takes its exceptions. It has the shape of LinuxProcess. */
import { Symbols, symbolsOfElf } from '../code/symbols.js';
import { hex } from '../host/bytes.js';
import { Journal } from '../host/guest/journal.js';
import { SystemError, type World } from '../host/guest/world.js';
import type { Execution } from '../machine/execution.js';
import type { Machine } from '../machine/machine.js';
import { runFromMemory, type RunBounds } from '../machine/run.js';
import { AslError } from '../parser/diagnostic.js';
import { Failure } from '../runtime/failure.js';
import { withBudget } from '../runtime/limits.js';
import type { State } from '../runtime/state.js';
import { BoardBus } from './bus.js';
import { loadImage, type NamedBytes } from './image.js';
import { HostCall } from './semihosting.js';
import { Uart } from './uart.js';

/** An exception, and the address of the instruction that raised it, if that is known. */
export interface Raised {
  readonly execution: Execution;
  readonly from: bigint;
}

export type BoardEnding =
  | { readonly kind: 'exit'; readonly status: number }
  /** The first instruction of a handler raises the exception that leads to it, so nothing else can ever run. */
  | { readonly kind: 'loop'; readonly first: Raised; readonly last: Raised }
  /** The emulator cannot go on. */
  | { readonly kind: 'stuck'; readonly error: AslError; readonly execution?: Execution };

export type BoardStop =
  { readonly reason: 'count' | 'breakpoint' } | { readonly reason: 'end'; readonly ending: BoardEnding };

export interface BoardOptions {
  readonly image: NamedBytes;
  /** A device tree, for the start of RAM. */
  readonly tree?: NamedBytes;
  readonly world: World;
  /** Keeps all that the world answers, so that a snapshot can be gone back to. */
  readonly record?: boolean;
}

/** The exceptions that have come one upon another, with no instruction run between. */
interface Chain {
  readonly first: Raised;
  readonly vector: bigint;
  readonly retired: number;
}

export interface BoardSnapshot {
  readonly state: State;
  readonly chain: Chain | undefined;
  readonly answers: number;
  readonly ending: BoardEnding | undefined;
}

const SLICE = 1 << 24;

/** `state.retired` also counts each exception and each semihosting call. */
export class Board {
  readonly symbols: Symbols;
  ending: BoardEnding | undefined;
  private readonly world: World;
  private readonly journal: Journal | undefined;
  private readonly noted = new Set<number>();
  private chain: Chain | undefined;

  constructor(
    readonly machine: Machine,
    public state: State,
    { image, tree, world, record }: BoardOptions,
  ) {
    this.journal = record ? new Journal(world) : undefined;
    this.world = this.journal?.world ?? world;
    state.memory.bus = new BoardBus(new Uart(this.world));
    const elf = this.guarded(() => loadImage(state, image, tree));
    this.symbols = new Symbols(elf ? symbolsOfElf(elf, ({ value }) => value) : []);
  }

  run(bounds: RunBounds): BoardStop {
    const { machine, state } = this;
    const end = state.retired + bounds.instructions;
    while (!this.ending && state.retired < end) {
      const stop = runFromMemory(machine, state, {
        ...bounds,
        instructions: Math.min(end - state.retired, SLICE),
      });
      if (stop.reason === 'outcome') this.settle(stop.execution);
      if (!this.ending && bounds.breakpoints?.has(state.pc)) return { reason: 'breakpoint' };
    }
    return this.ending ? { reason: 'end', ending: this.ending } : { reason: 'count' };
  }

  /** The board's turn. A caller that executes an instruction itself calls this after it, whatever its outcome. */
  settle(execution?: Execution): BoardEnding | undefined {
    if (!execution || execution.outcome === 'ok') return this.ending;
    try {
      this.ending = this.guarded(() => this.respond(execution));
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      this.ending = { kind: 'stuck', error, execution };
    }
    return this.ending;
  }

  /** Cheap: memory is shared until it is written. */
  snapshot(): BoardSnapshot {
    const { state, chain, journal, ending } = this;
    return { state: state.clone(), chain, answers: journal?.position ?? 0, ending };
  }

  /** Replaces `state`. If the board records, running on from here gets the same input, and repeats no output. */
  restore({ state, chain, answers, ending }: BoardSnapshot): void {
    Object.assign(this, { state: state.clone(), chain, ending });
    if (this.journal) this.journal.position = answers;
  }

  private respond(execution: Execution): BoardEnding | undefined {
    if (execution.exception) return this.followException(execution, execution.exception.el);
    // The platform raises no other trap without taking an exception.
    if (execution.outcome !== 'trap') throw execution.cause!;
    const call = new HostCall(this.machine, this.state, this.world);
    const { number } = call;
    if (!call.perform() && !this.noted.has(number)) {
      this.noted.add(number);
      this.world.note(`the semihosting call ${hex(number)} is not provided, and returns -1`);
    }
    this.state.retired++;
    return call.exitStatus === undefined ? undefined : { kind: 'exit', status: call.exitStatus };
  }

  private followException(execution: Execution, level: number): BoardEnding | undefined {
    const { state } = this;
    const raised = { execution, from: state.controls!.get(`elr_el${level}`) };
    const earlier = this.chain?.retired === state.retired ? this.chain : undefined;
    state.retired++;
    this.chain = { first: earlier?.first ?? raised, vector: state.pc, retired: state.retired };
    const repeats = earlier?.vector === state.pc && raised.from === state.pc;
    return repeats ? { kind: 'loop', first: earlier.first, last: raised } : undefined;
  }

  private guarded<T>(run: () => T): T {
    try {
      return withBudget(this.machine.limits, run);
    } catch (error) {
      if (error instanceof SystemError)
        throw new AslError('runtime', `the console cannot be used: ${error.code}`);
      throw error instanceof Failure ? new AslError('limit', error.message, { advice: error.advice }) : error;
    }
  }
}
