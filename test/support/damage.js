/** Does to an intact page what PDFs and converters do, and judges what the reader makes of the result. */
import { isDeepStrictEqual } from 'node:util';
import { createParser } from '../../src/host/node-parser.js';
import { AslError } from '../../src/parser/diagnostic.js';
import { readSheet } from '../../src/spec/readers/read-page.js';
import { readSheets } from '../../src/spec/readers/sheets.js';

const FURNITURE = [
  '',
  'Page 412',
  'Copyright © 2010-2023 Arm Limited. All rights reserved.',
  'A64 Instruction Set',
  '\f',
];
const INDENTATION_LOSS = {
  none: (lines) => lines,
  first: ([first, ...rest]) => [first.trimStart(), ...rest],
  all: (lines) => lines.map((line) => line.trimStart()),
  common(lines) {
    const least = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
    return lines.map((line) => line.slice(least));
  },
};

/** `change` gets the lines of each fenced block of ASL in turn. */
function withCode(markdown, change) {
  return markdown.replace(/^(```\w*)\n([^]*?)\n```$/gm, (whole, fence, code) =>
    code.startsWith('|') ? whole : `${fence}\n${change(code.split('\n')).join('\n')}\n\`\`\``,
  );
}

/** A page of Markdown as `pdftotext` would give it. */
export function unfenced(markdown) {
  return markdown
    .replace(/^```\w*\n/gm, '')
    .replace(/^#+ /gm, '')
    .replaceAll('`', '');
}

export function* marginCuts(markdown, margins) {
  for (const margin of margins) {
    const text = withCode(markdown, (lines) => lines.map((line) => line.slice(0, margin)));
    if (text !== markdown) yield { how: `cut at ${margin}`, text };
  }
}

export function* pageBreaks(markdown) {
  let total = 0;
  withCode(markdown, (lines) => ((total += lines.length), lines));
  for (let position = 1; position < total; position++) {
    for (const [loss, lose] of Object.entries(INDENTATION_LOSS)) {
      let seen = 0;
      const text = withCode(markdown, (lines) => {
        const at = position - seen;
        seen += lines.length;
        if (at < 1 || at >= lines.length || lines[at].trim() === '') return lines;
        const between = FURNITURE[position % FURNITURE.length];
        return [...lines.slice(0, at), '```', '', between, '', '```', ...lose(lines.slice(at))];
      });
      if (text !== markdown) yield { how: `broken at ${position}, losing ${loss}`, text };
    }
  }
}

/** Each cell of each diagram in turn is taken out, and so is one digit of it. */
export function* droppedCells(page) {
  const rows = page.matchAll(/^\|(?=.*\b(?:31|Rn|Rd|[01]{3})\b)[\w |-]*$|<tbody>[^]*?<\/tbody>/gm);
  for (const { 0: row, index } of rows) {
    const cells = row.startsWith('|')
      ? /(?<=[| ])[\w-]+ *(\|(?!$))?|(?<=[01])[01]/g
      : /<td[^>]*>[^<]*<\/td>/g;
    for (const cell of row.matchAll(cells)) {
      const start = index + cell.index;
      yield {
        how: `without '${cell[0]}' at ${start}`,
        text: page.slice(0, start) + page.slice(start + cell[0].length),
      };
    }
  }
}

const parser = createParser();

/** The parsed trees of some sources, without their positions. */
export function treesOf(sources) {
  const plain = (key, value) => (key === 'start' || key === 'end' ? undefined : value);
  return JSON.stringify(
    sources.flatMap((source) => parser.statements(source)),
    plain,
  );
}

function read(text) {
  const readings = readSheets('page', text).map((sheet) => readSheet(sheet, []));
  return {
    pages: readings.flatMap(({ pages }) => pages),
    found: readings.some(({ damage }) => damage.length > 0),
    noted: readings.some(({ notes }) => notes.length > 0),
  };
}

function meaning({ encodings, operation }) {
  const code = (sources) =>
    sources
      .map(({ text }) => text.replace(/ *\/\/.*/g, ''))
      .join('\n')
      .replace(/\n\s*\n/g, '\n')
      .replace(operation[0]?.dialect === 'asl1' ? /^ +/gm : /^$/, '')
      .trim();
  return encodings.map(({ diagram, decode }) => ({ diagram, code: code([...decode, ...operation]) }));
}

/**
 * Sorts damaged copies of a page into `same` (read to the same diagrams and code), `reported` and `misread`.
 * A diagram may be given up with a report, but the diagrams and code that remain must then be right.
 */
export function judge(intact, copies) {
  const expected = read(intact).pages.flatMap(meaning);
  const verdicts = { same: 0, reported: 0, misread: [] };
  for (const copy of copies) {
    const { pages, found, noted } = read(copy.text);
    const got = pages.flatMap(meaning);
    const reported = found || (noted && expected.every(({ diagram }) => diagram));
    const isRight = ({ diagram, code }, i) =>
      code === expected[i]?.code &&
      (isDeepStrictEqual(diagram, expected[i].diagram) || (!diagram && reported));
    if (pages.every(({ damaged }) => damaged) || (got.length === expected.length && got.every(isRight)))
      verdicts[reported || pages.length === 0 ? 'reported' : 'same']++;
    else if (failsToParse(pages)) verdicts.reported++;
    else verdicts.misread.push(copy);
  }
  return verdicts;
}

function failsToParse(pages) {
  try {
    for (const { encodings, operation } of pages)
      treesOf([...encodings.flatMap(({ decode }) => decode), ...operation]);
    return false;
  } catch (error) {
    if (error instanceof AslError) return true;
    throw error;
  }
}

/** A page of a release, laid out as Markdown with only its code. */
export function asMarkdown({ title, encodings, operation }) {
  const fenced = (sources) => `\`\`\`\n${sources.map(({ text }) => text.trim()).join('\n')}\n\`\`\``;
  return `# ${title}\n\n## Decode\n\n${fenced(encodings[0].decode)}\n\n## Operation\n\n${fenced(operation)}\n`;
}
