/** Runs a program on the model and the spec, one instruction at a time. Each is a case, made of the model's own state. */
import { bytesToHex } from '../../host/bytes.js';
import { Memory } from '../../runtime/memory.js';
import { blankState, type State } from '../../runtime/state.js';
import { INSTRUCTION_SIZE } from '../architecture/a64.js';
import type { Bench } from '../bench.js';
import type { Failure } from '../causes/aspects.js';
import { isInside, spansOf, type Span } from '../generate/addresses.js';
import type { Observation } from '../models/observation.js';
import { isAnswered, type Run } from '../tracer.js';
import { Extent, extentOf, isModelsOwn, systemCall, yields, type Target } from './a64-target.js';
import { StubFailure } from './remote.js';
import { SIGNAL, type Stop } from './stub.js';

/** What became of one instruction. */
export interface Turn {
  /** Absent if nothing could be fetched. */
  readonly run?: Run;
  /** False where the result was taken from the model. */
  readonly compared: boolean;
  readonly failure?: Failure;
  /** How the program ended, if it did. */
  readonly end?: Stop | 'dropped' | 'threads';
}

interface Prepared {
  readonly run: Run;
  readonly extent: Extent;
  /** The memory that the case holds; undefined if the model has none where the instruction goes. */
  readonly spans: Span[] | undefined;
}

const CODE_CHUNK = 256n;
/** A store that is too long, or a little astray, shows in the bytes beside it. */
const STORE_MARGIN = 32n;
const PAGE = 4096n;
const MOST_FETCHES = 4;
const MOST_IDLE_STEPS = 3;
const PLAIN_GROUPS = ['general', 'system', 'float', 'fpsimd', 'advsimd'];
const OUTCOMES = new Map<number, Observation['outcome']>([
  [SIGNAL.ILL, 'undefined'],
  [SIGNAL.FPE, 'trap'],
  [SIGNAL.BUS, 'fault'],
  [SIGNAL.SEGV, 'fault'],
]);

const hasStepped = (stop: Stop | undefined): boolean =>
  stop?.kind === 'stopped' && stop.signal === SIGNAL.TRAP;

export class LockStep {
  /** The model's registers. Those beyond the general ones are read when an instruction first needs them. */
  state: State;
  private hasVectors = false;
  private readonly code = new Map<bigint, Uint8Array | undefined>();
  /** The general registers before a load-exclusive, while nothing else has changed since. */
  private checkpoint: Uint8Array | undefined;
  /** The address of the last load-exclusive. */
  private load = 0n;
  /** A pair whose store failed under stepping, and that could not be run again. Its next attempt runs unwatched. */
  private unsteppable: { readonly load: bigint; readonly end: bigint } | undefined;

  constructor(
    private readonly target: Target,
    private readonly bench: Bench,
  ) {
    this.state = blankState(bench.tracer.machine.origin);
  }

  /** After the model has done what the spec knows nothing of. */
  async resume(): Promise<void> {
    this.code.clear();
    this.hasVectors = false;
    this.checkpoint = this.state.exclusive = undefined;
    await this.target.readInto(this.state, Extent.General);
  }

  async turn(): Promise<Turn> {
    const opcode = await this.fetch();
    if (opcode === undefined)
      return { compared: false, end: await this.follow(await this.target.stub.step()) };
    let run: Run | undefined;
    try {
      const prepared = await this.prepare(opcode);
      run = prepared.run;
      return { run, ...(await this.advance(prepared)) };
    } catch (error) {
      if (!(error instanceof StubFailure)) throw error;
      run ??= this.bench.tracer.run({ opcode, before: this.state });
      if (error.breakdown === 'crash' && systemCall(opcode, run.before) === 'ends')
        return { run, compared: false, end: 'dropped' };
      const seen: Observation = { outcome: 'error', breakdown: error.breakdown, message: error.message };
      return { run, compared: true, failure: { id: 0, run, seen, verdict: { agrees: false } } };
    }
  }

  private async fetch(): Promise<number | undefined> {
    const { pc } = this.state;
    const start = pc & -CODE_CHUNK;
    if (!this.code.has(start)) this.code.set(start, await this.target.read(start, Number(CODE_CHUNK)));
    const bytes =
      this.code.get(start)?.subarray(Number(pc - start)) ?? (await this.target.read(pc, INSTRUCTION_SIZE));
    if (!bytes || pc % BigInt(INSTRUCTION_SIZE) !== 0n) return undefined;
    return new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  }

