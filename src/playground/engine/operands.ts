/** How an instruction sees each register: under which name, how much of it, and in what lanes. */
import { elementSizeOf } from '../../cases/element-size.js';
import { isCounter, laneSuffix } from '../../cases/display.js';
import type { FloatFormat } from '../../cases/floats/numbers.js';
import { floatUses, type FloatUses } from '../../cases/floats/uses.js';
import { LANE_SIZES } from '../../cases/settings.js';
import { disassembleAt } from '../../code/disassemble.js';
import { factsOf, type Facts } from '../../machine/facts.js';
import type { Machine } from '../../machine/machine.js';
import type { Register } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Instruction } from '../../spec/model.js';

export interface Operand {
  readonly register: Register;
  readonly label: string;
  readonly kind: 'number' | 'vector' | 'predicate' | 'counter';
  /** The low bits that the instruction names. */
  readonly width: number;
  readonly laneSize: number;
  readonly float?: FloatFormat;
}

export class Operands {
  readonly assembly: string;
  readonly instruction: Instruction | undefined;
  readonly facts: Facts | undefined;
  private readonly elementSize: number;
  private readonly floats: FloatUses;

  constructor(
    machine: Machine,
    opcode: number,
    private readonly state: State,
  ) {
    const { text, instruction } = disassembleAt(machine.spec, opcode, state);
    this.assembly = text;
    this.instruction = instruction;
    this.facts = instruction && factsOf(machine, instruction);
    this.elementSize = instruction ? elementSizeOf(machine, instruction, opcode) : 8;
    this.floats = floatUses(machine.spec, instruction, opcode, state);
  }

  of(register: Register, role: 'read' | 'written'): Operand {
    const { name, bank } = register;
    const width = register.width(this.state);
    const number = /^[xzp](\d+)$/.exec(name)?.[1];
    // A register that is named twice, as in `fcvt d0, s0`, is first the destination.
    const named = (pattern: string): string[] =>
      [...this.assembly.matchAll(new RegExp(`\\b${pattern}\\b`, 'g'))].at(role === 'read' ? -1 : 0) ?? [];
    if (bank === 'scalar' || bank === 'flag') {
      const [label = name] = named(`[xw]${number}`);
      const size = label[0] === 'w' ? 32 : width;
      return { register, label, kind: 'number', width: size, laneSize: size };
    }
    if (bank === 'predicate') {
      const laneSize = LANE_SIZES.get(named(`pn?${number}\\.([bhsd])`)[1]) ?? this.elementSize;
      const counters = this.facts?.counters === true;
      const kind = isCounter(register, { elementSize: laneSize, columns: 0, counters })
        ? 'counter'
        : 'predicate';
      const label = `${kind === 'counter' ? `pn${number}` : name}.${laneSuffix(laneSize)}`;
      return { register, label, kind, width, laneSize };
    }
    const float = this.floats[role].get(register);
    const [spelling, scalar, lanes, suffix] = named(`(?:([bhsdq])${number}|[vz]${number}\\.(\\d*)([bhsdq]))`);
    const laneSize = Math.min(width, float?.width ?? LANE_SIZES.get(scalar ?? suffix) ?? this.elementSize);
    const used = scalar ? LANE_SIZES.get(scalar)! : lanes ? Number(lanes) * LANE_SIZES.get(suffix)! : width;
    const label = scalar || lanes ? spelling : `${name}.${laneSuffix(laneSize)}`;
    return { register, label, kind: 'vector', width: Math.max(used, laneSize), laneSize, float };
  }

  /** Whether the assembly has the register as the base of an address, or as an index. */
  placeInAddress({ name }: Register): 'base' | 'index' | undefined {
    const number = /^[xr](\d+)$/.exec(name)?.[1];
    const isTarget = /^(br|blr|ret|bx|blx)/.test(this.assembly) && number !== undefined;
    if (
      isTarget ||
      /^(sp|r13)$/.test(name) ||
      new RegExp(`(\\[|^v?(ld|st)m\\w* )[xr]${number}\\b`).test(this.assembly)
    )
      return 'base';
    return new RegExp(`\\[[^\\]]*\\b[xwr]${number}\\b`).test(this.assembly) ? 'index' : undefined;
  }
}
