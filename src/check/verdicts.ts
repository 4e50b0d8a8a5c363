/** A release takes seconds to check even once it is parsed. So one that has no faults is not checked again until something changes. */
import { Cache } from '../host/cache.js';
import { digest } from '../host/digest.js';
import { partDefinitions, projectDefinitions } from '../machine/layers.js';
import type { Machine } from '../machine/machine.js';
import { AslError } from '../parser/diagnostic.js';
import { check, type CheckOptions, type CheckReport, type Subject } from './check.js';

const FEWEST_PAGES = 500;

type Saved = Omit<CheckReport, 'faults' | 'departures'> & {
  readonly departures: Pick<AslError, 'kind' | 'message' | 'details'>[];
};

/** All that the verdict depends on, apart from this program. */
function keyOf({ spec, platform, options, limits }: Machine, subject: Subject, parseOnly = false): string {
  const { machine, arch, cpu, withoutFeatures, choices, checkStackAlignment } = options;
  const parts = [
    [parseOnly, spec.isa, machine, arch, cpu, withoutFeatures, choices, checkStackAlignment, limits],
    [platform.parts.map(partDefinitions), ['helpers', 'stdlib'].map(projectDefinitions)],
    [spec.pages, spec.shared, spec.registers],
    [subject.pages.map(({ file }) => file), subject.shared.map(({ source }) => source.file)],
  ];
  return digest(...parts.map((part) => JSON.stringify(part)));
}

export function checkOrRecall(machine: Machine, subject: Subject, options: CheckOptions): CheckReport {
  const hasOwnText = subject.files.length > 0 || !!machine.options.include?.length;
  if (subject.pages.length < FEWEST_PAGES || subject.damage.length > 0 || hasOwnText)
    return check(machine, subject, options);
  const cache = new Cache('verdicts', SOURCE_FINGERPRINT);
  const key = keyOf(machine, subject, options.parseOnly);
  const saved = cache.get(key) as Saved | undefined;
  if (saved) {
    const departures = saved.departures.map(
      ({ kind, message, details }) => new AslError(kind, message, details),
    );
    return { ...saved, faults: [], departures };
  }
  const report = check(machine, subject, options);
  const { faults, departures, ...rest } = report;
  if (faults.length === 0)
    cache.set(key, {
      ...rest,
      departures: departures.map(({ kind, message, details }) => ({ kind, message, details })),
    });
  return report;
}
