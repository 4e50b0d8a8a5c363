/** One case in the making. Registers get their values as the spec first uses them. */
import { CHOICES } from '../../machine/choices.js';
import { Failure } from '../../runtime/failure.js';
import type { StateWatcher } from '../../runtime/processor.js';
import { findRegister, REGISTERS, type Register } from '../../runtime/registers.js';
import { PSTATE_BIT, type State } from '../../runtime/state.js';
import { fieldValue } from '../../spec/diagram.js';
import type { Diagram } from '../../spec/model.js';
import type { Run, Tracer, Trial } from '../tracer.js';
import type { MemoryWindow } from '../traits.js';
import * as addresses from './addresses.js';
import { allOnes } from './numbers.js';
import { Operands, type Hints, type Mood } from './operands.js';
import type { Random } from './random.js';

export interface Workshop {
  readonly tracer: Tracer;
  readonly random: Random;
  readonly diagram: Diagram;
  readonly hints: Hints;
  readonly window: MemoryWindow | undefined;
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

const MOST_ACCESSES = 4096;
const ALL_ACTIVE_COUNTER = 0x8001n;
/** Where a model may either refuse an instruction or run it, its memory must be ready for the run. */
const CARRY_ON = new Map(
  [...CHOICES].flatMap(([name, allowed]) =>
    allowed[0] === 'UNDEF' && allowed.includes('UNKNOWN') ? [[name, 'UNKNOWN']] : [],
  ),
);
const SIZE_NAMES = ['esize', 'fltsize', 'datasize'];
/** Those that the case format has, and so any model. */
const DRAWN = new Set(
  REGISTERS.filter(({ name }) => /^(sp|x\d+|fpcr|fpsr|[zp]\d+|ffr|za\[.*|zt0)$/.test(name)),
);
const GENERAL = REGISTERS.filter(({ name }) => /^(sp|x\d+|nzcv)$/.test(name));
const PC = findRegister('pc')!;

export class Draft {
  private readonly operands: Operands;
  private readonly settled = new Set<Register>();
  private readonly read = new Set<Register>();

  constructor(
    private readonly shop: Workshop,
    private readonly recipe: Recipe,
  ) {
    const { before, crowded } = recipe;
    const { machine } = shop.tracer;
    this.operands = new Operands(shop.random, shop.hints, recipe.mood, before);
    const hasPredicates = before.streaming || machine.hasFeature('FEAT_SVE');
    const isBystander = ({ name, bank }: Register): boolean =>
      bank === 'vector' ||
      name === 'fpsr' ||
      (bank === 'predicate' && hasPredicates && (name !== 'ffr' || !before.streaming)) ||
      (bank === 'tile' && name !== 'zt0' && before.svl <= 512);
    for (const register of [...GENERAL, ...(crowded ? REGISTERS.filter(isBystander) : [])]) {
      if (this.exists(register)) register.set(before, this.operands.filling(register));
    }
    PC.set(before, this.drawPc());
  }

  /** `mayAccessMemory` only saves a run. */
  finish(mayAccessMemory: boolean): Run {
    const first = this.run(mayAccessMemory);
    const { accesses } = first.execution;
    if (!mayAccessMemory && accesses.length === 0) return first;
    this.arrangeMemory(first);
    const run = this.run(false);
    const made = run.execution.accesses;
    if (made.every(({ kind }) => kind === 'write')) addresses.exposeStores(run.before, run.after, made);
    return { ...run, novel: run.novel || first.novel };
  }

  private exists({ bank }: Register): boolean {
    return bank !== 'tile' || (this.recipe.before.pstate & (1 << PSTATE_BIT.za)) !== 0;
  }

  private drawPc(): bigint {
    const { random, window } = this.shop;
    const offset = BigInt(4 * random.below(0x4000));
    if (window) return BigInt.asUintN(64, (window.start + window.size + 3n + offset) & -4n);
    return (
      random.pick([0x40_0000n, 0x40_0000n, 0x40_0000n, 0n, 0xffff_0000n, random.bits(47) & -4n]) + offset
    );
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

  private baseRegister(): Register | undefined {
    const { opcode } = this.recipe;
    const named = (field: string, prefix: string): string | undefined => {
      const found = this.shop.diagram.fields.find(({ name }) => name === field);
      return found && `${prefix}${fieldValue(found, opcode)}`;
    };
    return [named('Rn', 'x')?.replace('x31', 'sp'), named('Rm', 'x'), named('Zn', 'z'), 'pc']
      .map((name) => findRegister(name ?? ''))
      .find((register) => register && this.read.has(register));
  }

  private arrangeMemory({ execution: { accesses, outcome } }: Run): void {
    const { random, window } = this.shop;
    const { before, spOffset } = this.recipe;
    const base = this.baseRegister();
    if (accesses.length === 0) {
      // An access that must be aligned has faulted before it showed its address.
      if (outcome !== 'fault' || base?.bank !== 'scalar' || base.get(before) % 64n === 0n) return;
      base.set(before, base.get(before) & -64n);
      return this.arrangeMemory(this.run(true));
    }
    const wanted = addresses.displacement(random, addresses.spansOf(accesses), accesses[0].size, window);
    const by = base
      ? addresses.moveBase(before, base, wanted, Math.min(64, this.elementSize()), spOffset)
      : 0n;
    const moved = accesses.map((access) => ({ ...access, address: BigInt.asUintN(64, access.address + by) }));
    addresses.fillMemory(random, before, addresses.spansOf(moved), window);
    const reads = window && !moved.every((span) => addresses.isInside(span, window)) ? [] : moved;
    addresses.plantValues(
      random,
      before,
      reads.filter(({ kind }) => kind === 'read'),
      this.operands.scalars,
    );
  }
}
