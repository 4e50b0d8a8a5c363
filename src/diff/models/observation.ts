/** A model's reply, checked and turned into a state. */
import { formatOpcode, OUTCOMES, type Outcome } from '../../machine/execution.js';
import { checked, isObject, overlay, shown, stateToJson } from '../../cases/state-json.js';
import { AslError } from '../../parser/diagnostic.js';
import type { State } from '../../runtime/state.js';
import type { Trial } from '../tracer.js';
import type { FlatCase } from '../types.js';
import type { Breakdown, Reply } from './link.js';

export interface Observation {
  readonly outcome: Outcome;
  /** With `ok`. States are compared, and not results, so that the spelling of a result does not matter. */
  readonly after?: State;
  readonly message?: string;
  /** With `error`, if the model did not say so itself. */
  readonly breakdown?: Breakdown;
}

export function flatCase(id: FlatCase['id'], { opcode, before }: Trial): FlatCase {
  return { id, opcode: formatOpcode(opcode, before.isa), state: stateToJson(before) as FlatCase['state'] };
}

function nonsense(message: string): Observation {
  return { outcome: 'error', breakdown: 'nonsense', message };
}

export function observe(before: State, reply: Reply): Observation {
  if ('breakdown' in reply) return { outcome: 'error', ...reply };
  const { answer } = reply;
  if (!isObject(answer)) return nonsense(`a result must be an object, but is ${shown(answer)}`);
  const outcome = OUTCOMES.find((each) => each === answer.outcome);
  if (!outcome)
    return nonsense(`outcome must be one of ${OUTCOMES.join(', ')}, but is ${shown(answer.outcome)}`);
  if (outcome !== 'ok')
    return { outcome, message: typeof answer.message === 'string' ? answer.message : undefined };
  if (!isObject(answer.changed))
    return nonsense(`with ok, changed must be an object, but is ${shown(answer.changed)}`);
  try {
    const after = checked(overlay(before.clone(), answer.changed));
    const keepsLengths = after.vl === before.vl && after.svl === before.svl;
    return keepsLengths ? { outcome, after } : nonsense('no instruction changes vl or svl');
  } catch (error) {
    if (!(error instanceof AslError)) throw error;
    return nonsense(`in changed, ${error.summary()}`);
  }
}