  /** Runs the spec, and again for as long as it turns out to use what has not been read from the model. */
  private async prepare(opcode: number): Promise<Prepared> {
    const spans: Span[] = [];
    this.state.memory = new Memory();
    for (let fetches = 0; ; fetches++) {
      let extent = Extent.General;
      const run = this.bench.tracer.run(
        { opcode, before: this.state },
        {
          watch: () => ({ register: (_, register) => void (extent = Math.max(extent, extentOf(register))) }),
        },
      );
      const { accesses, instruction, outcome } = run.execution;
      const hangsOnShape =
        !PLAIN_GROUPS.includes(instruction?.page.group ?? '') ||
        (outcome !== 'ok' && !systemCall(opcode, run.before));
      if (!this.hasVectors && (extent !== Extent.General || hangsOnShape)) {
        await this.target.readInto(this.state, Extent.Tiles);
        this.hasVectors = true;
        continue;
      }
      const missing = accesses.filter(
        (each) => !spans.some(({ address, size }) => isInside(each, { start: address, size: BigInt(size) })),
      );
      if (missing.length === 0) return { run, extent, spans };
      const stores = missing.some(({ kind }) => kind === 'write');
      for (const span of spansOf(missing).map((each) => (stores ? withMargins(each) : each))) {
        const bytes = fetches < MOST_FETCHES ? await this.target.read(span.address, span.size) : undefined;
        if (!bytes) return { run, extent, spans: undefined };
        this.state.memory.writeBytes(span.address, bytes);
        spans.push(span);
      }
    }
  }

  private async advance(prepared: Prepared, idleSteps = 0): Promise<Omit<Turn, 'run'>> {
    const { run, spans } = prepared;
    const { opcode, before, execution } = run;
    const { stub, general, isPrivileged } = this.target;
    const next = before.pc + BigInt(INSTRUCTION_SIZE);
    const call = systemCall(opcode, before);
    if (call === 'threads') return { compared: false, end: call };
    if (call) {
      // A step over a system call may run the next instruction too.
      const stop = call === 'returns' && !isPrivileged ? await stub.runTo(next, INSTRUCTION_SIZE) : undefined;
      return { compared: false, end: await this.follow(stop ?? (await stub.step(undefined, true))) };
    }
    if (this.unsteppable?.load === before.pc) {
      const stop = await stub.runTo(this.unsteppable.end, INSTRUCTION_SIZE);
      this.unsteppable = undefined;
      if (stop) return { compared: false, end: await this.follow(stop) };
    }
    const stop =
      (yields(opcode) && !isPrivileged ? await stub.runTo(next, INSTRUCTION_SIZE) : undefined) ??
      (await stub.step());
    // The spec runs at EL0, and knows nothing of what is mapped.
    const isBeyondSpec = !isAnswered(run) || !spans || (isPrivileged && execution.outcome !== 'ok');
    if (isBeyondSpec || isModelsOwn(opcode, execution.instruction?.page))
      return { compared: false, end: await this.follow(stop) };
    if (!hasStepped(stop)) return this.signalled(run, stop);
    const seen = await this.observe(prepared);
    if (execution.outcome === 'trap' && seen.after!.pc === before.pc)
      return { compared: true, end: await this.deliver(SIGNAL.TRAP) };
    // A signal that is on its way can make a stub report a step that it has not taken.
    const isIdle = run.after.pc !== before.pc && bytesToHex(general) === bytesToHex(this.target.general);
    if (isIdle && idleSteps < MOST_IDLE_STEPS) return this.advance(prepared, idleSteps + 1);
    if (!before.exclusive && run.after.exclusive) [this.checkpoint, this.load] = [general, before.pc];
    return this.compare(prepared, seen);
  }

  private async observe({ run, extent, spans }: Prepared): Promise<Observation> {
    const after = run.after.clone();
    await this.target.readInto(after, extent);
    if (run.execution.accesses.some(({ kind }) => kind === 'write')) {
      for (const { address, size } of spans!) {
        after.memory.writeBytes(address, (await this.target.read(address, size)) ?? new Uint8Array());
        for (let at = address & -CODE_CHUNK; at < address + BigInt(size); at += CODE_CHUNK)
          this.code.delete(at);
      }
    }
    return { outcome: 'ok', after };
  }

