/** Writes the errata that a damaged page needs, with a proposal for each fix. None applies until it is confirmed. */
import type { Finding } from '../damage/finding.js';
import { inspect } from '../damage/inspect.js';
import { statementsOf } from '../damage/statements.js';
import { usageOf } from '../damage/usage.js';
import type { Encoding, Page } from '../model.js';
import type { Line } from '../readers/blocks.js';
import { dialectOf, pageOf } from '../sheet/page.js';
import { nameOf, sectionsOf, type Sheet } from '../sheet/sheet.js';
import { filledLines, rowText } from './apply.js';
import { fromIntact, fromScope, squeezed, type IntactLine, type Proposal } from './completion.js';
import { textOfDiagrams } from './diagram-text.js';
import { comparable } from './format.js';

function intactLines(pages: readonly Page[]): IntactLine[] {
  return pages.flatMap(({ file, encodings, operation }) =>
    [...new Set([...encodings.flatMap(({ decode }) => decode), ...operation])]
      .flatMap(({ text }) => text.split('\n'))
      .map((text) => ({ text, file })),
  );
}

const indentOf = (text: string): string => /^\s*/.exec(text)![0];

class Drafter {
  /** The same instruction in the intact spec. */
  private readonly twin: Page | undefined;
  private readonly intact: IntactLine[];
  private readonly unused: string[];
  private readonly names: string[];

  constructor(
    private readonly sheet: Sheet,
    reference: readonly Page[],
  ) {
    this.twin = reference.find(({ title }) => title === sheet.title);
    this.intact = intactLines(this.twin ? [this.twin, ...reference] : reference);
    const code = [...sectionsOf(sheet).values()].flatMap((lines) => statementsOf(lines, dialectOf(sheet)));
    const { declared, read } = usageOf(code);
    this.unused = [...declared.keys()].filter((name) => !read.has(name));
    this.names = [
      ...declared.keys(),
      ...this.intact.flatMap(({ text }) => text.match(/\b[A-Z]\w{5,}/g) ?? []),
    ];
  }

  fixFor(finding: Finding): string[] {
    const { kind, section, at, message } = finding;
    const heading = `# Line ${at.line}: ${message}.`;
    if (kind === 'joined' || kind === 'missing' || kind === 'stray')
      return [heading, '# Errata cannot mend this: copy that part of the page again.'];
    const [match, { lines, remarks }] =
      kind === 'diagram' ? this.diagram(finding) : kind === 'tail' ? this.tail(at) : this.line(finding);
    const supplied = lines.map((line) => `+ ${line}`.trimEnd());
    return [
      heading,
      ...remarks.map((remark) => `# ${remark}`),
      `in: ${section}`,
      ...match,
      ...supplied,
      'unconfirmed',
    ];
  }

  private line({ kind, section, at }: Finding): [string[], Proposal] {
    const lines = sectionsOf(this.sheet).get(section)!;
    const equal = lines.filter(({ text }) => comparable(text) === comparable(at.text));
    const occurrence = equal.findIndex(({ line }) => line === at.line) + 1;
    const match = [`- ${at.text.trimEnd()}`, ...(equal.length > 1 ? [`occurrence: ${occurrence}`] : [])];
    if (kind !== 'cut') return [match, this.indented(lines, at)];
    const names = this.unused.filter((name) =>
      lines.some(({ line, text }) => line < at.line && text.includes(name)),
    );
    const usable = names.length > 0 ? names : this.unused;
    return [
      match,
      fromIntact(at.text, this.intact) ??
        fromScope(
          at.text,
          this.names,
          usable.filter((name) => !at.text.includes(name)),
        ),
    ];
  }

  private indented(lines: readonly Line[], at: Line): Proposal {
    const above = lines.filter(({ line, text }) => line < at.line && text.trim() !== '').at(-1)?.text ?? '';
    const opens = /^\s*(if|elsif|else|for|while|case|when|otherwise)\b[^;]*$/.test(above);
    return {
      lines: [indentOf(above) + (opens ? '    ' : '') + at.text.trim()],
      remarks: [`Indented ${opens ? 'under' : 'like'} the line before. Check the lines after it too.`],
    };
  }

  private tail(last: Line): [string[], Proposal] {
    const whole = this.twin?.operation.flatMap(({ text }) => text.split('\n')) ?? [];
    const at = whole.map(squeezed).lastIndexOf(squeezed(last.text));
    const lines = at < 0 ? [] : whole.slice(at + 1);
    const remarks = [
      lines.length > 0
        ? `The lines are from ${this.twin!.file}.`
        : "Write what is lost on '+' lines, or draft again with an intact release as --spec.",
      `If nothing is lost, put 'lines: ${filledLines(this.sheet.operation)}' in place of the 'after:' and '+' lines.`,
    ];
    return [[`after: ${last.text.trim()}`], { lines, remarks }];
  }

  private diagram({ section, at }: Finding): [string[], Proposal] {
    const classes = new Map<string, Encoding[]>();
    for (const encoding of this.twin?.encodings ?? []) {
      const key = `${encoding.decode[0]?.firstLine}`;
      if (encoding.diagram) classes.set(key, [...(classes.get(key) ?? []), encoding]);
    }
    const encodings =
      classes.size === this.sheet.classes.length
        ? [...classes.values()][Number(section.split(' ')[1]) - 1]
        : [];
    const match = [`- ${rowText(at)}`, ...(encodings.length === 1 ? [`name: ${encodings[0].name}`] : [])];
    if (encodings.length === 0)
      return [
        match,
        { lines: [rowText(at)], remarks: ['Write all 32 bits, with the width of each field, as in Rn:5.'] },
      ];
    const lines = [textOfDiagrams(encodings.map(({ diagram }) => diagram!))];
    return [match, { lines, remarks: [`The bits are from ${this.twin!.file}.`] }];
  }
}

/** Empty if the page is not damaged. `reference` are intact pages to complete it from. */
export function draftFor(sheet: Sheet, reference: readonly Page[]): string[] {
  const findings = [...inspect(sheet).findings, ...pageOf(sheet).faults].sort(
    (a, b) => a.at.line - b.at.line,
  );
  if (findings.length === 0) return [];
  const drafter = new Drafter(sheet, reference);
  return ['', `page: ${nameOf(sheet)}`, ...findings.flatMap((finding) => ['', ...drafter.fixFor(finding)])];
}
