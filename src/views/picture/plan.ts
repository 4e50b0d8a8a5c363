/** What is settled about a picture before it is drawn: its colours, its scale, and which mask lies under which register. */
import type { Picture, Track, Transfer } from '../../step/trace/page-data.js';
import { element, type Child } from '../elements.js';

const HUES = [250, 55, 155, 330, 200, 20, 115, 290];
const BYTES_WITH_TEXT = 32;
const ROWS_WITH_TEXT = 18;

/** A track's lanes once `step` has run, and those that the step changed. */
export function lanesAt({ versions }: Track, step: number): { lanes: string[]; fresh: Set<number> } {
  const lanes: string[] = [];
  const fresh = new Set<number>();
  for (const version of versions.filter((each) => each.step <= step)) {
    for (const [lane, text] of version.lanes) {
      lanes[lane] = text;
      if (version.step === step && version !== versions[0]) fresh.add(lane);
    }
  }
  return { lanes, fresh };
}

export const laneCount = (track: Track): number => lanesAt(track, Infinity).lanes.length;

const bankOf = (name: string): string => name.replace(/\[.*/, '');

export function row(className: string, label: string, content: Child): HTMLElement {
  return element('div', `row ${className}`, element('span', 'label', label), content);
}

export class Plan {
  /** Each brings some cells up to date with a step. */
  readonly painters: ((step: number) => void)[] = [];
  /** By `track,lane`. */
  readonly laneCells = new Map<string, HTMLElement>();
  readonly byLane: Map<string, Transfer>;
  readonly masks = new Map<Track, { mask: Track; first: number }>();
  readonly canCompact: boolean;
  readonly compact: boolean;
  readonly rowBytes: number;
  /** The vectors that go to memory or come from it. */
  moved: Track[];
  private readonly colours: string[];

  /** Unless `compact` says, values are hidden where there are too many. `narrow` halves the rows. */
  constructor(
    readonly picture: Picture,
    compact: boolean | undefined,
    narrow: boolean,
  ) {
    const { tracks, transfers } = picture;
    const vectors = tracks.filter(({ kind }) => kind === 'vector');
    const registers = vectors.filter(({ role }) => role !== 'variable');
    const moved = new Set(transfers.flatMap(({ lanes }) => lanes.map(([track]) => tracks[track])));
    this.byLane = new Map(
      transfers.flatMap((each) => each.lanes.map((lane) => [String(lane), each] as const)),
    );
    this.moved = vectors.filter((track) => moved.has(track));
    this.placeMasks(vectors);
    // Where nothing moves, the rows of ZA share a colour.
    const names =
      this.moved.length > 0 ? this.moved.map(({ name }) => name) : registers.map(({ name }) => bankOf(name));
    this.colours = [...new Set(names)];
    const vectorBytes = Math.max(16, ...registers.map((track) => laneCount(track) * this.laneBytes(track)));
    const rows = (vectors.length * vectorBytes) / BYTES_WITH_TEXT;
    this.canCompact = vectorBytes > BYTES_WITH_TEXT;
    this.compact = compact ?? (this.canCompact && rows * (transfers.length > 0 ? 2 : 1) > ROWS_WITH_TEXT);
    this.rowBytes = Math.min(vectorBytes, (this.compact ? 128 : BYTES_WITH_TEXT) / (narrow ? 2 : 1));
  }

  laneBytes({ kind, floatBytes }: Track): number {
    return (kind === 'vector' && floatBytes) || this.picture.laneBytes;
  }

  /** In the colour of the register of that name. */
  cell(bytes: number, name = ''): HTMLElement {
    const cell = element('span', 'cell');
    cell.style.gridColumnEnd = `span ${bytes}`;
    const colour = this.colours.indexOf(this.moved.length > 0 ? name : bankOf(name));
    if (colour >= 0) {
      cell.style.setProperty('--hue', String(HUES[colour % HUES.length]));
      cell.style.setProperty('--chroma', '0.16');
    }
    return cell;
  }

  /** A mask goes under the registers that move: a share for each if it spans them all, or else the whole. */
  private placeMasks(vectors: readonly Track[]): void {
    const { moved } = this;
    const mask = this.picture.tracks.findLast(
      ({ role, kind }) => role === 'variable' && kind === 'predicate',
    );
    const each = moved.length > 0 ? laneCount(moved[0]) : 0;
    if (!mask || each === 0 || laneCount(mask) % each !== 0) return;
    const isShared = laneCount(mask) === each;
    // A register with no active lane moves nothing, and still has its share.
    const peers = isShared ? moved : vectors.filter(({ role }) => role === moved[0].role);
    if (!isShared && laneCount(mask) < each * peers.length) return;
    this.moved = peers;
    peers.forEach((track, i) => this.masks.set(track, { mask, first: isShared ? 0 : i * each }));
  }
}
