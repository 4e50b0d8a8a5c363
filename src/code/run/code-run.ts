/** A run of code, and the rules for when it is over. */
import type { Execution } from '../../machine/execution.js';
import type { Machine, Target, Variation } from '../../machine/machine.js';
import { runFromMemory, underGuard, type RunBounds, type Stop } from '../../machine/run.js';
import { AslError } from '../../parser/diagnostic.js';
import { instructionAlignment, instructionLength, opcodeAt, type Isa } from '../../runtime/isa.js';
import { findRegister } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Code } from '../code.js';
import type { Flow } from '../flow-reader.js';
import { FLOW_READERS } from '../flow.js';
import { type Image, instructionsOf, isWithin } from '../image.js';
import type { Symbols } from '../symbols.js';
import { withCodeInMemory } from './apart.js';

export type CodeEnding =
  /** PC left the code, or did so inside a call; the code returned; or an instruction branched to itself. */
  | { readonly kind: 'left' | 'strayed' | 'return' | 'loop' }
  /** An instruction did not end `ok`. PC is its address. */
  | { readonly kind: 'outcome'; readonly execution: Execution };

export type CodeStop =
  { readonly reason: 'count' | 'breakpoint' } | { readonly reason: 'end'; readonly ending: CodeEnding };

export interface CodeSnapshot {
  readonly state: State;
  readonly depth: number;
  readonly ending: CodeEnding | undefined;
}

function unsupported(message: string, { isExcerpt }: Image): Execution {
  const advice = isExcerpt
    ? 'have the disassembler show opcodes'
    : 'give its object file too, or link the program with -static; asl emulate runs a whole program';
  const cause = new AslError('unsupported', message, { advice });
  return { outcome: 'unsupported', instruction: undefined, cause, accesses: [], choices: [] };
}

const pausesByCode = new WeakMap<Code, ReadonlySet<bigint>>();

/** Where a fast run must stop to see whether it is over. A function that was called needs no count of calls. */
function pausesOf(code: Code): ReadonlySet<bigint> {
  const { image, ranges, returnAddress } = code;
  const known = pausesByCode.get(code);
  if (known) return known;
  const pauses = new Set([
    ...ranges.map(({ end }) => BigInt.asUintN(64, end)),
    ...(image.gaps?.keys() ?? []),
    ...(image.named?.keys() ?? []),
  ]);
  if (returnAddress !== undefined) pauses.add(returnAddress);
  const loaded = ranges.slice(image.ranges.length).map(({ start, end }) => ({
    address: start,
    bytes: code.start.memory.readBytes(start, Number(end - start)),
  }));
  // AArch32 code with no marks may change its set as it runs.
  const sets: Isa[] = image.isa === 'a64' || image.marks?.length ? [image.isa] : ['a32', 't32'];
  const contents = [...image.contents, ...loaded];
  for (const [address, opcode, isa] of sets.flatMap((each) => [
    ...instructionsOf({ isa: each, marks: image.marks, ranges, contents }),
  ])) {
    const flow = FLOW_READERS[isa].flow(opcode);
    if (!flow) continue;
    const target = flow.offset === undefined ? undefined : BigInt.asUintN(64, address + BigInt(flow.offset));
    if (target === address || (returnAddress === undefined && (flow.kind !== 'jump' || target === undefined)))
      pauses.add(address);
    if (target !== undefined && !isWithin(ranges, target)) pauses.add(target);
  }
  pausesByCode.set(code, pauses);
  return pauses;
}

export class CodeRun {
  state: State;
  ending: CodeEnding | undefined;
  /** The calls that have not returned. */
  private depth = 0;

  constructor(
    readonly machine: Machine,
    readonly code: Code,
  ) {
    this.state = code.start.clone();
  }

  get symbols(): Symbols {
    return this.code.symbols;
  }

  /** What would be executed at an address. */
  targetAt(address: bigint, isa = this.state.isa): Target {
    const { apart, image } = this.code;
    const memory = apart ?? this.state.memory;
    return (
      image.named?.get(address) ??
      opcodeAt(isa, (offset, size) => Number(memory.read(address + BigInt(offset), size)))
    );
  }

  target(): Target {
    return this.targetAt(this.state.pc);
  }

  /** Executes the instruction at PC, in `state`. Call `settle` after it. */
  execute(machine = this.machine, variation?: Variation, state = this.state): Execution {
    const { apart, lone, image } = this.code;
    const gap = image.gaps?.get(state.pc);
    if (gap) return unsupported(gap, image);
    if (!this.isAligned(state) || !(apart || lone !== undefined || image.named?.has(state.pc)))
      return machine.step(state, variation);
    const execution = machine.execute(state, this.targetAt(state.pc), variation);
    if (execution.outcome === 'ok') state.retired++;
    return execution;
  }

  /** Decides whether the run is over, after the instruction at `address`. */
  settle(execution: Execution, address: bigint): CodeEnding | undefined {
    return (this.ending =
      execution.outcome === 'ok'
        ? this.endingAfter(address, execution.instruction?.encoding.isa ?? this.state.isa)
        : { kind: 'outcome', execution });
  }

