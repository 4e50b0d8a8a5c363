import { readText } from '../host/files.js';
import { AslError } from '../parser/diagnostic.js';
import { blankState, type Origin, type State } from '../runtime/state.js';
import { CaseReader } from './cases.js';
import { stateOfDump } from './dumps/state.js';
import { parseJson, withoutRemarks } from './json-text.js';
import type { Noter } from './settings.js';
import { isObject, overlay } from './state-json.js';

function isJson(text: string): boolean {
  try {
    parseJson(text);
    return true;
  } catch {
    return false;
  }
}

export function readStateFile(path: string, limit?: number, origin?: Origin, note?: Noter): State {
  return readState(path, readText(path, limit), origin, note);
}

/** A state alone, a debugger's dump of registers, or lines of the case format, of which the last gives the state. */
export function readState(path: string, given: string, origin?: Origin, note?: Noter): State {
  const text = withoutRemarks(given);
  const dump = /^\s*\{/.test(text) ? undefined : stateOfDump(path, given, origin, note);
  if (dump) return dump;
  if (/^\s*[^\s{["]/.test(text)) {
    throw new AslError('input', `${path} is not JSON, and no line of it gives a register a value`, {
      advice:
        "give a JSON state, a case, or the registers as gdb, lldb, QEMU's -d cpu or a kernel oops prints them",
    });
  }
  const lines = text.split('\n');
  const entries = isJson(lines.find((line) => line.trim() !== '') ?? '') ? lines : [text];
  const reader = new CaseReader(origin);
  let state: State | undefined;
  entries.forEach((entry, i) => {
    if (entry.trim() === '') return;
    try {
      const json = parseJson(entry);
      const isLine = isObject(json) && ['state', 'base', 'define', 'opcode'].some((key) => key in json);
      state = isLine ? reader.stateOf(json) : overlay(blankState(origin), json);
      if (isLine && json.define !== undefined) reader.read(entry);
    } catch (error) {
      if (!(error instanceof AslError)) throw error;
      const offset = Number(/ at position (\d+)/.exec(error.message)?.[1] ?? 0);
      const line = i + entry.slice(0, offset).split('\n').length;
      throw new AslError(error.kind, `${path}:${line}: ${error.message}`, error.details);
    }
  });
  if (!state) throw new AslError('input', `${path} holds no state`);
  return state;
}
