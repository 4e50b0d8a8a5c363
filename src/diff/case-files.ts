/** Files of recorded cases and of saved reproducers. */
import { kindOfPath, readChunks } from '../host/files.js';
import { CaseReader, type Case } from '../cases/cases.js';
import { readEntries } from '../cases/entries.js';
import { AslError } from '../parser/diagnostic.js';
import type { Origin } from '../runtime/state.js';
import type { DiffReport } from './types.js';

export interface FiledCase extends Case {
  readonly file: string;
  readonly line: number;
}

export function errorAt({ file, line }: Pick<FiledCase, 'file' | 'line'>, error: AslError): AslError {
  return new AslError('input', `${file}:${line}: ${error.message}`, error.details);
}

/** About how many cases there are, for a progress bar. A pipe cannot be read twice, and counts as none. */
export async function countCases(files: readonly string[], longestLine: number): Promise<number> {
  let count = 0;
  for (const file of files.filter((each) => kindOfPath(each) === 'file')) {
    for await (const lines of readEntries(readChunks(file), longestLine))
      count += lines.filter(({ text }) => String(text).includes('"opcode"')).length;
  }
  return count;
}

export async function* casesIn(
  files: readonly string[],
  longestLine: number,
  origin?: Origin,
  /** For a case that has tags, if `origin` has none. */
  taggedOrigin?: () => Origin,
): AsyncGenerator<FiledCase> {
  for (const file of files) {
    const reader = new CaseReader(origin);
    for await (const lines of readEntries(readChunks(file), longestLine)) {
      for (const { number: line, text } of lines) {
        const isTagged =
          taggedOrigin &&
          typeof text === 'string' &&
          /"tags"\s*:\s*\{\s*"0x/.test(text) &&
          !text.includes('"base"');
        const entry =
          typeof text === 'string'
            ? (isTagged ? new CaseReader(taggedOrigin()) : reader).read(text)
            : { error: text };
        if (entry && 'error' in entry) throw errorAt({ file, line }, entry.error);
        if (entry) yield { ...entry, file, line };
      }
    }
  }
}

/** `expect` is the spec's result and `actual` the model's, so a line both tests a fix and shows the fault without the model. */
export function reproducerLines({ mismatches, traits }: DiffReport): string {
  const declared = Object.keys(traits).length > 0 ? { traits } : {};
  return mismatches
    .flatMap((mismatch) => [mismatch, ...(mismatch.others ?? [])])
    .map(
      (each) =>
        `${JSON.stringify({ ...each.case, expect: each.expected, actual: each.actual, ...declared })}\n`,
    )
    .join('');
}
