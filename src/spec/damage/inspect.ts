/** Finds all the damage to a page's code at once. */
import { createParser } from '../../host/node-parser.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Line } from '../readers/blocks.js';
import { decodeOf, dialectOf, sourcesOf } from '../sheet/page.js';
import { sectionsOf, type Sheet } from '../sheet/sheet.js';
import type { Finding } from './finding.js';
import {
  cutLines,
  doubtfulBreaks,
  joinedLines,
  lostIndentation,
  secondDecode,
  suspectLines,
  type Margin,
} from './lines.js';
import { statementsOf } from './statements.js';
import { lostArguments, lostTail } from './tail.js';

export interface Inspection {
  readonly findings: Finding[];
  /** Signs of damage too weak to refuse the page for. */
  readonly doubts: Finding[];
  readonly margin?: Margin;
}

/** How much further than a cut line an intact one can reach, in a proportional font. */
const MARGIN_PLAY = 12;
const END_MARK = /^\s*\/\/\s*end\.?\s*$/i;

function parses(sheet: Sheet): boolean {
  const [parser, dialect] = [createParser(), dialectOf(sheet)];
  try {
    for (const lines of sectionsOf(sheet).values())
      for (const source of sourcesOf(sheet.file, lines, dialect)) parser.statements(source);
    return true;
  } catch (error) {
    if (error instanceof AslError) return false;
    throw error;
  }
}

/** Each section is one unmended block that its markup closes. A converter can close what a PDF had cut, so this proves less than tags do. */
function isClosedAndUnbroken(sheet: Sheet): boolean {
  const isClosed = sheet.closures.every((closure) => closure === 'tag' || closure === 'fence');
  return (
    isClosed && ![...sectionsOf(sheet).values()].flat().some(({ afterBreak, mended }) => afterBreak || mended)
  );
}

function cutShort(at: Line): Finding {
  const message = 'the file ends inside this block of code, which is never closed, so the rest of it is lost';
  return { kind: 'tail', section: 'Operation', at, message };
}

function marginOf(lines: readonly Line[], cuts: readonly Line[]): Margin | undefined {
  const lengths = (some: readonly Line[]): number[] =>
    some.map(({ text }) => text.trimEnd().length).sort((a, b) => a - b);
  const longest = lengths(lines).at(-1) ?? 0;
  const atMargin = lengths(cuts).filter((length) => length + MARGIN_PLAY >= longest);
  return atMargin.length > 0 ? { least: atMargin[0], most: atMargin[atMargin.length - 1] } : undefined;
}

function missingParts(sheet: Sheet): Finding[] {
  const { classes, operation, strays, aliasOf } = sheet;
  const findings = strays.map((at): Finding => {
    return {
      kind: 'stray',
      section: 'Operation',
      at,
      message: 'this code belongs to no decode, and the Operation stands elsewhere',
    };
  });
  const hasDecode = classes.some(({ decode }) => decode.length > 0);
  classes.forEach(({ drawing }, i) => {
    if (drawing && hasDecode && decodeOf(sheet, i).length === 0)
      findings.push({
        kind: 'missing',
        section: `Decode ${i + 1}`,
        at: drawing.row,
        message: 'the decode under this diagram is missing',
      });
  });
  const last: Line | undefined =
    sheet.sharedDecode.at(-1) ?? classes.at(-1)?.decode.at(-1) ?? classes.at(-1)?.drawing?.row;
  if (operation.length === 0 && !aliasOf && last)
    findings.push({
      kind: 'missing',
      section: 'Operation',
      at: last,
      message: 'no Operation follows this line',
    });
  return findings;
}

/** `knownMargin` is where the page was cut before it was mended. */
export function inspect(sheet: Sheet, knownMargin?: Margin): Inspection {
  const dialect = dialectOf(sheet);
  const sections = [...sectionsOf(sheet)].map(([section, lines]) => {
    const statements = statementsOf(lines, dialect);
    return { section, lines, statements, cuts: cutLines(statements) };
  });
  const cuts = sections.flatMap((each) => each.cuts.map(({ at }) => at));
  const margin =
    knownMargin ??
    marginOf(
      sections.flatMap(({ lines }) => lines),
      cuts,
    );
  const findings = sections.flatMap(({ section, lines, statements, cuts }) => {
    const joined = joinedLines(statements, lines, dialect);
    const layout =
      dialect === 'asl0'
        ? [...doubtfulBreaks(statements), ...lostIndentation(statements, lines), ...secondDecode(statements)]
        : [];
    const all =
      joined.length > 0 ? joined : [...cuts, ...layout, ...(margin ? suspectLines(statements, margin) : [])];
    const reported = new Set<string>();
    const isNew = (key: string): boolean => !reported.has(key) && Boolean(reported.add(key));
    return all
      .filter(({ at, kind }) => isNew(`${at.line} ${at.text} ${kind === 'cut'}`))
      .map((each) => ({ ...each, section }));
  });
  // Arm's older pages put several statements on one line, but a section that lost its line breaks has only the one.
  const isOfLayout = ({ kind, section }: Finding): boolean =>
    kind === 'cut' ||
    kind === 'indentation' ||
    (kind === 'joined' && sectionsOf(sheet).get(section)!.length > 2);
  const isTagged = sheet.closures.every((closure) => closure === 'tag');
  // Layout is only evidence of damage. Where the markup is whole and the parser finds no fault, the text is as it was written.
  const isWhole = isTagged && findings.every(isOfLayout) && (findings.length === 0 || parses(sheet));
  if (isWhole) findings.length = cuts.length = 0;
  const code = sections.map(({ statements }) => statements);
  if (findings.length === 0 && !isWhole) {
    for (const lost of lostArguments(code.flat())) {
      findings.push({
        ...lost,
        section: sections.find(({ lines }) => lines.some(({ line }) => line === lost.at.line))!.section,
      });
      cuts.push(lost.at);
    }
  }
  const doubts: Finding[] = [];
  const last = sheet.operation.at(-1);
  if (
    last &&
    !sheet.knownWhole &&
    !END_MARK.test(last.text) &&
    !findings.some(({ kind }) => kind === 'joined')
  ) {
    const lost = (mayBeSpare: number): Finding[] =>
      lostTail(code.slice(0, -1).flat(), code[code.length - 1], last, cuts, mayBeSpare).map((each) => ({
        ...each,
        section: 'Operation',
      }));
    const isFenced = findings.length === 0 && isClosedAndUnbroken(sheet);
    const sure = sheet.closures.includes('cut')
      ? [cutShort(last)]
      : lost(isWhole ? Infinity : isFenced ? 1 : 0);
    findings.push(...sure);
    if (sure.length === 0 && isFenced && !isWhole) doubts.push(...lost(0));
  }
  return { findings: [...findings, ...missingParts(sheet)], doubts, margin };
}
