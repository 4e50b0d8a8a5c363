/** The rows of an answer of `why`. */
import type { Inputs } from '../engine/why.js';
import { accessLines } from './effects.js';
import { atMost, indented, type Line } from './text.js';
import { registerLines, variableLines, type Setting } from './values.js';

const INPUT_ROWS = 40;

export function labelled(label: string, lines: Line[]): Line[] {
  return indented(lines, ' '.repeat(7), [label.padEnd(7), 'faint']);
}

export function inputLines({ values, loads }: Inputs, setting: Setting): Line[] {
  const read = [...values].flatMap(([what, value]) =>
    'bank' in what
      ? registerLines(what, value as bigint, setting)
      : variableLines(what.name, value, what.type, {
          ...setting,
          rows: what.type.kind === 'record' ? 1 : setting.rows,
        }),
  );
  return labelled('read', atMost([...read, ...accessLines(loads, setting)], INPUT_ROWS));
}
