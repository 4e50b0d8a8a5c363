/** Runs code to its end: the first instructions one at a time, with all their detail, and the rest at full speed. */
import { IMPLEMENTATION_DEFINED } from '../../machine/choices.js';
import type { Execution } from '../../machine/execution.js';
import type { Machine, Target } from '../../machine/machine.js';
import { limitError, type AslError } from '../../parser/diagnostic.js';
import { instructionAlignment } from '../../runtime/isa.js';
import type { ByteRun } from '../../runtime/memory.js';
import { blankState, PSTATE_BIT, type State } from '../../runtime/state.js';
import type { Code } from '../code.js';
import { FLOW_READERS } from '../flow.js';
import { hexOf, instructionsOf, isWithin } from '../image.js';
import { CodeRun, type CodeEnding } from './code-run.js';
import { withByteOrderHint, withIsaHint } from './hints.js';
import { isMovprfx, movprfxFault } from './movprfx.js';
import { differences, runStep, UnknownTracker, type RoutineStep } from './step.js';

export const DETAILED_STEPS = 10_000;
const SLICE = 1 << 20;
const NEAR = 1n << 28n;

export interface RoutineListener {
  /** Hears of the first `DETAILED_STEPS` instructions, and of any that stops the run. */
  step?(step: RoutineStep, index: number): void;
  progress?(instructions: number): void;
}

export interface RoutineResult {
  /** `limit` is for a run that was still going. */
  readonly ending: CodeEnding | { readonly kind: 'limit'; readonly error: AslError };
  /** After the last instruction that ended `ok`. */
  readonly end: State;
  /** As the last instruction left it, however that ended. */
  readonly last: State;
  readonly instructions: number;
  /** The memory that was stored to, as it now is. In a long run, the later stores count only where they changed it. */
  readonly stored: ByteRun[];
  /** The registers, and `mem`, whose final values hang on something UNKNOWN. */
  readonly unknown: string[];
  readonly unpredictable: string[];
  readonly notes: string[];
}

const OK: Pick<Execution, 'outcome' | 'cause'> = { outcome: 'ok', cause: undefined };

/** Throws for a run that reached the limit. */
export function lastExecution({ ending }: RoutineResult): Pick<Execution, 'outcome' | 'cause' | 'allowed'> {
  if (ending.kind === 'limit') throw ending.error;
  return ending.kind === 'outcome' ? ending.execution : OK;
}

class Routine {
  private readonly run: CodeRun;
  private readonly tracker: UnknownTracker;
  private readonly stores: [bigint, number][] = [];
  private readonly unpredictable = new Set<string>();
  private readonly notes = new Set<string>();
  private readonly detailed = new Set<Target>();
  private end: State;
  private hasOwnAddress = false;
  private missesData = false;

  constructor(
    private readonly machine: Machine,
    private readonly code: Code,
    private readonly listener: RoutineListener,
  ) {
    this.run = new CodeRun(machine, code);
    this.tracker = new UnknownTracker(machine);
    this.end = code.start;
  }

  private get count(): number {
    return this.end.retired - this.code.start.retired;
  }

