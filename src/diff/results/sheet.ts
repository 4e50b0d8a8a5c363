/** A tally in the making. */
import type { Site } from '../../parser/source.js';
import type { Instruction } from '../../spec/model.js';
import { aspectsOf, type Failure } from '../causes/aspects.js';
import { emptyTally, type Tally } from './tally.js';
import type { Run } from '../tracer.js';

export const MODEL_LACKS = 'the model answers unsupported';
/** Past so many, a failure is kept only if its symptom is new. */
const MOST_FAILURES = 250;

export class Sheet {
  readonly tally: Tally;
  readonly reached = new Set<Site>();
  readonly failures: Failure[] = [];
  /** The file that holds a failure's case under its id. */
  readonly files = new Map<Failure, string>();
  instruction: Instruction | undefined;
  private readonly symptoms = new Set<string>();
  private restarts = 0;

  constructor(
    encoding: string,
    private readonly onHang?: () => void,
  ) {
    this.tally = emptyTally(encoding);
  }

  /** Each breakdown costs a restart, and a hang a wait too. */
  get isHopeless(): boolean {
    return this.tally.hangs >= 2 || this.restarts >= 8;
  }

  noteUnsupported(reason: string | undefined): void {
    this.tally.unsupported++;
    this.tally.reason ??= reason;
  }

  /** Keeps the first, but an error goes before what is merely not modelled. */
  noteGap({ execution }: Run): void {
    const { tally } = this;
    const outcome = execution.outcome as 'unsupported' | 'error';
    this.noteUnsupported('the spec cannot run it');
    if (!tally.specGap || (outcome === 'error' && tally.specGap.outcome !== 'error'))
      tally.specGap = { encoding: tally.encoding, outcome, message: execution.cause?.summary() ?? '' };
  }

  noteReached({ execution, reached }: Run): void {
    // The lines of an encoding that is only ever UNDEFINED, for want of a feature, are not there to be reached.
    if (execution.outcome !== 'undefined' && execution.instruction?.encoding.name === this.tally.encoding)
      this.instruction = execution.instruction;
    for (const site of reached) this.reached.add(site);
  }

  noteFailure(failure: Failure, file?: string): void {
    const { breakdown } = failure.seen;
    const [symptom] = aspectsOf(failure, true);
    this.tally.disagree++;
    if (breakdown) this.restarts++;
    if (breakdown === 'hang') {
      this.tally.hangs++;
      this.onHang?.();
    }
    if (this.failures.length >= MOST_FAILURES && this.symptoms.has(symptom)) return;
    this.symptoms.add(symptom);
    this.failures.push(failure);
    if (file !== undefined) this.files.set(failure, file);
  }
}
