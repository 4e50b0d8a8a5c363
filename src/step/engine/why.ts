/** The last write to a place before some moment, and what the statement that made it had read. */
import type { Callable, Global, Variable } from '../../typing/tree.js';
import type { MemoryAccess } from '../../runtime/processor.js';
import { findRegister, type Register } from '../../runtime/registers.js';
import type { Value } from '../../runtime/value.js';
import { abridged } from './aggregates.js';
import { ownerOf, stackOf, type Activation, type Effect, type Executed } from './moment.js';
import { writes, type Place } from './places.js';
import type { Timeline } from './timeline.js';

export interface LastWrite {
  readonly effect: Effect;
  readonly statement: Executed;
  readonly callee: Callable | undefined;
  readonly frameId: number;
  /** The user's `set`, if that was the cause. */
  readonly edit: string | undefined;
}

export interface Inputs {
  readonly values: Map<Variable | Global | Register, Value>;
  readonly loads: MemoryAccess[];
}

const LOADS_KEPT = 1024;

export function lastWrite(
  timeline: Timeline,
  place: Place,
  until: number,
  within?: Pick<Activation, 'id'>,
): LastWrite | undefined {
  let found: LastWrite | undefined;
  timeline.replay({
    focus: until,
    moment: ({ index }) => index >= until,
    effect(effect, frame, edit) {
      if (!writes(effect, frame, place) || (place.kind === 'local' && frame.id !== within?.id)) return;
      const { current, callee, id } =
        effect.kind === 'variable' || edit !== undefined ? frame : ownerOf(frame, effect);
      if (current) found = { effect, statement: current, callee, frameId: id, edit };
    },
  });
  return found;
}

/** The variables that the statement itself read, and the registers and memory that it read through any call. */
export function inputsOf(
  timeline: Timeline,
  { statement, frameId }: Pick<LastWrite, 'statement' | 'frameId'>,
): Inputs {
  const inputs: Inputs = { values: new Map(), loads: [] };
  let inside = false;
  timeline.replay({
    moment({ index }, frame) {
      if (inside && frame.id <= frameId) return true;
      inside ||= index === statement.index;
      return false;
    },
    read(what, value, frame) {
      if (inside && ('bank' in what || frame.id === frameId) && !inputs.values.has(what))
        inputs.values.set(what, 'bank' in what ? value : abridged(value));
    },
    leave: (frame) => void (frame.id === frameId && (inside = false)),
    effect(effect) {
      if (
        inside &&
        effect.kind === 'memory' &&
        effect.access.kind === 'read' &&
        inputs.loads.length < LOADS_KEPT
      )
        inputs.loads.push(effect.access);
    },
  });
  return inputs;
}

/** The registers and memory that a whole instruction had read by the end of that statement, the machine's controls aside. */
export function instructionInputs(timeline: Timeline, { statement, frameId }: LastWrite): Inputs {
  const inputs: Inputs = { values: new Map(), loads: [] };
  const { isa } = timeline.subject.start;
  timeline.replay({
    moment: ({ index }, frame) => index > statement.index && frame.id <= frameId,
    read(what, value) {
      if ('bank' in what && what.name !== 'pc' && findRegister(what.name, isa) && !inputs.values.has(what))
        inputs.values.set(what, value);
    },
    effect(effect, frame) {
      if (
        effect.kind === 'memory' &&
        effect.access.kind === 'read' &&
        isDataAccess(frame) &&
        inputs.loads.length < LOADS_KEPT
      )
        inputs.loads.push(effect.access);
    },
  });
  return inputs;
}

/** On `system`, fetching the instruction and walking the tables are loads too. */
function isDataAccess(frame: Activation): boolean {
  return !stackOf(frame).some(({ callee }) => /^Fetch(Instruction|Descriptor)$/.test(callee?.name ?? ''));
}
