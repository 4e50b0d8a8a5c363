/** Cuts a failing case down to the least state that still fails. */
import { registersOf, type Register } from '../../runtime/registers.js';
import { Memory } from '../../runtime/memory.js';
import { PSTATE_BIT, type State } from '../../runtime/state.js';
import { fieldValue, withField } from '../../spec/diagram.js';
import { spansOf } from '../generate/addresses.js';
import { allOnes } from '../generate/numbers.js';
import { conformed, isConditional, isRegisterField, operandFields } from '../generate/opcodes.js';
import type { Run, Tracer, Trial } from '../tracer.js';
import type { Setup } from '../traits.js';
import { PC } from '../architecture/a64.js';
import { ALWAYS } from '../architecture/aarch32.js';
import { FIELDS } from '../architecture/architecture.js';
import { firstPc } from '../reach.js';
import { moveWithMemory, refit } from './variations.js';

const MOST_TRIALS = 700;
const ROUNDS = 3;
const ROUND_ADDRESS = 0x1000n;
const SIMPLE_COUNTERS = [0x3n, 0x6n, 0xcn, 0x18n, 0x8001n];

export class Shrinker {
  private trials = 0;
  private improvements = 0;

  constructor(
    private readonly tracer: Tracer,
    private readonly setup: Setup,
    private best: Run,
    /** Whether the model fails this run in the way that it failed the first. */
    private readonly fails: (run: Run) => Promise<boolean>,
  ) {}

  async shrink(): Promise<Run> {
    // Memory goes first, as a store of something over zeros says more than a store of zeros over something.
    if (this.hasMemory()) await this.attempt((state) => void (state.memory = new Memory()));
    if (this.best.before.tags) await this.attempt((state) => void (state.tags = new Memory()));
    for (let round = 0, before = -1; round < ROUNDS && before !== this.improvements; round++) {
      before = this.improvements;
      await this.removeSome(this.held(), (state, register) => register.set(state, 0n));
      await this.simplifyOpcode();
      await this.simplifyShape();
      const predicatesFirst = this.held().sort(
        (a, b) => +(b.bank === 'predicate') - +(a.bank === 'predicate'),
      );
      for (const register of predicatesFirst) await this.simplifyValue(register);
      await this.removeMemory();
    }
    return this.best;
  }

  private hasMemory(): boolean {
    return this.best.before.memory.changesFrom(new Memory()).length > 0;
  }

  private held(): Register[] {
    const { before } = this.best;
    const isData = ({ bank, name }: Register): boolean => name === 'q' || (bank !== 'flag' && name !== 'it');
    return registersOf(before.isa).filter((register) => isData(register) && register.get(before) !== 0n);
  }

  private async keepIfFailing(run: Run): Promise<boolean> {
    if (run.execution.instruction !== this.best.execution.instruction || !(await this.fails(run)))
      return false;
    this.best = run;
    this.improvements++;
    return true;
  }

  /** A change may move the accesses off the bytes that were there for them, so new bytes are tried too. */
  private async attempt(
    change: (state: State) => void,
    opcode = this.best.opcode,
    refill = true,
  ): Promise<boolean> {
    if (this.trials++ >= MOST_TRIALS) return false;
    const trial: Trial = { opcode, before: this.best.before.clone() };
    change(trial.before);
    const run = this.tracer.run(trial);
    if (await this.keepIfFailing(run)) return true;
    const spans = spansOf(run.execution.accesses);
    const oldStart = this.best.execution.accesses[0]?.address;
    if (!refill || spans.length === 0 || spans[0].address === oldStart || !this.hasMemory()) return false;
    const before = Object.assign(trial.before.clone(), { memory: new Memory() });
    for (const { address, size } of spans)
      before.memory.writeBytes(
        address,
        Uint8Array.from({ length: size }, (_, i) => 0x81 + (i % 0x7f)),
      );
    return this.keepIfFailing(this.tracer.run({ opcode, before }));
  }

  /** Removes all the items if it can, and else what it can of each half. */
  private async removeSome<T>(
    items: T[],
    remove: (state: State, item: T) => void,
    refill = true,
  ): Promise<void> {
    if (items.length === 0 || this.trials >= MOST_TRIALS) return;
    const removeAll = (state: State): void => items.forEach((item) => remove(state, item));
    if ((await this.attempt(removeAll, this.best.opcode, refill)) || items.length === 1) return;
    await this.removeSome(items.slice(items.length >> 1), remove, refill);
    await this.removeSome(items.slice(0, items.length >> 1), remove, refill);
  }

