/** Sorts the failures of one encoding into findings, by experiment on the model. */
import { fieldValue, fieldWidth, withField } from '../../spec/diagram.js';
import { architectureOf } from '../architecture/architecture.js';
import { conformed, operandFields } from '../generate/opcodes.js';
import type { Run, Tracer, Trial } from '../tracer.js';
import type { Setup } from '../traits.js';
import { aspectsOf, broadened, WRONG_FLAGS, type Failure } from './aspects.js';
import { Shrinker } from './shrink.js';
import { isAboutOperands, suspectsOf, type Suspect } from './suspects.js';

export interface Lab {
  readonly tracer: Tracer;
  readonly setup: Setup;
  /** The reproducer must be of the very instruction that failed. */
  readonly keepsOpcode?: boolean;
  /** What the model makes of a case; undefined if it may not be sent, or is not compared. Absent with no model. */
  readonly test?: (id: Failure['id'], run: Run) => Promise<Failure | 'agrees' | undefined>;
}

export interface Finding {
  readonly original: Failure;
  readonly least: Failure;
  readonly symptom: string;
  /** Taking any one of these away makes the model agree. */
  readonly conditions: readonly string[];
  /** Values of the opcode's other fields without which it agrees, and that all its failures have. */
  fields: readonly { readonly name: string; readonly value: number }[];
  readonly failures: Failure[];
}

/** Past these, a failure is put with the likeliest finding, untested. One with a new symptom is always looked into. */
const MOST = { findings: 8, testsOfSuspect: 3, breakdowns: 16 };
const WIDEST_VARIED_FIELD = 3;
/** If more flags of NZCV than this go wrong, it is likelier that one fault spoils them all. */
const MOST_SEPARATE_FLAGS = 2;

export class Inquiry {
  private readonly findings: Finding[] = [];
  private readonly tests = new Map<string, number>();
  private investigations = 0;
  private breakdowns = 0;

  constructor(
    private readonly lab: Lab,
    private readonly byFlag = false,
  ) {}

  /** The plainest go first, as they show the most general fault. */
  async sort(failures: readonly Failure[]): Promise<Finding[]> {
    const weighed = failures.map((failure) => ({
      failure,
      weight: 100 * this.aspects(failure).length + this.suspects(failure).length,
    }));
    for (const { failure } of weighed.sort((a, b) => a.weight - b.weight)) await this.place(failure);
    const findings: Finding[] = [];
    for (const finding of this.findings) findings.push(...(await this.splitByFlag(finding)));
    return findings;
  }

  /** A wrong carry and a wrong overflow are two faults, though nothing but the flag tells them apart. */
  private async splitByFlag(finding: Finding): Promise<Finding[]> {
    const { symptom, conditions, failures } = finding;
    if (symptom !== WRONG_FLAGS || conditions.some(isAboutOperands)) return [finding];
    const isOfFlags = (aspect: string): boolean => broadened(aspect) === WRONG_FLAGS;
    const flags = new Set(failures.flatMap((each) => aspectsOf(each, true).filter(isOfFlags)));
    if (flags.size > MOST_SEPARATE_FLAGS) return [finding];
    const parts = await new Inquiry(this.lab, true).sort(failures);
    // What lies behind these failures has its own finding already.
    const own = parts.filter(
      (part) => isOfFlags(part.symptom) && part.conditions.join() === conditions.join(),
    );
    return own.length > 0 ? own : [finding];
  }

  private aspects(failure: Failure): string[] {
    return aspectsOf(failure, this.byFlag);
  }

  /** If a failure outlives the cure of the finding that fits it, a second fault lies behind the first. */
  private async place(first: Failure): Promise<void> {
    const mayTest = !first.seen.breakdown;
    const credited = new Set<Finding>();
    for (let failure: Failure | undefined = first; failure;) {
      const finding = await this.findingFor(failure);
      if (credited.has(finding)) return;
      credited.add(finding);
      const { opcode, execution } = failure.run;
      const fields = execution.instruction?.encoding.diagram?.fields ?? [];
      finding.failures.push(failure);
      finding.fields = finding.fields.filter(({ name, value }) =>
        fields.some((field) => field.name === name && fieldValue(field, opcode) === value),
      );
      const cause: Suspect | undefined = mayTest
        ? this.suspects(failure).find(({ condition }) => finding.conditions.includes(condition))
        : undefined;
      const cured: Trial | undefined = cause?.cures().findLast(Boolean);
      const result: Failure | 'agrees' | undefined = cured && (await this.test(failure, cured));
      failure = result === 'agrees' ? undefined : result;
    }
  }

  private async findingFor(failure: Failure): Promise<Finding> {
    const [symptom] = this.aspects(failure);
    const alike = this.findings.filter((finding) => finding.symptom === symptom);
    const present = this.suspects(failure).map(({ condition }) => condition);
    const fitting = (conditions: readonly string[]): Finding | undefined =>
      alike
        .filter((finding) => finding.conditions.every((each) => conditions.includes(each)))
        .sort((a, b) => b.conditions.length - a.conditions.length)[0];
    const likeliest = fitting(present) ?? (this.investigations >= MOST.findings ? alike[0] : undefined);
    const keys = present.map((condition) => `${symptom} ${condition}`);
    const isFamiliar = keys.every((key) => (this.tests.get(key) ?? 0) >= MOST.testsOfSuspect);
    if (likeliest && (isFamiliar || failure.seen.breakdown || this.investigations >= MOST.findings))
      return likeliest;
    for (const key of keys) this.tests.set(key, (this.tests.get(key) ?? 0) + 1);
    const { plain, needs } = await this.strip(failure);
    const same = (conditions: readonly string[]): Finding | undefined =>
      alike.find((finding) => finding.conditions.join() === conditions.join());
    if (same(needs)) return same(needs)!;
    const finding = await this.investigate(failure, plain, needs);
    return same(finding.conditions) ?? (this.findings.push(finding), finding);
  }

