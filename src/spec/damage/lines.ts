/** Damage to the lines of one section: cuts, lost indentation, lost line breaks and page breaks. */
import type { Dialect } from '../../parser/source.js';
import type { Line } from '../readers/blocks.js';
import type { DamageKind, Finding } from './finding.js';
import type { Statement } from './statements.js';
import { usageOf } from './usage.js';

export type LineFinding = Omit<Finding, 'section'>;

/** The lengths between which lines were cut. A proportional font makes it a range. */
export interface Margin {
  readonly least: number;
  readonly most: number;
}

const CONTROL = new Set(['if', 'for', 'while', 'case', 'when', 'else']);
const BEGINS_STATEMENT = /^(if|for|while|case|when|constant|integer|boolean|bits|bit)$/;
const LONGEST_REAL_LINE = 200;

function found(kind: DamageKind, at: Line, message: string): LineFinding {
  return { kind, at, message };
}

/** What is left of a statement whose first line was cut: it ends properly, and is not itself damaged. */
function isRemnant(statement: Statement, previous: Statement | undefined): boolean {
  const ends = /^(;|then)$/.test(statement.tokens[statement.tokens.length - 1]);
  return previous?.cut !== undefined && statement.indent > previous.indent && ends;
}

export function cutLines(statements: readonly Statement[]): LineFinding[] {
  return statements.flatMap((statement, i) =>
    statement.cut && !isRemnant(statement, statements[i - 1])
      ? [found('cut', statement.cut, 'this line is cut short')]
      : [],
  );
}

/** Lines that reach a margin at which others were cut, and that would read well with or without an ending. */
export function suspectLines(statements: readonly Statement[], { least, most }: Margin): LineFinding[] {
  return statements.flatMap(({ lines, tokens, cut, opens }) => {
    const endsInBlock = opens
      ? /^(for|while)$/.test(tokens[0])
      : /^(if|elsif|else|when|otherwise)$/.test(tokens[0]);
    return lines
      .filter(
        ({ line }, i) => (i < lines.length - 1 || endsInBlock) && line.line !== cut?.line && !line.mended,
      )
      .filter(
        ({ line: { text } }) =>
          text.trimEnd().length >= least - 1 && text.trimEnd().length <= most && !text.includes('//'),
      )
      .map(({ line }) =>
        found('cut', line, 'this line reaches the margin at which others are cut, and may be cut too'),
      );
  });
}

export function lostIndentation(statements: readonly Statement[], lines: readonly Line[]): LineFinding[] {
  return statements.flatMap((statement, i) => {
    const next: Statement | undefined = statements[i + 1];
    const { line } = statement.lines[statement.lines.length - 1];
    if (statement.cut) return [];
    if (!statement.opens) {
      const isDeeper = next && next.indent > statement.indent && !/^els(e|if)$/.test(next.tokens[0]);
      const isJoined = statement.lines.length > 1 && statements[i - 1]?.cut;
      return isDeeper && !isJoined && !statements[i - 1]?.cut
        ? [
            found(
              'indentation',
              statement.lines[0].line,
              'this line has lost its indentation, or the next has gained some',
            ),
          ]
        : [];
    }
    if (next && next.indent > statement.indent) return [];
    const hasComment = lines.some(
      (each) =>
        each.text.includes('//') &&
        each.line >= line.line &&
        each.line < (next?.lines[0].line.line ?? Infinity),
    );
    if (/^(when|otherwise)$/.test(statement.tokens[0]) && (hasComment || line.mended)) return [];
    if (!next) return [found('cut', line, 'the block that this line opens is missing')];
    return next.indent === 0 &&
      !/^(when|otherwise|else|elsif)$/.test(next.tokens[0]) &&
      (statement.indent > 0 ||
        statements.every(({ indent }) => indent === 0) ||
        next.lines[0].line.afterBreak)
      ? [found('indentation', next.lines[0].line, 'this line has lost its indentation')]
      : [found('cut', line, 'this line is cut short, or the block that it opens has lost its indentation')];
  });
}

/** Decodes pasted end to end would all run, and the last would win. */
export function secondDecode(statements: readonly Statement[]): LineFinding[] {
  const seen = new Set<string>();
  for (const statement of statements) {
    if (
      statement.indent > statements[0].indent ||
      statement.cut ||
      !/^(constant|integer|boolean|let)$/.test(statement.tokens[0])
    )
      continue;
    for (const [name, at] of usageOf([statement]).declared) {
      if (seen.has(name))
        return [
          found(
            'stray',
            at,
            `${name} is declared again: if another decode begins above, head each with the line '// Decode', and the Operation with '// Operation'`,
          ),
        ];
      seen.add(name);
    }
  }
  return [];
}

/** In ASL0, all that follows `then` on a line is conditional, so lines that were run together change meaning. */
export function joinedLines(
  statements: readonly Statement[],
  lines: readonly Line[],
  dialect: Dialect,
): LineFinding[] {
  const runsOn = (tokens: readonly string[]): boolean => {
    const control = tokens.findIndex((token, i) => CONTROL.has(token) && (i === 0 || tokens[i - 1] === ';'));
    if (control < 0) return false;
    const isArm = control === 0 && tokens[0] === 'when';
    return tokens.some((token, i) => {
      if (i <= control) return false;
      if (token === 'when' || (tokens[control] === 'for' && token === ';')) return true;
      const beginsAnother = tokens[i - 1] === ';' && token !== 'else' && token !== 'elsif';
      return (
        beginsAnother &&
        (!isArm || /^(for|while|case)$/.test(token)) &&
        (BEGINS_STATEMENT.test(token) ||
          tokens[i - 2] === 'UNDEFINED' ||
          tokens[i - 2] === ')' ||
          control > 0)
      );
    });
  };
  const swallowsCode = ({ text }: Line): boolean =>
    (lines.length === 1 || text.length > LONGEST_REAL_LINE) && /\/\/.*;/.test(text);
  const joined =
    dialect === 'asl0' ? statements.flatMap((each) => each.lines.filter(({ tokens }) => runsOn(tokens))) : [];
  return [...joined.map(({ line }) => line), ...lines.filter(swallowsCode)].map((line) =>
    found(
      'joined',
      line,
      'the line breaks are lost here, and with them what shows where blocks and comments end',
    ),
  );
}

/**
 * Converters strip the indentation from the first line of a page, or from all its lines alike.
 * So the lines after a break are believed only if they could not have stood any deeper.
 */
export function doubtfulBreaks(statements: readonly Statement[]): LineFinding[] {
  const lines = statements.flatMap((statement, i) =>
    statement.lines.map((each, j) => ({
      ...each,
      within: j > 0,
      previous: j > 0 ? statement : statements[i - 1],
    })),
  );
  const base = lines[0]?.indent ?? 0;
  return lines.flatMap(({ line, indent, within, previous }, i) => {
    if (!line.afterBreak || line.mended || !previous) return [];
    const rest = lines.slice(i + 1);
    const end = rest.findIndex((each) => each.line.afterBreak);
    const mayHaveMoved =
      base > 0 || indent === 0 || rest.slice(0, end < 0 ? undefined : end).some((each) => each.indent === 0);
    const inPlace = within
      ? previous.indent === base
      : previous.opens
        ? indent > previous.indent
        : !previous.cut && indent === previous.indent;
    return mayHaveMoved && !inPlace
      ? [found('break', line, 'a page break comes before this line, which may have lost its indentation')]
      : [];
  });
}
