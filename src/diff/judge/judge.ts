/** Decides whether a model's answer is one that the spec allows. */
import { canonicalChoices } from '../../machine/choices.js';
import { lanesOf } from '../../cases/display.js';
import type { Outcome } from '../../machine/execution.js';
import { ONES_FILLER } from '../../runtime/filler.js';
import { changedRegisters, findRegister } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import { fieldValue, withField } from '../../spec/diagram.js';
import { specialNumber } from '../architecture/a64.js';
import {
  alternatives,
  Answers,
  MAY_CHANGE_MIDWAY,
  otherFillers,
  TELLING_FILLERS,
  withAmounts,
} from './allowed.js';
import { differenceOf, excuse, isEmpty, type Difference } from './difference.js';
import { secretsOf, withOtherKeys } from '../architecture/keys-and-tags.js';
import type { Observation } from '../models/observation.js';
import { isInside } from '../generate/addresses.js';
import { isAnswered, type Run, type Tracer } from '../tracer.js';
import type { Setup } from '../traits.js';

export interface Verdict {
  readonly agrees: boolean;
  /** It agrees only because some bits are UNKNOWN. */
  readonly excused?: boolean;
  /** Where both ended `ok`: the wrong bits, less those that are UNKNOWN. */
  readonly wrong?: Difference;
  /** An allowed choice that the spec cannot run. The model may have made it, so it is not shown to be wrong. */
  readonly gap?: Run;
}

const MOST_ALTERNATIVES = 1000;
const FFR = findRegister('ffr')!;

export class Judge {
  /** The choices that the user has made, for which no other answer will do. */
  private readonly pinned: ReadonlySet<string>;

  constructor(
    private readonly tracer: Tracer,
    private readonly setup: Setup,
  ) {
    this.pinned = new Set(canonicalChoices(setup.machine.choices ?? {}).keys());
  }

  /** `run` is with the default choices, and so is the verdict that is given if no choice fits. */
  verdict(run: Run, seen: Observation): Verdict {
    if (seen.outcome === 'error') return { agrees: false };
    const first = this.against(run, seen, new Answers());
    if (!first.agrees && seen.outcome === 'fault' && this.faultsIfLoadIsKept(run)) return { agrees: true };
    if (first.agrees || run.execution.choices.length === 0) return first;
    // A load that is suppressed shows in FFR, which so spares trying it at every element under every other answer.
    const fitsFfr = (state: State): boolean =>
      !seen.after || !this.unmasked(state, seen.after).registers.has(FFR);
    const pinned = fitsFfr(run.after) ? new Set([...this.pinned, MAY_CHANGE_MIDWAY]) : this.pinned;
    const pending = [new Answers()];
    const byElement: State[] = [];
    let gap: Run | undefined;
    for (const answers of pending) {
      const other = this.tracer.run(run, { choices: answers });
      if (answers.given.has(MAY_CHANGE_MIDWAY) && isAnswered(other) && !fitsFfr(other.after)) continue;
      if (pending.length < MOST_ALTERNATIVES)
        pending.push(...alternatives(answers, withAmounts(other.execution.choices, run, seen), pinned));
      if (!isAnswered(other)) {
        gap ??= other;
        continue;
      }
      // This choice leads out of the model's memory, where a fault is all that it can give.
      const { window } = this.setup;
      if (
        seen.outcome === 'fault' &&
        window &&
        other.execution.accesses.some((each) => !isInside(each, window))
      )
        return { agrees: true };
      const verdict = answers === pending[0] ? first : this.against(other, seen, answers);
      if (verdict.agrees) return verdict;
      const isPerElement = [...answers.asked.values()].some((count) => count > 1);
      if (isPerElement && verdict.wrong && inVectorsOnly(verdict.wrong)) byElement.push(other.after);
    }
    return seen.after && isPatchwork(seen.after, byElement) ? { agrees: true } : { ...first, gap };
  }

