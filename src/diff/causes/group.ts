/** From the findings of each encoding to causes. It needs only a report, so the reports of shards can be merged. */
import type { Cause, Mismatch } from '../types.js';
import { flagOf, isCommonplace } from './aspects.js';
import { areKin } from './kinship.js';
import { isAboutOperands } from './suspects.js';

const MOST_NAMED = 3;

export const findingsOf = (mismatches: readonly Mismatch[]): Mismatch[] =>
  mismatches.flatMap(({ others = [], ...first }) => [first, ...others]);

/** A mistake about a register's number spoils whatever the instruction does with it, so the symptom is left out. */
function keyOf({ symptom, conditions }: Mismatch): string {
  const operands = conditions.filter(isAboutOperands);
  return (operands.length > 0 ? operands : [symptom, ...conditions]).join();
}

function families(findings: readonly Mismatch[]): Mismatch[][] {
  let groups: Mismatch[][] = [];
  for (const finding of findings) {
    const kin = groups.filter((group) => group.some(({ terms }) => areKin(terms, finding.terms)));
    groups = [...groups.filter((group) => !kin.includes(group)), [...kin.flat(), finding]];
  }
  return groups;
}

function common(lists: readonly (readonly string[])[]): string[] {
  return lists[0].filter((item) => lists.every((list) => list.includes(item)));
}

function causeOf(group: readonly Mismatch[]): Cause {
  const encodings = [...new Set(group.map(({ encoding }) => encoding))];
  const size = (each: Mismatch): number =>
    (each.kind === 'value' ? 0 : 1e6) + JSON.stringify(each.case.state).length;
  const reproducer = group.reduce((best, each) => (size(each) < size(best) ? each : best));
  const symptoms = [...new Set([reproducer, ...group].map(({ symptom }) => symptom))];
  const needs = common(group.map(({ conditions, fields }) => [...conditions, ...fields]));
  const flag =
    symptoms.length === 1 && group.some(({ differs }) => differs.length === 1) && flagOf(symptoms[0]);
  const names = encodings.length === 1 ? encodings : [...new Set(group.map(({ mnemonic }) => mnemonic))];
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  const what = `${symptoms[0]}${symptoms.length > 1 ? ' and the like' : ''}`;
  return {
    summary: `${names.slice(0, MOST_NAMED).join(', ')}${more}: ${[what, ...needs].join(', ')}`,
    conditions: [...needs, ...(flag ? [`only ${flag} differs`] : [])],
    encodings,
    failures: group.reduce((sum, { failures }) => sum + failures, 0),
    known: reproducer.known === true,
    reproducer,
  };
}

/** New ones come first, and then those with the most encodings. */
export function causesOf(mismatches: readonly Mismatch[]): Cause[] {
  const byKey = new Map<string, Mismatch[]>();
  for (const finding of findingsOf(mismatches)) {
    const key = `${finding.known === true} ${keyOf(finding)}`;
    byKey.set(key, [...(byKey.get(key) ?? []), finding]);
  }
  return [...byKey.values()]
    .flatMap((group) =>
      group[0].conditions.length === 0 && isCommonplace(group[0].symptom) ? families(group) : [group],
    )
    .map(causeOf)
    .sort(
      (a, b) =>
        +a.known - +b.known || b.encodings.length - a.encodings.length || (a.summary < b.summary ? -1 : 1),
    );
}
