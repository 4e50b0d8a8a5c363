/** One case in the making. Registers get their values as the spec first uses them. */
import { Failure } from '../../runtime/failure.js';
import type { StateWatcher } from '../../runtime/processor.js';
import { addressWidth, opcodeBytes } from '../../runtime/isa.js';
import { REGISTERS, registersOf, type Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Diagram, Instruction } from '../../spec/model.js';
import { exists, INSTRUCTION_SIZE, isCanonical, PC, USUAL_PC } from '../architecture/a64.js';
import { architectureOf } from '../architecture/architecture.js';
import { arrangeTags, KERNEL_HALF, secretsOf } from '../architecture/keys-and-tags.js';
import { CARRY_ON, failedStoreBase, firstPc, type Reach } from '../reach.js';
import type { Run, Tracer, Trial } from '../tracer.js';
import type { Setup } from '../traits.js';
import * as addresses from './addresses.js';
import { arrangeCopy, isCopyOrSet } from './copy-and-set.js';
import { allOnes } from './numbers.js';
import { Operands, type Hints, type Mood } from './operands.js';
import type { Random } from './random.js';

export interface Workshop {
  readonly tracer: Tracer;
  readonly random: Random;
  readonly instruction: Instruction;
  readonly diagram: Diagram;
  readonly hints: Hints;
  readonly setup: Setup;
  readonly reach: Reach;
}

export interface Recipe extends Trial {
  readonly mood: Mood;
  /** What SP is past a multiple of 16, if it is the base. */
  readonly spOffset: bigint;
  /** The vectors and predicates that it does not use have values too. */
  readonly crowded: boolean;
  /** An earlier case, some of whose operands are kept. */
  readonly parent?: State;
}

