/** Values for the registers of one case, drawn as the instruction first reads each. */
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import * as numbers from './numbers.js';
import { firstFaultMask, predicateCounter, predicateMask } from './predicates.js';
import type { Random } from './random.js';

/** What the page's text says of its operands. */
export interface Hints {
  readonly floats: boolean;
  readonly bfloats: boolean;
  readonly counters: boolean;
  /** It reads vectors as they were before it began. */
  readonly holdsVectors: boolean;
  /** The bits that may be set in each control or status register. */
  readonly settable: ReadonlyMap<Register, bigint>;
}

export interface Mood {
  /** `tame` is small and positive, so that offsets and sizes stay in bounds. */
  readonly values: 'random' | 'edge' | 'mixed' | 'ordinary' | 'extreme' | 'tame';
  /** No element is active. */
  readonly idle: boolean;
  /** The opcode's immediates, which an operand may be compared with. */
  readonly immediates: readonly bigint[];
}

const FPSCR_MODES = 0x07ff_ff00n;

export class Operands {
  /** The general registers drawn so far. */
  readonly scalars: bigint[] = [];
  private lastVector: bigint | undefined;
  /** Its digits choose the extremes of the first two operands, so that every pair comes up in turn. */
  private extremes: number | undefined;

  constructor(
    private readonly random: Random,
    private readonly hints: Hints,
    private readonly mood: Mood,
    private readonly state: State,
  ) {}

  /** `size` is that of the instruction's elements or data, in bits. */
  draw(register: Register, size: number): bigint {
    const { random, hints, mood, state } = this;
    const width = register.width(state);
    const settable = hints.settable.get(register);
    if (settable !== undefined) return settable && settable & this.setting(register.name);
    if (register.name === 'ffr') return firstFaultMask(random, state.currentVL);
    if (register.bank === 'predicate')
      return (hints.counters ? predicateCounter : predicateMask)(random, state.currentVL, size, mood.idle);
    if (register.bank !== 'scalar') return (this.lastVector = this.vector(width, size));
    const value = width === 32 ? this.word() : this.scalar(size);
    this.scalars.push(value);
    return value;
  }

  /** For a register that is not read, so that a write to it shows, and so does a read of it. */
  filling(register: Register): bigint {
    const isControl = register.name === 'ffr' || this.hints.settable.has(register);
    return isControl ? this.draw(register, 8) : this.random.bits(register.width(this.state));
  }

  private setting(name: string): bigint {
    const { random } = this;
    if (name === 'fpsr') return random.chance(0.75) ? 0n : random.bits(32);
    if (name === 'fpscr') return (this.setting('fpsr') & ~FPSCR_MODES) | (this.setting('fpcr') & FPSCR_MODES);
    if (name === 'fpmr') return this.formats();
    return random.chance(0.35) ? 0n : this.controls();
  }

  /** Each format is one of the two that are defined, and scales are mostly small. */
  private formats(): bigint {
    const { random } = this;
    const scales = random.pick([0n, 0x3_0303_0000n, 0x3_0303_0000n, 0x3f_ff7f_0000n]);
    return random.bits(38) & (scales | 0xc049n);
  }

  private controls(): bigint {
    const { random } = this;
    const seldom = random.bits(32) & random.bits(32);
    const rounding = BigInt(random.dealBelow('rounding', 4)) << 22n;
    const alternative = random.chance(0.3) ? random.bits(14) : 0n;
    return (random.bits(32) & 0x1080000n) | (seldom & 0x6000000n) | rounding | alternative;
  }

  /** AArch32's general registers also hold vectors of bytes and halfwords. */
  private word(): bigint {
    const { random, mood } = this;
    if (mood.values === 'tame' || random.chance(0.65)) return BigInt.asUintN(32, this.scalar(32));
    const size = random.pick([8, 16, 16]);
    return numbers.fromLanes(32, size, () => this.integer(size));
  }

  private scalar(size: number): bigint {
    const { random, mood } = this;
    if (mood.values === 'tame') return BigInt(random.below(100));
    if (mood.values === 'random') return random.bits(64);
    const isExtreme = mood.values === 'extreme';
    const width = isExtreme || random.chance(0.6) ? Math.min(64, size) : random.pick([32, 64]);
    const others = this.scalars.length > 0 && random.chance(0.8) ? this.scalars : mood.immediates;
    const value = isExtreme
      ? this.extreme(width)
      : others.length > 0 && random.chance(0.35)
        ? numbers.relatedInteger(random, width, random.pick(others))
        : this.integer(width);
    return random.chance(0.5) ? (random.bits(64 - width) << BigInt(width)) | value : value;
  }

  private extreme(width: number): bigint {
    const options = numbers.extremes(width);
    const { length } = options;
    this.extremes ??= this.random.dealBelow('extremes', length ** 2);
    const index = Math.floor(this.extremes / length ** this.scalars.length) % length;
    return this.scalars.length < 2 ? options[index] : this.random.pick(options);
  }

  private integer(width: number): bigint {
    const { random } = this;
    const { values } = this.mood;
    if (values === 'extreme') return random.pick(numbers.extremes(width));
    if (values === 'edge' || (values === 'mixed' && random.chance(0.5)))
      return numbers.edgeInteger(random, width);
    return random.chance(values === 'ordinary' ? 0.8 : 0.3)
      ? numbers.smallInteger(random, width)
      : random.bits(width);
  }

  private vector(width: number, elementSize: number): bigint {
    const { random, hints, mood, lastVector } = this;
    if (mood.values === 'tame')
      return numbers.fromLanes(width, Math.min(64, elementSize), () => BigInt(random.below(128)));
    if (mood.values === 'random') return random.bits(width);
    // Instructions that widen or narrow have operands of another size.
    const scaled = elementSize * random.pick([1, 1, 1, 1, 1, 1, 0.5, 0.5, 0.25, 2]);
    const size = Math.max(hints.floats ? 16 : 8, Math.min(64, scaled));
    const format = hints.bfloats && size === 16 ? numbers.BFLOAT : numbers.FLOAT_FORMATS.get(size);
    const floats = hints.floats && random.chance(0.85);
    const echoes = lastVector !== undefined && random.chance(0.25);
    const lane = (i: number): bigint => {
      if (echoes && random.chance(0.6)) {
        const other = BigInt.asUintN(size, lastVector >> BigInt(i * size));
        if (floats) return other ^ random.pick([0n, 0n, 1n, 1n << BigInt(size - 1)]);
        return numbers.relatedInteger(random, size, other);
      }
      if (!floats || !format) return this.integer(size);
      const isEdge = mood.values === 'mixed' ? random.chance(0.4) : mood.values !== 'ordinary';
      return (isEdge ? numbers.edgeFloat : numbers.ordinaryFloat)(random, format);
    };
    // With one value in every lane, the flags that a rare value sets are not hidden by its neighbours'.
    const splat = random.chance(0.15) ? lane(0) : undefined;
    return numbers.fromLanes(width, size, (i) => splat ?? lane(i));
  }
}
