import { checkedOptions } from '../host/arguments.js';
import { AslError } from '../parser/diagnostic.js';
import type { DiffOptions, DiffReport } from './types.js';

export type {
  Cause,
  DiffOptions,
  DiffReport,
  FlatCase,
  Mismatch,
  Model,
  ModelTraits,
  ProgramOptions,
} from './types.js';

/** Compares a model with the spec, as `asl diff` does. Options that cannot be used throw an AslError. */
export async function diff(options: DiffOptions = {}): Promise<DiffReport> {
  const checked = checkedOptions(options);
  // It would be the built-in model that passed.
  if (typeof Reflect.get(options, 'run') === 'function' && !checked.model && !checked.modelCommand)
    throw new AslError('input', 'these options look like a model', { advice: 'give it as { model }' });
  return (await import('./campaign.js')).runCampaign(checked);
}

/** For a test: as `diff`, but a run that does not pass throws an Error whose message is the report. */
export async function assertAgrees(options: DiffOptions = {}): Promise<DiffReport> {
  const report = await diff(options);
  if (report.passed) return report;
  const { reportText } = await import('./report/text.js');
  throw new Error(reportText(report));
}