const USER_ADDRESS = (1n << 47n) - 1n;
const MOST_ACCESSES = 4096;
const ALL_ACTIVE_COUNTER = 0x8001n;
const SIZE_NAMES = ['esize', 'fltsize', 'datasize'];
/** Those that the case format has, and so any model. */
const DRAWN = new Set(
  [...REGISTERS, ...registersOf('a32')].filter(({ name }) =>
    /^(sp|[xrd]\d+|fp[csm]r|fpscr|[zp]\d+|ffr|za\[.*|zt0)$/.test(name),
  ),
);
const GENERAL = REGISTERS.filter(({ name }) => /^(sp|x\d+|nzcv)$/.test(name));
const GENERAL_32 = registersOf('a32').filter(({ name }) => /^(r\d+|nzcv|q|ge)$/.test(name));

export class Draft {
  private readonly operands: Operands;
  private readonly settled = new Set<Register>();
  private readonly read = new Set<Register>();

  constructor(
    private readonly shop: Workshop,
    private readonly recipe: Recipe,
  ) {
    const { before, crowded } = recipe;
    this.operands = new Operands(shop.random, shop.hints, recipe.mood, before);
    const isBystander = ({ name, bank }: Register): boolean =>
      bank === 'vector' ||
      name === 'fpsr' ||
      name === 'fpscr' ||
      (bank === 'predicate' && (name !== 'ffr' || !before.streaming)) ||
      (bank === 'tile' && name !== 'zt0' && before.svl <= 512);
    const general = before.isa === 'a64' ? GENERAL : GENERAL_32;
    for (const register of crowded ? [...general, ...registersOf(before.isa).filter(isBystander)] : general) {
      if (this.exists(register)) register.set(before, this.operands.filling(register));
    }
    const halfword = before.isa === 't32' && shop.random.chance(0.5) ? 2n : 0n;
    PC.set(before, BigInt.asUintN(addressWidth(before.isa), this.drawPc() + halfword));
  }

  /** `mayAccessMemory` only saves a run. */
  finish(mayAccessMemory: boolean): Run {
    const { random, setup } = this.shop;
    if (this.recipe.before.isa === 'a64' && isCopyOrSet(this.recipe.opcode)) {
      GENERAL.forEach((register) => this.settled.add(register));
      arrangeCopy(random, this.recipe, setup.window);
      return this.run(false);
    }
    if (this.recipe.before.tags && this.shop.reach.needsLinux(this.shop.instruction))
      return this.finishOnLinux();
    let first = this.run(mayAccessMemory);
    // The vectors were held before they had their values.
    if (this.shop.hints.holdsVectors) first = { ...this.run(mayAccessMemory), novel: first.novel };
    const { accesses } = first.execution;
    if (!mayAccessMemory && accesses.length === 0) return this.tameTarget(first);
    this.arrangeMemory(first);
    if (setup.window) {
      const middle = (setup.window.start + setup.window.size / 2n) & -64n;
      failedStoreBase(first)?.set(
        first.before,
        middle + BigInt(random.deal('exclusive', [0, 16, 0, 1, 0, 14])),
      );
    }
    addresses.wrapMemory(this.recipe.before);
    const run = this.run(false);
    const made = run.execution.accesses;
    if (made.every(({ kind }) => kind === 'write')) addresses.exposeStores(run.before, run.after, made);
    return { ...run, novel: run.novel || first.novel };
  }

  /** The general registers keep their random values, as pointers of a process. */
  private finishOnLinux(): Run {
    const { random, setup, instruction } = this.shop;
    const { before } = this.recipe;
    for (const register of GENERAL) {
      const isPlain = random.chance(0.5);
      register.set(before, register.get(before) & (isPlain ? USER_ADDRESS : ~KERNEL_HALF));
      this.settled.add(register);
    }
    if (secretsOf(instruction.page).tagMemory) {
      arrangeTags(random, instruction, this.recipe, setup.window);
      const { accesses } = this.run(false).execution;
      const spans = accesses.map(({ address, size }) => ({ address: BigInt.asUintN(56, address), size }));
      addresses.fillMemory(random, before, addresses.spansOf(spans), setup.window);
    }
    return this.run(false);
  }

  private exists(register: Register): boolean {
    return exists(register, this.recipe.before, this.shop.tracer.machine.hasFeature);
  }

  private drawPc(): bigint {
    const { random, setup } = this.shop;
    // A model that translates code does least work if that stays in one page.
    const words = random.chance(0.9) ? 0x400 : 0x4000;
    if (setup.code)
      return firstPc(setup) + BigInt(4 * random.below(Math.min(words, Number(setup.code.size / 8n))));
    const offset = BigInt(4 * random.below(0x4000));
    return random.pick([USUAL_PC, USUAL_PC, USUAL_PC, 0n, 0xffff_0000n, random.bits(46) & -4n]) + offset;
  }

  /** A branch to a register goes to an address that a processor can hold. */
  private tameTarget(run: Run): Run {
    const { before } = this.recipe;
    const target = [...this.read].find((register) => register.get(before) === run.after.pc);
    if (!target || isCanonical(run.after.pc)) return run;
    target.set(before, BigInt.asUintN(47, run.after.pc));
    return { ...this.run(false), novel: run.novel };
  }

  /** A literal lies at a fixed distance from its load, and that must lie where code may. */
  private literalDisplacement({ address, size }: addresses.Span, wanted: bigint): bigint {
    const { random, reach, setup } = this.shop;
    const { pc } = this.recipe.before;
    const { window } = setup;
    if (reach.holdsCodeAt((pc + wanted) & -4n)) return wanted;
    if (!window) return 0n;
    const edge =
      address < pc ? window.start + window.size - BigInt(size + 4 * random.below(4)) : window.start;
    return edge - address;
  }

  private elementSize(): number {
    const sizes = SIZE_NAMES.map((name) => this.shop.tracer.variable(name));
    const size = sizes.find((each) => [8, 16, 32, 64, 128].includes(each as number));
    return (size as number | undefined) ?? this.shop.random.pick([8, 16, 32, 32, 64, 64]);
  }

  private settle(kind: 'read' | 'write', register: Register, working: State): void {
    const { before, parent } = this.recipe;
    this.settled.add(register);
    if (!DRAWN.has(register) || !this.exists(register)) return;
    if (kind === 'write') return register.set(before, this.operands.filling(register));
    const inherits = parent && register.bank !== 'predicate' && this.shop.random.chance(0.6);
    const value = inherits
      ? BigInt.asUintN(register.width(before), register.get(parent))
      : this.operands.draw(register, this.elementSize());
    register.set(before, value);
    register.set(working, value);
  }

  /** A survey has every element active and SP aligned, and so shows all that the instruction might touch. */
  private run(isSurvey: boolean): Run {
    let accessCount = 0;
    const watch = (working: State): StateWatcher => ({
      register: (kind, register) => {
        if (!this.settled.has(register)) this.settle(kind, register, working);
        if (kind === 'write') return;
        this.read.add(register);
        if (!isSurvey) return;
        if (register.name === 'sp') {
          register.set(working, register.get(working) & -16n);
          register.set(this.recipe.before, register.get(working));
        } else if (register.bank === 'predicate') {
          register.set(
            working,
            this.shop.hints.counters ? ALL_ACTIVE_COUNTER : allOnes(register.width(working)),
          );
        }
      },
      memory: () => {
        if (++accessCount > MOST_ACCESSES)
          throw new Failure('unsupported', 'the case touches too much memory');
      },
    });
    return this.shop.tracer.run(this.recipe, { watch, choices: isSurvey ? CARRY_ON : undefined });
  }

  private arrangeMemory({ execution: { accesses, outcome } }: Run): void {
    const { random, diagram } = this.shop;
    const { window } = this.shop.setup;
    const { opcode, before, spOffset } = this.recipe;
    const base = architectureOf(before)
      .possibleBases(diagram, opcode)
      .find((register) => this.read.has(register));
    if (accesses.length === 0) {
      // An access that must be aligned has faulted before it showed its address.
      if (outcome !== 'fault' || base?.bank !== 'scalar' || base.get(before) % 64n === 0n) return;
      base.set(before, base.get(before) & -64n);
      return this.arrangeMemory(this.run(true));
    }
    const wanted = addresses.displacement(random, addresses.spansOf(accesses), accesses[0].size, window);
    const aimed =
      base?.name === 'pc' ? this.literalDisplacement(addresses.spansOf(accesses)[0], wanted) : wanted;
    const by = base
      ? addresses.moveBase(before, base, aimed, Math.min(64, this.elementSize()), spOffset)
      : 0n;
    const moved = accesses.map((access) => ({
      ...access,
      address: BigInt.asUintN(addressWidth(before.isa), access.address + by),
    }));
    addresses.fillMemory(random, before, addresses.spansOf(moved), window);
    const reads = window && !moved.every((span) => addresses.isInside(span, window)) ? [] : moved;
    addresses.plantValues(
      random,
      before,
      reads.filter(({ kind }) => kind === 'read'),
      this.operands.scalars,
    );
    if (before.memory.read(before.pc, INSTRUCTION_SIZE) !== 0 || base?.name === 'pc')
      before.memory.writeBytes(
        before.pc,
        opcodeBytes(before.isa, opcode).map((byte) => (window ? 0 : byte)),
      );
  }
}
