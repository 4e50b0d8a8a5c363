import { decodeText } from '../host/text.js';
import { AslError } from '../parser/diagnostic.js';
import { draftFor } from '../spec/errata/draft.js';
import { ERRATA_HEADER } from '../spec/errata/format.js';
import { givenFiles, loadSpec } from '../spec/load.js';
import { readSheets } from '../spec/readers/sheets.js';
import type { SpecFlags } from './options.js';
import { EXIT, note, print } from './output.js';
import { loadOptionsOf, specPaths } from './session.js';

const PREAMBLE = [
  ERRATA_HEADER,
  '',
  "# A draft. Check each fix against Arm's page, correct it, and delete its line 'unconfirmed'.",
];

/** Prints a draft for the damaged pages among `paths`, completed from the pages of `--spec`. */
export async function draftErrata(paths: string[], flags: SpecFlags): Promise<void> {
  const options = loadOptionsOf(flags);
  const sheets = paths
    .flatMap((path) => givenFiles(path, options.limits))
    .filter(({ name }) => !name.endsWith('.xml'))
    .flatMap(({ name, bytes }) => readSheets(name, decodeText(bytes)));
  if (sheets.length === 0) {
    throw new AslError('input', `${paths.join(', ')} holds no page that errata could mend`, {
      advice: 'errata are for pages in text, Markdown or HTML',
    });
  }
  const { pages } = await loadSpec(specPaths(flags), { ...options, keepDamaged: true });
  const intact = pages.filter(({ damaged, aliasOf }) => !damaged && !aliasOf);
  const draft = sheets.flatMap((sheet) => draftFor(sheet, intact));
  if (draft.length === 0) return note('no damage is found, so there is nothing to draft');
  print([...PREAMBLE, ...draft].join('\n'));
  note('this is a draft: save it, confirm each fix, and give the file with --errata');
  process.exitCode = EXIT.finding;
}
