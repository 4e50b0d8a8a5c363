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
  const isUndefined = (on: Machine, opcode: number): boolean =>
    on.execute(blankState(isa), opcode).outcome === 'undefined';
  const isNeeded = ([feature, tried]: [string, Set<number>]): boolean => {
    if (!machine.hasFeature(feature)) return false;
    const withoutFeatures = [...(machine.options.withoutFeatures ?? []), feature];
    const lesser = new Machine(machine.spec, { ...machine.options, withoutFeatures });
    return [...tried].some((opcode) => isUndefined(lesser, opcode) && !isUndefined(machine, opcode));
  };
  return [...suspects].filter(isNeeded).map(([feature]) => feature);
}
