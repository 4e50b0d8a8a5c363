/** What a run executed, and which features it could not have done without. */
import { Machine } from '../machine/machine.js';
import type { Isa } from '../runtime/isa.js';
import { blankState } from '../runtime/state.js';
import type { Instruction } from '../spec/model.js';

export interface Statistics {
  /** How often each encoding ran, the commonest first. */
  readonly encodings: Readonly<Record<string, number>>;
  /** Without any one of these, an instruction that ran would be UNDEFINED. */
  readonly features: readonly string[];
}

/** Pass it in the bounds of a run. */
export class Tally {
  readonly counts = new Map<string, number>();
  readonly opcodes = new Set<number>();

  statistics(machine: Machine): Statistics {
    const encodings = [...this.counts].sort(([a, many], [b, more]) => more - many || a.localeCompare(b));
    const sets: Isa[] = machine.spec.isa === 'a64' ? ['a64'] : ['a32', 't32'];
    const features = sets.flatMap((isa) => neededFeatures(machine, isa, this));
    return { encodings: Object.fromEntries(encodings), features: [...new Set(features)].sort() };
  }
}

function featuresTested({ encoding }: Instruction): string[] {
  return encoding.decode.flatMap(({ text }) => text.match(/\bFEAT_\w+/g) ?? []);
}

/** Asks the text: each opcode whose decode names a feature is tried again on a processor that lacks it. */
function neededFeatures(machine: Machine, isa: Isa, { opcodes, counts }: Tally): string[] {
  const suspects = new Map<string, Set<number>>();
  for (const opcode of opcodes) {
    // An opcode that ran in A32 may also be one of T32.
    const ran = machine.spec
      .for(isa)
      .table.candidates(opcode)
      .filter(({ encoding }) => counts.has(encoding.name));
    for (const feature of ran.flatMap(featuresTested))
      suspects.set(feature, (suspects.get(feature) ?? new Set<number>()).add(opcode));
  }
  const lesser = new Map<string, Machine>();
  const isUndefinedWithout = (features: string[], opcode: number): boolean => {
    const withoutFeatures = [...(machine.options.withoutFeatures ?? []), ...features];
    const on =
      lesser.get(features.join()) ?? new Machine(machine.spec, { ...machine.options, withoutFeatures });
    lesser.set(features.join(), on);
    return on.execute(blankState(isa === 'a64' ? on.origin : isa), opcode).outcome === 'undefined';
  };
  // SME has much of SVE too, so an instruction that does not need SME is tried without it.
  const needs = (feature: string, opcode: number): boolean => {
    const isShared = [...suspects].some(([name, tried]) => /^FEAT_S(ME|SVE)/.test(name) && tried.has(opcode));
    const base = isShared && !isUndefinedWithout(['FEAT_SME'], opcode) ? ['FEAT_SME'] : [];
    return isUndefinedWithout([...base, feature], opcode) && !isUndefinedWithout(base, opcode);
  };
  return [...suspects]
    .filter(
      ([feature, tried]) =>
        machine.hasFeature(feature) && [...tried].some((opcode) => needs(feature, opcode)),
    )
    .map(([feature]) => feature)
    .sort();
}
