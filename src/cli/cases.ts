import { checkNumbers } from '../diff/plan.js';
import { Session } from '../diff/session.js';
import { vectorsOf } from '../diff/vectors.js';
import type { CaseFlags } from './diff-flags.js';
import { optionsOf } from './diff.js';
import { EXIT, note, write } from './output.js';
import { openSpec } from './session.js';

export async function cases(globs: string[], flags: CaseFlags): Promise<void> {
  const options = optionsOf(globs, flags);
  checkNumbers(options);
  const session = new Session(await openSpec(flags), undefined, options);
  let count = 0;
  for (const vector of vectorsOf(session)) {
    await write(`${JSON.stringify(vector)}\n`);
    count++;
  }
  session.notes.forEach(note);
  if (count > 0) return;
  note('no case could be made');
  process.exitCode = EXIT.finding;
}