  finish(): RoutineResult {
    const { run, tracker, machine } = this;
    const limit = machine.limits.instructions;
    while (!run.ending && this.count < Math.min(limit, DETAILED_STEPS)) this.step();
    if (!run.ending && this.count < limit) this.hurry(limit);
    const { end } = this;
    const place = (address: bigint): string => this.code.symbols.describe(address) ?? hexOf(address);
    if (tracker.divergedAt !== undefined)
      this.notes.add(
        `what happens at ${place(tracker.divergedAt)} hangs on an UNKNOWN value, and so does all that follows`,
      );
    if (
      run.ending?.kind === 'outcome' &&
      run.ending.execution.instruction?.page.title === 'SVC' &&
      this.code.image.isPlaced
    )
      this.notes.add('no kernel answers a system call here; asl emulate runs a Linux program');
    if (run.ending?.kind === 'strayed')
      this.notes.add(
        `the run stopped before it returned: ${place(end.pc)} is outside the code that was given`,
      );
    const isStopped = run.ending?.kind === 'outcome';
    const isZaOff = !(end.pstate & (1 << PSTATE_BIT.za));
    const unknown = tracker.shadows
      .flatMap(({ state }) => differences(end, state))
      .filter((name) => !(isStopped && name === 'pc') && !(isZaOff && /^(za\[|zt0)/.test(name)));
    return {
      ending: run.ending ?? {
        kind: 'limit',
        error: limitError('instructions', limit, 'the routine has not ended'),
      },
      end,
      last: run.state,
      instructions: this.count,
      stored: this.stored(),
      unknown: [...new Set([...(tracker.divergedAt === undefined ? [] : ['pc']), ...unknown])],
      unpredictable: [...this.unpredictable],
      notes: [...this.notes],
    };
  }

  private step(): void {
    const { run, machine, code } = this;
    const { pc, isa } = run.state;
    const isFetched = pc % BigInt(instructionAlignment(isa)) === 0n && !code.image.gaps?.has(pc);
    const target = isFetched ? run.target() : undefined;
    const step = this.tracker.step(run.state, target, (state, variation) =>
      run.execute(machine, variation, state),
    );
    const hinted = withByteOrderHint(machine.for(isa), target, step.execution);
    const execution = code.lone === undefined ? hinted : withIsaHint(machine.for(isa), code.lone, hinted);
    const unpredictable =
      target !== undefined && execution.outcome === 'ok' ? this.checkPrefix(pc) : undefined;
    run.settle(execution, pc);
    this.listener.step?.({ ...step, execution, unpredictable }, this.count);
    if (execution.outcome !== 'ok') return;
    this.end = step.after;
    this.detailed.add(target!);
    this.noteChoices(execution);
    if (typeof target === 'number') this.hasOwnAddress ||= FLOW_READERS[isa].usesOwnAddress(target);
    for (const { kind, address, size, value } of execution.accesses) {
      const isInTheWay = code.inTheWay.some(
        ({ start, end }) => address < end && start < address + BigInt(size),
      );
      if (isInTheWay && (kind === 'write' || address === 0n))
        this.notes.add(
          `a ${kind === 'write' ? 'store' : 'load'} reached the code, which lies at 0; --set pc=0x400000 moves it`,
        );
      if (kind === 'write') this.stores.push([address, size]);
      else if (code.image.isExcerpt && this.hasOwnAddress && !value) this.noteMissingData(address);
    }
  }

  /** A load of zero from near a listing, that nothing explains, is most likely of data that the listing leaves out. */
  private noteMissingData(address: bigint): void {
    const { ranges, start } = this.code;
    const isNear = address > start.pc - NEAR && address < start.pc + NEAR && address >= ranges[0].start / 2n;
    if (this.missesData || !isNear || isWithin(ranges, address)) return;
    if (this.stores.some(([at, size]) => at <= address && address < at + BigInt(size))) return;
    this.missesData = true;
    this.notes.add(
      `the code loads from ${hexOf(address)}, which is not in the listing and reads as zero; --set mem[…] or --load gives data`,
    );
  }

  private noteChoices({ choices }: Execution): void {
    for (const { name, answer } of choices)
      if (!IMPLEMENTATION_DEFINED.has(name)) this.unpredictable.add(`took ${name}=${answer}`);
  }

  private checkPrefix(address: bigint): string | undefined {
    const { run, machine, code } = this;
    if (
      run.state.isa !== 'a64' ||
      !isMovprfx(machine, run.targetAt(address)) ||
      !isWithin(code.ranges, address + 4n)
    )
      return undefined;
    const fault = movprfxFault(machine, run.targetAt(address), run.targetAt(address + 4n));
    if (fault) this.unpredictable.add(fault.replace('this MOVPRFX', `the MOVPRFX at ${hexOf(address)}`));
    return fault;
  }

  private hurry(limit: number): void {
    const { run, tracker } = this;
    const opcodes = new Set<number>();
    const from = run.snapshot();
    while (!run.ending && this.count < limit) {
      run.run({ instructions: Math.min(SLICE, limit - this.count), opcodes });
      this.end = run.state;
      this.listener.progress?.(this.count);
    }
    const { ending, state } = run;
    tracker.shadows = tracker.shadows.map((shadow) => {
      const again = new CodeRun(this.machine, this.code);
      again.restore({ ...from, state: shadow.state });
      again.run({ instructions: state.retired - from.state.retired });
      return { ...shadow, state: again.state };
    });
    this.examine(opcodes);
    if (ending?.kind !== 'outcome') return;
    // It is told with its detail, from the state in which it stopped.
    this.end = state.clone();
    const target =
      ending.execution.instruction || ending.execution.outcome === 'undefined' ? run.target() : undefined;
    const execution = withByteOrderHint(this.machine.for(state.isa), target, ending.execution);
    this.listener.step?.(
      { target, before: state, after: state, execution, read: [], unknown: [] },
      this.count,
    );
  }

  /** Nothing was watched at full speed, so each instruction that ran only then is tried now. */
  private examine(opcodes: ReadonlySet<number>): void {
    const { machine, code, end } = this;
    const late = [...opcodes].filter((opcode) => !this.detailed.has(opcode));
    // The image says which set each of AArch32's opcodes is in.
    const sets = new Map(
      end.isa === 'a64' ? [] : [...instructionsOf(code.image)].map(([, opcode, isa]) => [opcode, isa]),
    );
    for (const opcode of late) {
      const state = end.isa === 'a64' ? end : blankState(sets.get(opcode) ?? end.isa);
      const { unknown, execution } = runStep(machine, state, opcode);
      this.noteChoices(execution);
      if (unknown.length > 0)
        this.notes.add(
          `${execution.instruction?.page.title} may leave ${unknown.join(', ')} UNKNOWN; that is followed only in the first ${DETAILED_STEPS} instructions`,
        );
    }
    const prefixes = new Set(
      [...opcodes].filter((opcode) => end.isa === 'a64' && isMovprfx(machine, opcode)),
    );
    if (prefixes.size > 0)
      for (const [address, opcode] of instructionsOf(code.image))
        if (prefixes.has(opcode)) this.checkPrefix(address);
  }

  private stored(): ByteRun[] {
    const { memory } = this.end;
    const changes = memory
      .changesFrom(this.code.start.memory)
      .map(({ address, bytes }): [bigint, number] => [address, bytes.length]);
    const spans: { start: bigint; end: bigint }[] = [];
    for (const [start, size] of [...this.stores, ...changes].sort(([a], [b]) => Number(a - b))) {
      const last = spans.at(-1);
      const end = start + BigInt(size);
      if (!last || start > last.end) spans.push({ start, end });
      else if (end > last.end) last.end = end;
    }
    return spans.map(({ start, end }) => ({
      address: start,
      bytes: memory.readBytes(start, Number(end - start)),
    }));
  }
}

export function runRoutine(machine: Machine, code: Code, listener: RoutineListener = {}): RoutineResult {
  return new Routine(machine, code, listener).finish();
}
