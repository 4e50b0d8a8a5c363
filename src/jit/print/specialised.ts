/** What is left of one instruction once its opcode and the processor's modes are known, as ASL. */
import { Bits } from '../../runtime/bits.js';
import { instructionLength } from '../../runtime/isa.js';
import type { State } from '../../runtime/state.js';
import type { Callable } from '../../typing/tree.js';
import type { Core } from '../engine/core.js';
import { Sequence, Workshop } from '../engine/sequence.js';
import { valueOfTerm, type Symbolic } from '../fold/symbolic.js';
import { bitsSort, vectorOf, wholeTerm } from '../fold/vectors.js';
import { Fallback } from '../residual/fallback.js';
import { prune } from '../residual/prune.js';
import type { Step } from '../residual/steps.js';
import { BOOLEAN, BOXED, type BitsOperand, type Scalar, type Sort, type Term } from '../residual/term.js';
import type { Cell } from '../specialise/context.js';
import { Listing } from './listing.js';
import { registerWrites } from './registers.js';

class ShownSequence extends Sequence {
  /** As calls, these read better than as cells, and a row of ZA may be chosen as the instruction runs. */
  override primitive(callee: Callable, operands: readonly Symbolic[]): Symbolic | undefined {
    const args = operands as Scalar[];
    const shown = (form: string, count: number, sort: Sort): Scalar =>
      valueOfTerm(this.code.effect('shown', args.slice(0, count), sort, form));
    switch (callee.primitive) {
      case 'read ZA':
        return valueOfTerm(
          this.code.read('shown', [args[0]], bitsSort(args[1] as number), `ZAvector{${args[1]}}(%)`),
        );
      case 'write ZA':
        return shown(`ZAvector{${(args[1] as BitsOperand).width}}(%) = %;`, 2, BOXED);
      case 'IsMarkedExclusive':
        return shown('IsMarkedExclusive(%, %)', 2, BOOLEAN);
      case 'MarkExclusive':
        return shown('MarkExclusive(%, %);', 2, BOXED);
      case 'ClearExclusive':
        return shown('ClearExclusive();', 0, BOXED);
      default:
        return super.primitive(callee, operands);
    }
  }

  override arbitrary(base: Scalar): Scalar {
    return base instanceof Bits && base.width > 0
      ? vectorOf(this.code.read('arbitrary', [], bitsSort(base.width)))
      : base;
  }
}

export type Specialisation =
  | { readonly lines: readonly string[] }
  /** The text needs something that the specialiser leaves to the tree-walker. */
  | { readonly obstacle: Fallback };

export function printSpecialised(core: Core, state: State, opcode: number): Specialisation {
  const workshop = Object.assign(new Workshop(core), { state });
  const sequence = new ShownSequence(workshop);
  const { code } = sequence;
  core.adopt(state);
  try {
    const { steps, written, next, found } = sequence.add(opcode, undefined);
    const assignment = (form: string, value: Scalar): Step => {
      const term = code.effect('shown', [value], BOXED, form);
      return { kind: 'let', term };
    };
    const writes = [...written].flatMap(([cell, value]) =>
      registerWrites(cell, value, found.get(cell) as BitsOperand).map(([place, part]) =>
        assignment(`${place} = %;`, part),
      ),
    );
    const branch = (target: BitsOperand): Step[] =>
      isNextAddress(target, instructionLength(state.isa, opcode)) ? [] : [assignment('_PC = %;', target)];
    const choice = wholeTerm(next);
    const [test, taken, other] =
      choice?.op === 'select' ? (choice.args as [Term, BitsOperand, BitsOperand]) : [];
    const branching: Step[] = test
      ? [{ kind: 'if', test, then: branch(taken!), otherwise: branch(other!) }]
      : branch(next);
    const all = prune([...steps, ...writes, ...branching]);
    const { library } = core.interpreter;
    const enumerationOf = (label: string): string | undefined => {
      const named = /^\w+$/.test(label) ? library.value(label) : undefined;
      return named?.kind === 'label' ? named.type.name : undefined;
    };
    // The last register to be written can be read up to the end.
    const clobbered = new Set<Cell>(
      [...written.keys()].slice(0, branching.length > 0 || writes.length > written.size ? undefined : -1),
    );
    return {
      lines: new Listing(all, clobbered, { enumerationOf, isTaken: (name) => library.has(name) }).lines(),
    };
  } catch (error) {
    if (!(error instanceof Fallback)) throw error;
    return error.ending ? { lines: [error.ending] } : { obstacle: error };
  }
}

function isNextAddress(target: BitsOperand, length: number): boolean {
  const [{ source }] = target instanceof Bits ? [{ source: target }] : target.pieces;
  if (source instanceof Bits || source.op !== 'add') return false;
  const [base, offset] = source.args as BitsOperand[];
  const read = base instanceof Bits ? undefined : (base.pieces[0].source as Term);
  return (
    read?.op === 'read' &&
    (read.detail as Cell).name === 'PC' &&
    offset instanceof Bits &&
    Number(offset.value) === length
  );
}
