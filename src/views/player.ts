/** Shows one step of a trace in the panels of assets/trace/player.html, and moves between steps. */
import type { PageData } from '../step/trace/page-data.js';
import { byId, fill, styled } from './elements.js';
import { Listing } from './listing.js';
import { PictureView } from './picture/picture.js';
import { showVariables } from './variables.js';

const PLAY_INTERVAL = 220;
const BUTTON_KEYS = { first: 'Home', previous: 'ArrowLeft', next: 'ArrowRight', last: 'End', play: ' ' };

interface Loaded {
  readonly trace: PageData;
  readonly listing: Listing;
  readonly picture: PictureView;
  /** The steps at which memory is accessed, or a register or a lane is written. */
  readonly events: number[];
}

export class Player {
  position = 0;
  private loaded: Loaded | undefined;
  private timer: number | undefined;
  private readonly slider = byId<HTMLInputElement>('slider');
  private readonly keys = new Map<string, (far: boolean) => void>([
    [
      'ArrowLeft',
      (far) => this.go(far ? (this.events.findLast((step) => step < this.position) ?? 0) : this.position - 1),
    ],
    [
      'ArrowRight',
      (far) =>
        this.go(far ? (this.events.find((step) => step > this.position) ?? Infinity) : this.position + 1),
    ],
    ['Home', () => this.go(0)],
    ['End', () => this.go(Infinity)],
    [' ', () => this.play(this.timer === undefined)],
  ]);

  constructor() {
    this.slider.addEventListener('input', () => this.go(Number(this.slider.value)));
    byId('picture').addEventListener('click', ({ target }) => {
      const step = (target as HTMLElement).closest<HTMLElement>('[data-step]')?.dataset.step;
      if (step) this.go(Number(step));
    });
    for (const [id, key] of Object.entries(BUTTON_KEYS))
      byId(id).addEventListener('click', ({ shiftKey }) => this.keys.get(key)!(shiftKey));
    document.addEventListener('keydown', (event) => this.onKey(event));
    addEventListener('resize', () => this.loaded?.picture.show(this.position));
  }

  /** The indexes of the sources whose text is on show. */
  get shownSources(): number[] {
    return this.loaded?.listing.shown ?? [];
  }

  get isAtEnd(): boolean {
    return this.position === this.lastStep;
  }

  private get lastStep(): number {
    return (this.loaded?.trace.steps.length ?? 1) - 1;
  }

  private get events(): number[] {
    return this.loaded?.events ?? [];
  }

  load(trace: PageData, position: number): void {
    const { transfers, tracks } = trace.picture;
    this.loaded = {
      trace,
      listing: new Listing(byId('code'), trace, (step) => this.go(step)),
      picture: new PictureView(byId('picture'), trace.picture),
      events: [...transfers, ...tracks.flatMap(({ versions }) => versions.slice(1))]
        .map(({ step }) => step)
        .sort((a, b) => a - b),
    };
    this.slider.max = String(this.lastStep);
    Object.assign(byId('notice'), { hidden: !trace.notice, textContent: `Note: ${trace.notice}.` });
    this.play(false);
    this.go(position);
  }

  go(step: number): void {
    if (!this.loaded) return;
    const { trace, listing, picture } = this.loaded;
    const position = (this.position = Math.max(0, Math.min(this.lastStep, step)));
    this.slider.value = String(position);
    byId('position').textContent = `${position} / ${this.lastStep}`;
    this.showEffects(trace);
    listing.show(position);
    showVariables(byId('variables'), trace.steps, position);
    picture.show(position);
    if (this.isAtEnd) this.play(false);
  }

  private showEffects({ steps, sources, outcome }: PageData): void {
    const { source, rows, effects, in: block } = steps[this.position];
    const title = rows && `What line ${sources[source!].lines[rows[0]].line} of ${block} did`;
    byId('did-title').textContent =
      this.isAtEnd && outcome !== undefined ? 'The end' : (title ?? 'The start');
    const lines = effects.length > 0 ? effects : [[['It changed nothing.', 'faint'] as const]];
    fill(
      byId('effects'),
      lines.map((line) => [styled(line), '\n']),
    );
  }

  private play(on: boolean): void {
    if (on && this.isAtEnd) this.go(0);
    window.clearInterval(this.timer);
    this.timer = on ? window.setInterval(() => this.go(this.position + 1), PLAY_INTERVAL) : undefined;
    byId('play').textContent = on ? 'Pause' : 'Play';
  }

  /** A control keeps the keys that it has a use for. */
  private onKey(event: KeyboardEvent): void {
    const controls =
      event.key === ' '
        ? 'button, summary, input:not(#slider), select, textarea'
        : 'input:not(#slider), select, textarea';
    const action = this.keys.get(event.key);
    if (
      !action ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      (event.target as Element).closest(controls)
    )
      return;
    event.preventDefault();
    action(event.shiftKey);
  }
}
