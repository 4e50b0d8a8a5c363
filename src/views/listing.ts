/** The pseudocode, with the statement that has just run lit. */
import type { PageData, PageStep } from '../step/trace/page-data.js';
import { element, fill, reveal, styled } from './elements.js';

const LINES_AROUND = 400;

export class Listing {
  private key: string | undefined;
  private readonly lines = new Map<string, HTMLElement>();
  private position = 0;
  /** The sources that are on show. */
  shown: number[] = [];

  constructor(
    private readonly panel: HTMLElement,
    private readonly trace: PageData,
    private readonly go: (step: number) => void,
  ) {
    fill(panel);
  }

  show(position: number): void {
    const { steps, sources, outcome } = this.trace;
    const { source, rows = [0, -1] } = steps[position];
    const nearest = source !== undefined ? steps[position] : steps[position === 0 ? 1 : position - 1];
    const hasStopped = position === steps.length - 1 && outcome !== undefined;
    this.position = position;
    if (sources.length > 0) this.list(nearest?.source ?? 0, nearest?.rows?.[0] ?? 0);
    for (const node of this.panel.querySelectorAll('.current')) node.classList.remove('current', 'stopped');
    for (let row = rows[0]; row <= rows[1]; row++)
      this.lines.get(`${source}:${row}`)?.classList.add('current', ...(hasStopped ? ['stopped'] : []));
    const focus = this.lines.get(`${nearest?.source}:${nearest?.rows?.[0]}`);
    if (focus) reveal(this.panel, focus, 48);
  }

  /** The decode and the Operation are listed together, and any other text by itself, a stretch at a time. */
  private list(current: number, row: number): void {
    const { sources } = this.trace;
    const isOwn = sources[current].title !== '';
    const first = isOwn ? 0 : Math.max(0, (Math.floor(row / LINES_AROUND) - 0.5) * LINES_AROUND);
    const key = isOwn ? 'own' : `${current}:${first}`;
    if (this.key === key) return;
    this.key = key;
    this.lines.clear();
    this.shown = [...sources.keys()].filter((source) =>
      isOwn ? sources[source].title !== '' : source === current,
    );
    const blocks = this.shown.map((source) => {
      const { title, file, lines } = sources[source];
      const rows = [...lines.keys()].slice(first, isOwn ? undefined : first + 2 * LINES_AROUND);
      const nodes = rows.map((each) => this.line(source, each));
      return [element('h2', '', title ? `${title} \u00b7 ${file}` : file), element('div', '', nodes)];
    });
    fill(this.panel, blocks);
  }

  private line(source: number, row: number): HTMLElement {
    const { sources, steps } = this.trace;
    const { line, mended, pieces } = sources[source].lines[row];
    const text = element(
      'span',
      'text',
      styled(pieces),
      mended ? element('span', 'mended', 'mended by errata') : [],
    );
    text.style.setProperty('--indent', `${Math.min(24, text.textContent.search(/\S|$/))}ch`);
    const node = element('div', 'line', element('span', 'number', String(line)), text);
    this.lines.set(`${source}:${row}`, node);
    const runs = (step: PageStep): boolean =>
      step.source === source && step.rows![0] <= row && row <= step.rows![1];
    if (!steps.some(runs)) return node;
    node.classList.add('runs');
    node.addEventListener('click', () => {
      const later = steps.findIndex((step, i) => i > this.position && runs(step));
      if (getSelection()?.isCollapsed) this.go(later >= 0 ? later : steps.findIndex(runs));
    });
    return node;
  }
}