  run(bounds: RunBounds): CodeStop {
    const { state, code } = this;
    const end = state.retired + bounds.instructions;
    const pauses = this.mayHurry ? pausesOf(code) : undefined;
    const breakpoints =
      bounds.breakpoints?.size && pauses ? new Set([...pauses, ...bounds.breakpoints]) : pauses;
    const slices = (): 'count' | 'breakpoint' => {
      while (!this.ending && state.retired < end) {
        const { pc: address, isa } = state;
        const isPause = !pauses || pauses.has(address);
        const stop = this.slice({ ...bounds, breakpoints, instructions: isPause ? 1 : end - state.retired });
        if (stop.reason === 'outcome')
          this.ending = (stop.execution.exception?.taken ? undefined : this.endingAt(state.pc)) ?? {
            kind: 'outcome',
            execution: stop.execution,
          };
        else this.ending = isPause ? this.endingAfter(address, isa) : this.endingAt(state.pc);
        if (bounds.breakpoints?.has(state.pc)) return 'breakpoint';
      }
      return 'count';
    };
    const reason =
      code.apart && pauses ? withCodeInMemory(state.memory, code.apart, code.ranges, slices) : slices();
    return this.ending ? { reason: 'end', ending: this.ending } : { reason };
  }

  snapshot(): CodeSnapshot {
    return { state: this.state.clone(), depth: this.depth, ending: this.ending };
  }

  /** Replaces `state`. */
  restore({ state, depth, ending }: CodeSnapshot): void {
    Object.assign(this, { state: state.clone(), depth, ending });
  }

  /** Where Arm's text does the fetching, it cannot be shown code that lies apart. */
  private get mayHurry(): boolean {
    return this.code.lone === undefined && !(this.code.apart && this.machine.platform.around.fetch);
  }

  private slice(bounds: RunBounds): Stop {
    const { image } = this.code;
    const { pc } = this.state;
    if (this.mayHurry && !image.gaps?.has(pc) && !image.named?.has(pc))
      return runFromMemory(this.machine, this.state, bounds);
    const execution = bounds.guard
      ? underGuard(this.machine, bounds.guard, () => this.execute())
      : this.execute();
    return execution.outcome === 'ok' ? { reason: 'count' } : { reason: 'outcome', execution };
  }

  private isAligned({ pc, isa }: State): boolean {
    return pc % BigInt(instructionAlignment(isa)) === 0n;
  }

  private flowAt(address: bigint, isa = this.state.isa): Flow | undefined {
    const target = this.targetAt(address, isa);
    return typeof target === 'number' ? FLOW_READERS[isa].flow(target) : undefined;
  }

  /** In AArch32 a call or a return may have a condition, and go on to the next instruction. */
  private wasSkipped(address: bigint, isa: Isa): boolean {
    const { pc, isa: now } = this.state;
    const next = address + BigInt(instructionLength(isa, this.targetAt(address, isa) as number));
    const isLinked = isa !== 'a64' && (findRegister('r14', isa)!.get(this.state) & ~1n) === next;
    return (
      isa !== 'a64' && now === isa && pc === next && !(isLinked && this.flowAt(address, isa)?.kind === 'call')
    );
  }

  /** A branch to an address that is not aligned, or to a gap, goes on, so that the fetch there can fail. */
  private endingAt(pc: bigint): CodeEnding | undefined {
    const { ranges, returnAddress, image, lone } = this.code;
    if (pc === returnAddress) return { kind: 'return' };
    if (!this.isAligned(this.state) || image.gaps?.has(pc) || isWithin(ranges, pc)) return undefined;
    const ends = ranges.map(({ end }) => BigInt.asUintN(64, end));
    // A listing may leave out the middle of a function, or the function that it jumps to.
    const isFinished = image.isExcerpt
      ? ends.includes(pc) && !ranges.some(({ start }) => start > pc && start - pc < 0x1000n)
      : ends.includes(pc) || this.depth === 0;
    return { kind: lone !== undefined || (isFinished && returnAddress === undefined) ? 'left' : 'strayed' };
  }

  private endingAfter(address: bigint, isa: Isa): CodeEnding | undefined {
    const { pc } = this.state;
    const kind =
      this.code.returnAddress === undefined && !this.wasSkipped(address, isa)
        ? this.flowAt(address, isa)?.kind
        : undefined;
    if (!this.isAligned(this.state)) return undefined;
    if (kind === 'return' && this.depth === 0 && !this.isComputed(pc, address)) return { kind };
    if (pc === address) return { kind: 'loop' };
    if (kind === 'call') this.depth++;
    if (kind === 'return' && this.depth > 0) this.depth--;
    return this.endingAt(pc);
  }

  /** Whether a return goes forward to a place that the code chose itself, as after `adr x30, 1f`, and so is only a jump. */
  private isComputed(target: bigint, from: bigint): boolean {
    const { start, ranges } = this.code;
    const linked = findRegister(FLOW_READERS[start.isa].link, start.isa)!.get(start);

    return (
      target > from &&
      target !== (linked & ~1n) &&
      isWithin(ranges, target) &&
      this.flowAt(target - 4n)?.kind !== 'call'
    );
  }
}
