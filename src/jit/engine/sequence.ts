/** Specialises instructions one after another into one piece of residual code, each knowing what the last left. */
import * as bits from '../../runtime/bits.js';
import { Bits } from '../../runtime/bits.js';
import { addressWidth, instructionLength } from '../../runtime/isa.js';
import { PSTATE_WIDTH, SLOT, type State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import type { Instruction } from '../../spec/model.js';
import type { Script } from '../../typing/tree-statements.js';
import type { Callable, Global } from '../../typing/tree.js';
import { arithmetic, masked } from '../fold/bitvectors.js';
import { callRuntime } from '../fold/calls.js';
import { sortOf } from '../fold/merge.js';
import {
  isKnown,
  kindOf,
  partsOf,
  sameValue,
  scalarOf,
  valueOfTerm,
  type Symbolic,
} from '../fold/symbolic.js';
import { bitsSort, join, slice, vectorOf, zeroExtend } from '../fold/vectors.js';
import { Builder, newPosition, type Position } from '../residual/builder.js';
import { asFallback, EarlyEnd, Fallback, Redirection } from '../residual/fallback.js';
import type { Step } from '../residual/steps.js';
import { keyOf, UNBOUNDED, type BitsOperand, type Scalar } from '../residual/term.js';
import { leaveCall, returning, sortOfType } from '../specialise/calls.js';
import {
  MOST_RESTARTS,
  Restart,
  TooLarge,
  type Cell,
  type Frame,
  type Lessons,
  type Surroundings,
} from '../specialise/context.js';
import { TreeSpecialiser } from '../specialise/specialiser.js';
import { Assumptions, type Assumption } from './assumptions.js';
import { Cells, GlobalCell, MONITOR_WIDTH, RegisterCell, type StoredCell } from './cells.js';
import { dataBits, type Core } from './core.js';
import {
  ENDING_PRIMITIVES,
  HELD,
  NEXT,
  PRIMITIVE_RULES,
  STEADY_PRIMITIVES,
  statusRegister,
  widthOfSlot,
  type Setting,
} from './primitives.js';

/** What all the code compiled for one machine shares. */
export class Workshop {
  readonly cells: Cells;
  readonly assumptions = new Assumptions();
  readonly lessons: Lessons = { keptApart: new WeakSet() };
  state!: State;
  readonly live = (): State => this.state;

  /** `onVarying` is told when a global that was taken as known is seen to change. */
  constructor(
    readonly core: Core,
    private readonly onVarying: () => void = () => {},
  ) {
    this.cells = new Cells(core.interpreter);
  }

  markVarying(cell: GlobalCell): void {
    if (cell.varies || partsOf(cell.current())) return;
    cell.varies = true;
    this.onVarying();
  }
}

export interface Specialised {
  readonly instruction: Instruction;
  /** They change no register. */
  readonly steps: Step[];
  /** The registers and globals that it changes, but for PC. */
  readonly written: ReadonlyMap<StoredCell, Scalar>;
  /** All that it assigns, even the value that is there already. */
  readonly assigned: readonly Cell[];
  /** What it found in the cells that it read. */
  readonly found: ReadonlyMap<Cell, Symbolic>;
  readonly next: BitsOperand;
}

export class Sequence implements Surroundings {
  readonly code = new Builder();
  readonly assumed = new Set<Assumption>();
  /** The cells that the code reads or writes. */
  readonly used = new Set<StoredCell>();
  readonly roundsUnrolled: number = 4096;
  readonly countsEveryStep = false;
  /** What each cell holds before the next instruction, as far as it has been read or written. */
  private before = new Map<Cell, Symbolic>();
  private setting!: Setting;
  private prelude!: Position;

  constructor(private readonly workshop: Workshop) {
    this.assume('lengths', () => [workshop.state.vl, workshop.state.svl]);
  }

  /** With no `pc`, the code serves at any address. It throws a Fallback if the instruction cannot be compiled. */
  add(opcode: number, pc: bigint | undefined, isa = this.workshop.state.isa): Specialised {
    const { core, cells } = this.workshop;
    if (pc !== undefined) this.before.set(cells.pc, new Bits(64, pc));
    for (const { instruction, script, fields } of core.readings(isa, opcode)) {
      for (let restarts = 0; ; restarts++) {
        const before = new Map(this.before);
        try {
          return { instruction, ...this.attempt(opcode, instructionLength(isa, opcode), script, fields) };
        } catch (thrown) {
          const error = asFallback(thrown);
          this.before = before;
          if (error instanceof Redirection) break;
          if (error instanceof Restart && restarts < MOST_RESTARTS) continue;
          throw error instanceof Restart || error instanceof TooLarge ? new Fallback('too much code') : error;
        }
      }
    }
    throw new Fallback('an opcode that no encoding takes', 'Undefined();');
  }

  /** The mode bits of PSTATE before the next instruction, if they are known. */
  mode(): number | undefined {
    const { cells, state } = this.workshop;
    const pstate = this.before.get(cells.pstate) as BitsOperand | undefined;
    const mask = ~dataBits(state.isa);
    if (!pstate) return state.pstate & mask;
    const mode = masked(pstate, bits.fromInt(PSTATE_WIDTH, mask));
    return mode instanceof Bits ? (mode.value as number) : undefined;
  }

  private attempt(
    opcode: number,
    length: number,
    script: Script,
    fields: readonly Value[],
  ): Omit<Specialised, 'instruction'> {
    const { code, workshop } = this;
    const { core, cells, state, lessons, live } = workshop;
    const s = new TreeSpecialiser(code, core.interpreter, this, lessons);
    const run = ({ block, frameSize }: Script, frame: Frame): void => {
      frame.length = frameSize;
      try {
        if (s.block(block)) leaveCall(s, undefined);
      } catch (error) {
        const ending = error instanceof EarlyEnd && s.activation.returns.length === 0 ? core.ending() : null;
        if (ending === null) throw error;
        s.path = { frame: [], written: s.path.written };
        if (!ending || s.block(ending.block)) leaveCall(s, undefined);
      }
    };
    const position = newPosition();
    this.prelude = { steps: [], scope: position.scope };
    this.setting = { s, cells, state, opcode, live };
    const result = code.inside(position, () => {
      const width = addressWidth(state.isa);
      const pc = slice(this.initial(cells.pc) as BitsOperand, 0, width);
      this.before
        .set(NEXT, zeroExtend(arithmetic(code, 'add', pc, bits.fromInt(width, length)), 64))
        .set(HELD, false);
      const frame = [...fields];
      returning(s, undefined, frame, () => run(script, frame));
      return {
        next: s.read(NEXT) as BitsOperand,
        written: this.changes(s.path.written),
        assigned: [...s.path.written.keys()],
      };
    });
    position.scope.continueAs(code.at.scope);
    const found = this.before;
    this.before = new Map([...found, ...result.written]);
    return { ...result, found, steps: [...this.prelude.steps, ...position.steps] };
  }

  private changes(written: ReadonlyMap<Cell, Symbolic>): Map<StoredCell, Scalar> {
    const changes = new Map<StoredCell, Scalar>();
    for (const [cell, value] of written) {
      if (cell === NEXT || cell === HELD || cell === this.workshop.cells.pc) continue;
      const isSteady = cell instanceof GlobalCell && !cell.varies;
      const old = isSteady ? this.initial(cell) : this.before.get(cell);
      if (old !== undefined && sameValue(old, value)) continue;
      changes.set(cell as StoredCell, scalarOf(this.code, value));
      if (isSteady) {
        this.workshop.markVarying(cell);
        this.before.delete(cell);
      }
      this.used.add(cell as StoredCell);
    }
    return changes;
  }

  private assume(key: string, read: () => Value, onBroken?: () => void): Value {
    const assumption = this.workshop.assumptions.about(key, read, onBroken);
    this.assumed.add(assumption);
    return assumption.value;
  }

  cellOf(global: Global): Cell {
    return this.workshop.cells.global(global);
  }

  initial(cell: Cell): Symbolic {
    let value = this.before.get(cell);
    if (value === undefined) this.before.set(cell, (value = this.load(cell as StoredCell)));
    return value;
  }

  private load(cell: StoredCell): Symbolic {
    const { code, workshop, prelude } = this;
    const { state } = workshop;
    if (cell instanceof GlobalCell && !cell.varies)
      return this.assume(
        `global ${cell.global.name}`,
        () => cell.current(),
        () => workshop.markVarying(cell),
      );
    this.used.add(cell);
    if (cell instanceof GlobalCell) {
      const now = cell.current() as Scalar;
      return valueOfTerm(
        code.read('read', [], kindOf(now) === 'integer' ? UNBOUNDED : sortOf([now]), cell, prelude),
      );
    }
    if (cell === workshop.cells.monitor)
      return vectorOf(code.read('read', [], bitsSort(MONITOR_WIDTH), cell, prelude));
    const width = cell instanceof RegisterCell ? widthOfSlot(cell.slot, state) : PSTATE_WIDTH;
    const value = vectorOf(code.read('read', [], bitsSort(width), cell, prelude));
    if (cell instanceof RegisterCell)
      return state.isa !== 'a64' && cell.slot <= SLOT.pc ? zeroExtend(slice(value, 0, 32), 64) : value;
    return withMode(value, state.pstate, dataBits(state.isa));
  }

  primitive(callee: Callable, operands: readonly Symbolic[]): Symbolic | undefined {
    const { setting, code } = this;
    const key = callee.primitive!;
    const rule = PRIMITIVE_RULES[key];
    if (rule) return rule(setting, ...(operands as never[])) as Symbolic | undefined;
    if (key === 'read system register' && operands[0] === 'fpsr')
      return setting.s.read(statusRegister(setting));
    if (ENDING_PRIMITIVES.has(key)) {
      const [message] = operands;
      throw new Fallback(
        callee.name,
        `${callee.name}(${typeof message === 'string' ? JSON.stringify(message) : ''});`,
      );
    }
    if (!STEADY_PRIMITIVES.has(key)) throw new Fallback(`a call of ${callee.name}`);
    const run = setting.s.interpreter.primitive(callee)!.run as (...values: Value[]) => Value;
    const args = operands.map((operand) => scalarOf(code, operand));
    if (args.every(isKnown)) return this.assume(`${key} ${args.map(keyOf)}`, () => run(...(args as Value[])));
    return valueOfTerm(
      callRuntime(code, run, callee.name, args, sortOfType(setting.s, callee.result), false),
    );
  }

  arbitrary(base: Scalar): Scalar {
    return base;
  }

  print(): void {
    throw new Fallback('a print');
  }

  recursive(): undefined {
    return undefined;
  }
}

/** PSTATE with its data bits unknown, and its mode as it is now. */
function withMode(unknown: BitsOperand, pstate: number, data: number): BitsOperand {
  const parts = Array.from({ length: PSTATE_WIDTH }, (_, i) =>
    (data >> i) & 1 ? slice(unknown, i, 1) : bits.fromInt(1, pstate >> i),
  );
  return join(...parts);
}
