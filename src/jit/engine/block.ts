/** Joins hot instructions into a block, and compiles it. A block has one entry, and an exit at each branch. */
import { Bits } from '../../runtime/bits.js';
import type { Instruction } from '../../spec/model.js';
import { emit, type Environment } from '../emit.js';
import { wholeTerm } from '../fold/vectors.js';
import { narrow } from '../narrow/narrow.js';
import type { Builder } from '../residual/builder.js';
import { Fallback } from '../residual/fallback.js';
import { prune } from '../residual/prune.js';
import { eachStep, someStep, type Step } from '../residual/steps.js';
import { BOXED, type BitsOperand, type Scalar, type Term } from '../residual/term.js';
import type { Assumption } from './assumptions.js';
import { FAILURE_WORD, type StoredCell } from './cells.js';
import { Sequence, type Specialised, type Workshop } from './sequence.js';

/** Where the instructions come from. */
export interface Route {
  /** Undefined where the block must end before this address. */
  opcodeAt(pc: bigint | undefined, mode: number): number | undefined;
  /** How often the tree-walker has run the instruction at this address. */
  heatAt(pc: bigint, mode: number): number;
}

export interface Member {
  /** Absent in a block of one opcode that serves at any address. */
  readonly pc: bigint | undefined;
  readonly opcode: number;
  readonly instruction: Instruction;
  readonly assigned: Specialised['assigned'];
}

/**
 * `run` returns 2n + 1 once n instructions have run, with PC at the next. It returns 2n where the tree-walker
 * must run instruction n, which has changed no register.
 */
export interface Block {
  readonly run: () => number;
  readonly members: readonly Member[];
  readonly assumed: readonly Assumption[];
  readonly cells: readonly StoredCell[];
  /** Of its source, in characters. */
  readonly size: number;
}

const MOST_INSTRUCTIONS = 48;
/** V8 optimises only functions of a moderate size. */
const MOST_TERMS = 500;

/** Undefined if the first instruction cannot be compiled. */
export function compileBlock(
  workshop: Workshop,
  environment: Environment,
  first: bigint | undefined,
  route: Route,
): Block | undefined {
  const sequence = new Sequence(workshop);
  const { code } = sequence;
  const members: Member[] = [];
  const leaveFor = (target: BitsOperand): Step[] => [
    write(code, workshop.cells.pc, target),
    { kind: 'exit', exit: 2 * members.length + 1 },
  ];
  let next: BitsOperand | undefined = first === undefined ? undefined : new Bits(64, first);
  while (
    members.length < MOST_INSTRUCTIONS &&
    code.size < MOST_TERMS &&
    (members.length === 0 || next instanceof Bits)
  ) {
    const pc = (next as Bits | undefined)?.value as bigint | undefined;
    const mode = sequence.mode();
    const isRepeat = members.some((member) => member.pc === pc || member.pc === undefined);
    const opcode = mode === undefined || isRepeat ? undefined : route.opcodeAt(pc, mode);
    if (opcode === undefined) break;
    code.fallback = 2 * members.length;
    const added = tryAdding(sequence, opcode, pc);
    if (!added) break;
    members.push({ pc, opcode, instruction: added.instruction, assigned: added.assigned });
    const undoes = !canRunAgain(added.steps);
    if (someStep(added.steps, mayThrow))
      code.push(write(code, { offset: FAILURE_WORD, boxed: false }, new Bits(32, code.fallback)));
    if (undoes) code.effect('beginUndoable', [], BOXED);
    for (const step of added.steps) code.push(step);
    if (undoes) code.effect('endUndoable', [], BOXED);
    for (const [cell, value] of added.written) code.push(write(code, cell, value));
    next = followBranch(code, added.next, leaveFor, (target) => route.heatAt(target, sequence.mode() ?? -1));
  }
  if (members.length === 0) return undefined;
  const steps = prune(narrow(prune(withoutDeadWrites([...code.at.steps, ...leaveFor(next!)]))));
  const { run, size } = emit([{ steps, argumentCount: 0 }], environment);
  return {
    run: run as Block['run'],
    size,
    members,
    assumed: [...sequence.assumed],
    cells: [...sequence.used],
  };
}

function write(code: Builder, home: object, value: Scalar): Step {
  const steps: Step[] = [];
  code.read('write', [value], BOXED, home, { steps, scope: code.at.scope }).pinned = true;
  return steps[0];
}

function tryAdding(sequence: Sequence, opcode: number, pc: bigint | undefined): Specialised | undefined {
  try {
    return sequence.add(opcode, pc);
  } catch (error) {
    if (error instanceof Fallback) return undefined;
    throw error;
  }
}

function mayThrow(step: Step): boolean {
  if (step.kind !== 'let') return false;
  const { op, sort } = step.term;
  return op === 'call' || (sort.kind === 'integer' && !sort.range);
}

/**
 * The tree-walker starts an instruction afresh. Stores that were made already do no harm, as it makes the same
 * ones, unless they have changed what the instruction loaded before them. Then they must be undone.
 */
function canRunAgain(steps: readonly Step[]): boolean {
  let [loaded, overwritten, safe] = [false, false, true];
  const visit = (step: Step): void => {
    const op = step.kind === 'let' ? step.term.op : undefined;
    if (overwritten && (step.kind === 'exit' || op === 'load' || op === 'store' || mayThrow(step)))
      safe = false;
    loaded ||= op === 'load';
    overwritten ||= loaded && op === 'store';
    if (step.kind === 'loop') eachStep(step.body, visit);
  };
  eachStep(steps, visit);
  return safe;
}

/** At a conditional branch the block goes on along the hotter way, and leaves by the other. */
function followBranch(
  code: Builder,
  next: BitsOperand,
  leaveFor: (target: BitsOperand) => Step[],
  heat: (pc: bigint) => number,
): BitsOperand {
  const choice = wholeTerm(next);
  const [test, taken, other] = choice?.op === 'select' ? choice.args : [];
  if (!(taken instanceof Bits && other instanceof Bits)) return next;
  const follows = heat(taken.value as bigint) > heat(other.value as bigint);
  code.push({
    kind: 'if',
    test: test as Term,
    then: follows ? [] : leaveFor(taken),
    otherwise: follows ? leaveFor(other) : [],
  });
  return follows ? taken : other;
}

/** A write is dead if another follows with no way out of the block between them, as is common for the flags. */
function withoutDeadWrites(steps: readonly Step[]): Step[] {
  const overwritten = new Set<unknown>();
  const canLeave = (step: Step): boolean =>
    step.kind === 'exit' || mayThrow(step) || (step.kind === 'let' && step.term.pinned);
  const isLive = (step: Step): boolean => {
    if (step.kind === 'let' && step.term.op === 'write') {
      const { detail } = step.term;
      return !overwritten.has(detail) && !!overwritten.add(detail);
    }
    if (someStep([step], canLeave)) overwritten.clear();
    return true;
  };
  return steps.toReversed().filter(isLive).reverse();
}
