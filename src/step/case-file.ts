/** One case of a JSON Lines file, such as a reproducer from `asl diff`. */
import { readText } from '../host/files.js';
import type { Line } from '../host/lines.js';
import { CaseReader, parseJson, type Case } from '../cases/cases.js';
import { entriesOf } from '../cases/entries.js';
import { isObject } from '../cases/state-json.js';
import { AslError } from '../parser/diagnostic.js';
import type { Origin } from '../runtime/state.js';

/** A file may also be one case spread over several lines. */
function linesOrWhole(text: string): Line[] {
  try {
    if (isObject(parseJson(text))) return [{ number: 1, text }];
  } catch {
    // It is several entries, or a broken one.
  }
  return entriesOf(text);
}

/** The first case, or the first with this id. A bad line matters only if it may be the one wanted. */
export function readCase(path: string, id?: string, limit?: number, origin?: Origin): Case {
  const reader = new CaseReader(origin);
  const ids: string[] = [];
  let holdsCases = false;
  let unreadable: AslError | undefined;
  for (const { number, text } of linesOrWhole(readText(path, limit))) {
    const entry = typeof text === 'string' ? reader.read(text) : { id: undefined, error: text };
    if (!entry) continue;
    holdsCases = true;
    const isWanted = id === undefined || String(entry.id) === id;
    if ('error' in entry) {
      const error = new AslError(
        entry.error.kind,
        `${path}:${number}: ${entry.error.message}`,
        entry.error.details,
      );
      // A line that could not be read may have been the definition that this one lacks.
      if (isWanted) throw unreadable && error.message.includes('has been defined') ? unreadable : error;
      if (entry.id === undefined) unreadable ??= error;
    } else if (isWanted) return entry;
    if (entry.id !== undefined && ids.length < 4) ids.push(String(entry.id));
  }
  if (!holdsCases) throw new AslError('input', `${path} holds no case`);
  const advice =
    unreadable?.message ?? (ids.length > 0 ? `its first ids are ${ids.join(', ')}` : 'its cases have no ids');
  throw new AslError('input', `${path} has no case with the id '${id}'`, { advice });
}