  /** Whether an UNKNOWN value reaches the result. */
  showsUnknown(run: Run): boolean {
    if (!run.metUnknown || run.execution.outcome !== 'ok') return false;
    return !isEmpty(differenceOf(run.after, this.tracer.run(run, { filler: ONES_FILLER }).after));
  }

  /**
   * Release 2025-09 drops the acquire of a load to the zero register, and its alignment fault with it.
   * The releases before keep both, so either is accepted.
   */
  private faultsIfLoadIsKept({
    opcode,
    before,
    execution: { instruction, outcome, accesses },
  }: Run): boolean {
    const field = instruction?.encoding.diagram?.fields.find(({ name }) => name === 'Rt');
    const isDiscarded = before.isa === 'a64' && field && fieldValue(field, opcode) === specialNumber();
    if (outcome !== 'ok' || !isDiscarded || accesses.length === 0) return false;
    return this.tracer.run({ opcode: withField(opcode, field, 0), before }).execution.outcome === 'fault';
  }

  private unmasked(expected: State, actual: State): Difference {
    const wrong = differenceOf(expected, actual);
    const masks = [...wrong.registers.keys()].map(
      (each) => [each, this.setup.masks.bits.get(each.name) ?? 0n] as const,
    );
    excuse(wrong, { registers: new Map(masks), bytes: new Map() });
    return wrong;
  }

  private sameOutcome({ execution }: Run, outcome: Outcome): boolean {
    return (
      execution.outcome === outcome ||
      (this.setup.linuxProcess && execution.outcome === 'trap' && outcome === 'undefined')
    );
  }

  private against(run: Run, seen: Observation, answers: Answers): Verdict {
    if (run.execution.outcome === 'unpredictable') return { agrees: true };
    const sameOutcome = this.sameOutcome(run, seen.outcome);
    const wrong = sameOutcome && seen.after ? this.unmasked(run.after, seen.after) : undefined;
    if (sameOutcome && (!wrong || isEmpty(wrong))) return { agrees: true };
    const { instruction } = run.execution;
    const isSigned = this.setup.secretKeys && instruction !== undefined && secretsOf(instruction.page).keys;
    if (!run.metUnknown && !isSigned) return { agrees: false, wrong };
    let tried = 0;
    let matters = false;
    for (const filler of otherFillers()) {
      if (tried++ === TELLING_FILLERS && !matters) break;
      const other = this.tracer.run(isSigned ? withOtherKeys(run, filler) : run, {
        filler,
        choices: answers.with(answers.given),
      });
      if (!isAnswered(other)) continue;
      if (other.execution.outcome !== run.execution.outcome) {
        if (this.sameOutcome(other, seen.outcome)) return { agrees: true, excused: true };
        continue;
      }
      // An access at an UNKNOWN address may load, or overwrite, anything, or fault.
      if (addressesOf(other) !== addressesOf(run) && (wrong || seen.outcome === 'fault'))
        return { agrees: true, excused: true };
      if (!wrong) continue;
      const unknown = differenceOf(run.after, other.after);
      matters ||= !isEmpty(unknown);
      excuse(wrong, unknown);
      if (isEmpty(wrong)) return { agrees: true, excused: true };
    }
    return { agrees: false, wrong };
  }
}

function addressesOf({ execution }: Run): string {
  return execution.accesses.map(({ address }) => address).join();
}

function inVectorsOnly({ registers, bytes }: Difference): boolean {
  return bytes.size === 0 && [...registers.keys()].every(({ bank }) => bank === 'vector');
}

/** A choice that is made for each element may be made differently for each. */
function isPatchwork(seen: State, allowed: readonly State[]): boolean {
  if (allowed.length === 0) return false;
  return changedRegisters(seen, allowed[0]).every((register) => {
    const [actual, ...options] = [seen, ...allowed].map((state) =>
      lanesOf(register.get(state), seen.currentVL, 8),
    );
    return actual.every((byte, i) => options.some((bytes) => bytes[i] === byte));
  });
}
