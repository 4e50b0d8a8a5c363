import { Controls, type ControlCatalogue } from './controls.js';
import type { Isa } from './isa.js';
import { Globals } from './globals.js';
import { Memory } from './memory.js';
import { Tlb } from './tlb.js';

export const VECTOR_LENGTHS = [128, 256, 512, 1024, 2048];

export const SYSTEM_REGISTERS = ['fpcr', 'fpsr', 'fpmr', 'tpidr_el0', 'tpidrro_el0', 'tpidr2_el0'];

/** Where each bank begins in `State.values`. */
export const SLOT = { x: 0, sp: 31, pc: 32, z: 33, p: 65, ffr: 81, zt0: 82, zaRow: 83, system: 339 } as const;

export const PSTATE_WIDTH = 30;

/** Bit positions in `State.pstate`. The type of PSTATE in asl/platform/registers.asl has the same. */
export const PSTATE_BIT = { nzcv: 0, sm: 4, za: 5, dit: 12, ssbs: 13, tco: 14 } as const;

/** In AArch32, which `nRW` marks, these lie over fields that only AArch64 has. asl/aarch32/registers.asl has the same. */
export const AARCH32_PSTATE_BIT = { nRW: 9, e: 14, t: 15, q: 16, ge: 17, it: 21, holdIt: 29 } as const;

const AARCH32 = 1 << AARCH32_PSTATE_BIT.nRW;
const THUMB = 1 << AARCH32_PSTATE_BIT.t;

const BLANK_VALUES = new Array<bigint>(SLOT.system + SYSTEM_REGISTERS.length).fill(0n);

/** One processor at EL0 and its memory. Everything starts at zero, with vectors of 128 bits. */
export class State {
  vl = 128;
  svl = 128;
  pstate = 0;
  /** Unsigned, and no wider than the register now is. */
  values = BLANK_VALUES.slice();
  memory = new Memory();
  globals = new Globals();
  /** How many instructions have been fetched and have ended `ok`. */
  retired = 0;
  /** What a load-exclusive has marked. */
  exclusive: { readonly address: bigint; readonly size: number } | undefined = undefined;
  /** Only `linux` and `system` have these, and only `system` a TLB. */
  controls: Controls | undefined = undefined;
  tags: Memory | undefined = undefined;
  tlb: Tlb | undefined = undefined;

  get isa(): Isa {
    return (this.pstate & AARCH32) === 0 ? 'a64' : this.pstate & THUMB ? 't32' : 'a32';
  }

  /** Between AArch64 and AArch32, only the flags of PSTATE are kept. */
  set isa(isa: Isa) {
    if ((isa === 'a64') !== (this.isa === 'a64')) this.pstate &= 0b1111;
    if (isa !== 'a64') this.pstate = (this.pstate & ~THUMB) | AARCH32 | (isa === 't32' ? THUMB : 0);
  }

  get streaming(): boolean {
    return (this.pstate & (1 << PSTATE_BIT.sm)) !== 0;
  }

  /** The length of Z in bits. */
  get currentVL(): number {
    return this.streaming ? this.svl : this.vl;
  }

  get pc(): bigint {
    return this.values[SLOT.pc];
  }

  /** Drops what lies beyond the current length of Z, P and FFR. */
  fitVectors(): void {
    for (let slot: number = SLOT.z; slot <= SLOT.ffr; slot++)
      this.values[slot] = BigInt.asUintN(
        slot < SLOT.p ? this.currentVL : this.currentVL / 8,
        this.values[slot],
      );
  }

  /** Gives it the controls and tags of a machine that has them. */
  equip(catalogue: ControlCatalogue): this {
    this.controls = new Controls(catalogue);
    this.tags = new Memory();
    if (catalogue.highestLevel > 0) this.tlb = new Tlb();
    return this;
  }

  clone(): State {
    return this.cloneWith(this.memory.clone());
  }

  /** For a copy that shares a memory, or has no use for one. */
  cloneWith(memory: Memory): State {
    return Object.assign(new State(), this, {
      values: this.values.slice(),
      memory,
      globals: this.globals.clone(),
      controls: this.controls?.clone(),
      tags: this.tags?.clone(),
      tlb: this.tlb?.clone(),
    });
  }
}

/** What a state starts from: an instruction set on `flat`, or else the controls of a machine. `Machine.origin` gives it. */
export type Origin = Isa | ControlCatalogue;

export function blankState(origin: Origin = 'a64'): State {
  if (typeof origin === 'string') return Object.assign(new State(), { isa: origin });
  const state = Object.assign(new State().equip(origin), { pstate: origin.initialPstate });
  state.tlb?.enter(state.pstate);
  return state;
}