  private suspects({ run }: Failure): Suspect[] {
    return suspectsOf(this.lab.tracer, this.lab.setup, run);
  }

  /** Only a variation that the spec ends in the same way, on the same encoding, says anything of the failure. */
  private async test({ id, run }: Failure, trial: Trial | Run): Promise<Failure | 'agrees' | undefined> {
    if (!this.lab.test || this.breakdowns >= MOST.breakdowns) return undefined;
    if (this.lab.keepsOpcode && trial.opcode !== run.opcode) return undefined;
    const other = 'execution' in trial ? trial : this.lab.tracer.run(trial);
    const { outcome, instruction } = other.execution;
    if (outcome !== run.execution.outcome || instruction !== run.execution.instruction) return undefined;
    const result = await this.lab.test(id, other);
    const breakdown = typeof result === 'object' && result.seen.breakdown;
    if (breakdown) this.breakdowns += breakdown === 'hang' ? MOST.breakdowns : 1;
    return result;
  }

  /** A failure with the same symptom that does without the suspect; else whether the suspect is shown to be needed. */
  private async without(failure: Failure, cures: readonly (Trial | undefined)[]): Promise<Failure | boolean> {
    const [symptom] = this.aspects(failure);
    let isNeeded = false;
    for (const cure of cures) {
      const result = cure && (await this.test(failure, cure));
      const aspects = typeof result === 'object' ? this.aspects(result) : [];
      // Behind another symptom, it is still there.
      if (aspects.includes(symptom)) return aspects[0] === symptom && (result as Failure);
      // An answer with no values in it cannot show whether a wrong value is cured.
      if (typeof result === 'object' && failure.verdict.wrong && !result.verdict.wrong) return false;
      isNeeded ||= result !== undefined;
    }
    return isNeeded;
  }

  /** Takes away, one at a time, all that the failure can do without. */
  private async strip(
    failure: Failure,
    only?: readonly string[],
  ): Promise<{ plain: Failure; needs: string[] }> {
    const tried = new Map<string, boolean>();
    let plain = failure;
    let suspects = this.suspects(plain);
    while (failure.seen.breakdown !== 'hang') {
      const suspect = suspects.find(
        ({ condition }) => !tried.has(condition) && (only?.includes(condition) ?? true),
      );
      if (!suspect) break;
      const result = await this.without(plain, suspect.cures());
      tried.set(suspect.condition, result === true);
      if (typeof result === 'object') suspects = this.suspects((plain = result));
    }
    return { plain, needs: suspects.flatMap(({ condition }) => (tried.get(condition) ? condition : [])) };
  }

  private async investigate(original: Failure, plain: Failure, needs: readonly string[]): Promise<Finding> {
    this.investigations++;
    const [symptom] = this.aspects(original);
    if (original.seen.breakdown || !this.lab.test)
      return { original, least: original, symptom, conditions: needs, fields: [], failures: [] };
    const shrunk = await this.shrink(plain, needs);
    // A condition on the data may have been needed only by the values that the case happened to have.
    const doubtful = needs.filter((each) => !isAboutOperands(each));
    const again = await this.strip(shrunk, doubtful);
    const conditions = needs.filter((each) => isAboutOperands(each) || again.needs.includes(each));
    const least = again.plain === shrunk ? shrunk : await this.shrink(again.plain, conditions);
    return { original, least, symptom, conditions, fields: await this.neededFields(least), failures: [] };
  }

  private async shrink(found: Failure, needs: readonly string[]): Promise<Failure> {
    const aspects = this.aspects(found);
    const present = this.suspects(found).map(({ condition }) => condition);
    let least = found;
    const failsAlike = async (run: Run): Promise<boolean> => {
      const result = await this.test(found, run);
      if (typeof result !== 'object') return false;
      const now = this.aspects(result);
      if (now[0] !== aspects[0] || now.some((each) => !aspects.includes(each))) return false;
      const kept = this.suspects(result).map(({ condition }) => condition);
      // Registers that come to coincide may bring in another fault.
      if (kept.some((each) => isAboutOperands(each) && !present.includes(each))) return false;
      if (needs.some((each) => isAboutOperands(each) && !kept.includes(each))) return false;
      least = result;
      return true;
    };
    await new Shrinker(this.lab.tracer, this.lab.setup, found.run, failsAlike).shrink();
    return least;
  }

  private async neededFields(failure: Failure): Promise<Finding['fields']> {
    const { opcode, before, execution } = failure.run;
    const diagram = execution.instruction?.encoding.diagram;
    const needed = [];
    for (const field of diagram ? operandFields(diagram) : []) {
      if (architectureOf(before).bankOf(field) || fieldWidth(field) > WIDEST_VARIED_FIELD) continue;
      const others = Array.from({ length: 2 ** fieldWidth(field) }, (_, value) =>
        conformed(diagram!, withField(opcode, field, value)),
      );
      const cures = [...new Set(others)].flatMap((other) =>
        other === opcode ? [] : { opcode: other, before },
      );
      if ((await this.without(failure, cures)) === true)
        needed.push({ name: field.name, value: fieldValue(field, opcode) });
    }
    return needed;
  }
}
