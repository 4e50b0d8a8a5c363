import { checkArgument, checkedOptions, either, listOf, TEXT } from '../host/arguments.js';
import type { CheckSettings, CheckResult } from './result.js';

/** Parses and type-checks pages, releases and `.asl` files, as `asl check --json` does. */
export async function check(
  paths: string | readonly string[],
  settings: CheckSettings = {},
): Promise<CheckResult> {
  checkArgument('the paths', paths, either(TEXT, listOf(TEXT)));
  const options = checkedOptions(settings);
  checkArgument('the option spec', options.spec ?? [], listOf(TEXT));
  const { checkPaths, checkResult } = await import('./paths.js');
  return checkResult(await checkPaths([paths].flat(), options));
}