  private async compare(prepared: Prepared, seen: Observation): Promise<Omit<Turn, 'run'>> {
    const { run, extent } = prepared;
    const verdict = this.bench.judge.verdict(run, seen);
    const endsPair = run.before.exclusive && !run.after.exclusive;
    if (!verdict.agrees && endsPair && this.isLostReservation(run, seen)) {
      const again = await this.retryUnstepped(prepared);
      if (again) return this.compare(prepared, again);
      this.unsteppable = { load: this.load, end: run.after.pc };
    } else if (!verdict.agrees && !verdict.gap)
      return { compared: true, failure: { id: 0, run, seen, verdict } };
    if (extent !== Extent.General || run.execution.accesses.some(({ kind }) => kind === 'write') || endsPair)
      this.checkpoint = undefined;
    this.state = seen.after!;
    return { compared: !verdict.gap };
  }

  /** A store-exclusive may always fail, and under a debugger it does. */
  private isLostReservation({ opcode, before }: Run, seen: Observation): boolean {
    const run = this.bench.tracer.run({
      opcode,
      before: Object.assign(before.clone(), { exclusive: undefined }),
    });
    return this.bench.judge.verdict(run, seen).agrees;
  }

  /** Goes back to the load-exclusive and runs through the store at once. Every instruction between has been compared. */
  private async retryUnstepped(prepared: Prepared): Promise<Observation | undefined> {
    const { checkpoint, target } = this;
    const { stub, general } = target;
    this.checkpoint = undefined;
    if (!checkpoint || !(await stub.setAllRegisters(checkpoint))) return undefined;
    const stop = await stub.runTo(prepared.run.after.pc, INSTRUCTION_SIZE);
    if (hasStepped(stop)) return this.observe(prepared);
    if (stop)
      throw new StubFailure(
        'crash',
        'the model did not come to the end of an exclusive pair that it had stepped through',
      );
    await stub.setAllRegisters(general);
    return undefined;
  }

  private async signalled(run: Run, stop: Stop): Promise<Omit<Turn, 'run'>> {
    const { outcome: expected, accesses } = run.execution;
    const signal = stop.kind === 'exited' ? undefined : stop.signal;
    const outcome = OUTCOMES.get(signal ?? 0);
    // Only the model knows which pages may be written or executed, and what their tags are.
    const mayBeForbidden = accesses.some(({ kind, address }) => kind === 'write' || address >> 56n !== 0n);
    if (
      !outcome ||
      (signal === SIGNAL.SEGV && expected === 'ok' && (mayBeForbidden || accesses.length === 0))
    )
      return { compared: false, end: await this.follow(stop) };
    const seen = { outcome };
    const verdict = this.bench.judge.verdict(run, seen);
    if (!verdict.agrees && !verdict.gap) return { compared: true, failure: { id: 0, run, seen, verdict } };
    return { compared: true, end: await this.follow(stop) };
  }

  /** Goes wherever the model has gone. */
  private async follow(stop: Stop): Promise<Turn['end']> {
    if (stop.kind !== 'stopped') return stop;
    if (stop.signal !== SIGNAL.TRAP) return this.deliver(stop.signal);
    return void (await this.resume());
  }

  private async deliver(signal: number): Promise<Turn['end']> {
    let stop: Stop;
    try {
      stop = await this.target.stub.step(signal);
    } catch (error) {
      if (error instanceof StubFailure && error.breakdown === 'crash') return { kind: 'killed', signal };
      throw error;
    }
    return this.follow(stop);
  }
}

/** Within the pages that it touches, as the next may not be mapped. */
function withMargins({ address, size }: Span): Span {
  const end = address + BigInt(size);
  const [floor, ceiling] = [address & -PAGE, (end + PAGE - 1n) & -PAGE];
  const from = address - floor > STORE_MARGIN ? address - STORE_MARGIN : floor;
  return {
    address: from,
    size: Number((ceiling - end > STORE_MARGIN ? end + STORE_MARGIN : ceiling) - from),
  };
}
