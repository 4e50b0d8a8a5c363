/** Draws what an instruction reads, computes and writes, and an arrow between a lane and its place in memory. */
import type { Picture } from '../../step/trace/page-data.js';
import { button, element, fill, reveal } from '../elements.js';
import { memoryRows, type AccessCell } from './memory.js';
import { Plan } from './plan.js';
import { registerRows } from './registers.js';

const SVG = 'http://www.w3.org/2000/svg';
const NARROW_PIXELS = 520;

export class PictureView {
  private readonly arrows = document.createElementNS(SVG, 'svg');
  private accesses: AccessCell[] = [];
  private plan: Plan;
  private step = 0;

  constructor(
    private readonly panel: HTMLElement,
    private readonly picture: Picture,
  ) {
    panel.hidden = picture.tracks.length + picture.transfers.length === 0;
    this.arrows.id = 'links';
    this.plan = this.draw(undefined);
  }

  show(step: number): void {
    this.step = step;
    for (const paint of this.plan.painters) paint(step);
    const current = this.panel.querySelector('.cell.now');
    if (current) reveal(this.panel, current, 4);
    const moving = this.accesses.filter(
      ({ transfer }) => transfer.step === step && transfer.lanes.length > 0,
    );
    fill(
      this.arrows,
      moving.map((each) => this.arrow(each)),
    );
  }

  private draw(compact: boolean | undefined): Plan {
    const { panel, picture } = this;
    const plan = new Plan(picture, compact, innerWidth < NARROW_PIXELS);
    this.accesses = [];
    const sections = Object.entries({
      Read: registerRows(plan, 'read'),
      'Loaded from memory': memoryRows(plan, 'read', this.accesses),
      Computed: registerRows(plan, 'variable'),
      Written: registerRows(plan, 'written'),
      'Stored to memory': memoryRows(plan, 'write', this.accesses),
    }).filter(([, rows]) => rows.length > 0);
    const toggle = button(plan.compact ? 'Show values' : 'Hide values', () => {
      this.plan = this.draw(!plan.compact);
      this.show(this.step);
    });
    fill(
      panel,
      sections.map(([title, rows], i) => [
        element('h2', '', title, i === 0 && plan.canCompact ? toggle : []),
        element('div', '', rows),
      ]),
      picture.notice ? element('p', 'faint', picture.notice) : [],
      this.arrows,
    );
    const labels = [...panel.querySelectorAll('.label')].map(({ textContent }) => textContent.length);
    panel.classList.toggle('compact', plan.compact);
    panel.style.setProperty('--bytes', String(plan.rowBytes));
    panel.style.setProperty('--label', `${Math.max(5, ...labels) * 6.7 + 10}px`);
    return plan;
  }

  private arrow({ transfer, cell }: AccessCell): SVGPathElement {
    const origin = this.arrows.getBoundingClientRect();
    const ends = [this.plan.laneCells.get(String(transfer.lanes[0]))!, cell];
    const [upper, lower] = ends.map((each) => each.getBoundingClientRect()).sort((a, b) => a.top - b.top);
    // Near the edge of a cell, so as not to strike out the digits that it passes.
    const [x1, x2] = [upper, lower].map(({ left, width }) => left + Math.min(width / 2, 4) - origin.left);
    const [y1, y2] = [upper.bottom - origin.top, lower.top - origin.top];
    const middle = (y1 + y2) / 2;
    const path = document.createElementNS(SVG, 'path');
    path.setAttribute('d', `M${x1} ${y1} C${x1} ${middle} ${x2} ${middle} ${x2} ${y2} m-4 -6 l4 6 l4 -6`);
    return path;
  }
}