  private async simplifyOpcode(): Promise<void> {
    const diagram = this.best.execution.instruction?.encoding.diagram;
    for (const field of diagram ? operandFields(diagram).filter((each) => !isRegisterField(each)) : []) {
      if (isConditional(field)) {
        const always = withField(this.best.opcode, field, ALWAYS);
        if (always !== this.best.opcode) await this.attempt(() => {}, always);
        continue;
      }
      for (const value of [0, 1]) {
        const opcode = conformed(diagram!, withField(this.best.opcode, field, value));
        if (fieldValue(field, opcode) >= fieldValue(field, this.best.opcode)) break;
        if (await this.attempt(() => {}, opcode)) break;
      }
    }
  }

  private async simplifyShape(): Promise<void> {
    const reshape = (change: (state: State) => void): Promise<boolean> =>
      this.attempt((state) => (change(state), refit(state)));
    const lengths = { vl: this.setup.vectorLengths, svl: this.setup.streamingVectorLengths };
    for (const key of ['vl', 'svl'] as const) {
      for (const length of lengths[key].filter((each) => each < this.best.before[key])) {
        if (await reshape((state) => void (state[key] = length))) break;
      }
    }
    for (const bit of [1 << PSTATE_BIT.za, 1 << PSTATE_BIT.sm]) {
      if (this.best.before.pstate & bit) await reshape((state) => void (state.pstate &= ~bit));
    }
  }

  private async simplifyValue(register: Register): Promise<void> {
    const now = (): bigint => register.get(this.best.before);
    if (register.name === 'ffr') return this.shortenFfr(register);
    const isScalar = register.bank === 'scalar';
    if (register.name === 'pc') return void (await this.movePc());
    if (this.setup.window && isScalar && (await this.moveWithMemory(register))) return;
    const isControl = register.name in FIELDS;
    const simple = isControl
      ? []
      : isScalar
        ? [1n, ROUND_ADDRESS]
        : register.bank === 'predicate'
          ? [1n, ...SIMPLE_COUNTERS]
          : [1n];
    for (const value of simple) {
      if (value === now()) return;
      if (value < now() && value >> BigInt(register.width(this.best.before)) === 0n) {
        if (await this.attempt((state) => register.set(state, value))) return;
      }
    }
    if (!this.setup.window && isScalar && (await this.moveWithMemory(register))) return;
    const step = register.bank === 'predicate' || isControl ? 1 : isScalar ? 4 : 8;
    const masks: bigint[] = [];
    for (let mask = allOnes(step); mask >> BigInt(step - 1) <= now(); mask <<= BigInt(step)) {
      if (now() & mask) masks.push(mask);
    }
    await this.removeSome(masks, (state, mask) => register.set(state, register.get(state) & ~mask));
  }

  private async movePc(): Promise<void> {
    const place = this.setup.code ? firstPc(this.setup) : ROUND_ADDRESS;
    if (place !== this.best.before.pc) await this.attempt((state) => PC.set(state, place));
  }

  /** Its true bits must stay first, or what a processor does with it is not defined. */
  private async shortenFfr(ffr: Register): Promise<void> {
    for (let bits = 1; allOnes(bits) < ffr.get(this.best.before); bits *= 2) {
      if (await this.attempt((state) => ffr.set(state, allOnes(bits)))) return;
    }
  }

  /** A register that is near the accesses may be their base, and is given a round address. */
  private async moveWithMemory(register: Register): Promise<boolean> {
    const { window } = this.setup;
    const value = register.get(this.best.before);
    const target = window ? (window.start + window.size / 2n) & -16n : ROUND_ADDRESS;
    const mayBeBase = window ? value >= window.start / 2n : this.hasMemory() && value >= target;
    if (!mayBeBase || register.name in FIELDS || this.best.execution.accesses.length === 0) return false;
    return value === target || this.attempt((state) => moveWithMemory(state, register, target - value));
  }

  private async removeMemory(): Promise<void> {
    const addresses = this.best.before.memory
      .changesFrom(new Memory())
      .flatMap(({ address, bytes }) => Array.from(bytes, (_, i) => address + BigInt(i)));
    await this.removeSome(addresses, (state, address) => state.memory.write(address, 1, 0), false);
  }
}
