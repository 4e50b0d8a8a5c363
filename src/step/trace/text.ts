/** A trace for a person to read. */
import type { Moment } from '../engine/moment.js';
import type { Subject } from '../engine/subject.js';
import { statementEffects } from '../view/effects.js';
import { verdictLines, type Expectation } from '../view/expectation.js';
import { Shapes } from '../view/lanes.js';
import { blockName, fileName, highlight, MENDED, originOf } from '../view/listing.js';
import { endingLines, openingLines } from '../view/summary.js';
import { indented, wrap, type Line } from '../view/text.js';
import { statementText } from './json.js';
import { traceSteps } from './steps.js';

export interface TraceStyle {
  readonly depth: number | undefined;
  readonly columns: number;
  readonly expectation?: Expectation;
}

const VALUE_ROWS = 16;
const DEEPEST_INDENT = 10;

export function writeTrace(
  subject: Subject,
  { depth, columns, expectation }: TraceStyle,
  write: (lines: Line[]) => void,
): Moment {
  const shapes = new Shapes(subject);
  let block: { id: number; source: unknown } | undefined;
  write([...openingLines(subject, columns), []]);
  const end = traceSteps(subject, depth, (step) => {
    const { point, frame, state, resumed } = step;
    const { source } = point.site;
    const margin = '  '.repeat(Math.min(frame.depth, DEEPEST_INDENT));
    const room = columns - margin.length - 8;
    const lines: Line[] = [];
    if (block?.id !== frame.id || block.source !== source) {
      const name = blockName(subject, source, frame.callee);
      const isReturn = frame.id < (block?.id ?? 0) || resumed;
      lines.push(
        ...wrap(
          [
            [isReturn ? 'back in ' : '', 'faint'],
            [name, 'heading'],
            [` (${fileName(source)})`, 'faint'],
          ],
          room + 8,
        ),
      );
    }
    block = { id: frame.id, source };
    const { line, mended } = originOf(point);
    const text = wrap([...highlight(statementText(step))[0], ...(mended ? [MENDED] : [])], room, 6);
    const effects = statementEffects(step, {
      shapes,
      state,
      columns: room - 4,
      rows: VALUE_ROWS,
      callee: frame.callee,
    });
    lines.push(...indented(text, ' '.repeat(8), [`${String(line).padStart(6)}  `, 'faint']));
    write(indented([...lines, ...indented(effects, ['          | ', 'faint'])], margin));
  })!;
  const setting = { shapes, state: end.state, columns, rows: 4 * VALUE_ROWS };
  write([
    [],
    ...endingLines(subject, end, setting),
    ...(expectation ? verdictLines(subject, expectation, end, setting) : []),
  ]);
  return end;
}
