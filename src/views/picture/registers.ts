/** Registers lane by lane, with their predicate beneath them. */
import type { Track, Transfer } from '../../step/trace/page-data.js';
import { element, fill } from '../elements.js';
import { laneCount, lanesAt, row, type Plan } from './plan.js';

const ORDER: Track['kind'][] = ['plain', 'flags', 'counter', 'predicate', 'vector'];

function scalarRow(plan: Plan, track: Track): HTMLElement {
  const value = element('span', 'plain');
  plan.painters.push((step) => {
    const { lanes, fresh } = lanesAt(track, step);
    value.textContent = lanes[0];
    value.classList.toggle('changed', fresh.size > 0);
  });
  return row('', track.label, value);
}

function counterRow(plan: Plan, track: Track): HTMLElement {
  const { fields, meaning } = track.counter!;
  const boxes = fields.map(([name, bits]) =>
    element(
      'span',
      'field',
      element('b', name === 'unused' ? 'faint' : '', bits),
      element('small', '', name),
    ),
  );
  const node = row(
    'counted',
    track.label,
    element('div', 'counter', boxes, element('span', 'meaning', meaning)),
  );
  plan.painters.push((step) => (node.style.opacity = step < track.versions.at(-1)!.step ? '0.3' : '1'));
  return node;
}

/** Where several registers stand among all 32, which is what shows a stride. */
function registerFile(plan: Plan, tracks: readonly Track[]): HTMLElement[] {
  const moved = tracks
    .filter((track) => plan.moved.includes(track) && /^z\d/.test(track.name))
    .map(({ name }) => name);
  if (moved.length < 2) return [];
  const cells = Array.from({ length: 32 }, (_, n) => {
    const cell = plan.cell(1, `z${n}`);
    cell.classList.add(moved.includes(`z${n}`) ? 'done' : 'idle');
    cell.textContent = String(n);
    return cell;
  });
  const strip = element('div', 'cells', cells);
  strip.style.setProperty('--bytes', '32');
  return [row('file', 'Z file', strip)];
}

function ruler({ rowBytes }: Plan, laneBytes: number): HTMLElement {
  const span = Math.max(laneBytes, rowBytes / 8);
  const ticks = Array.from({ length: rowBytes / span }, (_, i) => {
    const tick = element('span', '', String((i * span) / laneBytes));
    tick.style.gridColumnEnd = `span ${span}`;
    return tick;
  });
  return row('ruler', 'lane', element('div', 'cells', ticks));
}

function bitCells(plan: Plan, track: Track, first: number, count: number): HTMLElement[] {
  const cells = Array.from({ length: count }, () => plan.cell(plan.picture.laneBytes));
  plan.painters.push((step) => {
    const { lanes, fresh } = lanesAt(track, step);
    cells.forEach((cell, i) => {
      const bit = lanes[first + i];
      cell.className = `cell bit${bit === '1' ? ' on' : ''}${fresh.size === 1 && fresh.has(first + i) ? ' now' : ''}`;
      cell.textContent = bit ?? '';
      cell.title = `${track.label}[${first + i}]${bit ? `: ${bit === '1' ? 'active' : 'inactive'}` : ''}`;
    });
  });
  return cells;
}

function laneCells(plan: Plan, track: Track, count: number): HTMLElement[] {
  const index = plan.picture.tracks.indexOf(track);
  const isMoved = plan.moved.includes(track);
  const cells = Array.from({ length: count }, () => plan.cell(plan.laneBytes(track), track.name));
  const transfers = cells.map((_, lane) => plan.byLane.get(`${index},${lane}`));
  const writtenAt = track.role === 'written' ? track.versions[1].step : 0;
  const changedAt = new Map(
    track.versions.slice(1).flatMap(({ step, lanes }) => lanes.map(([lane]) => [lane, step] as const)),
  );
  cells.forEach((cell, lane) => {
    plan.laneCells.set(`${index},${lane}`, cell);
    const step = transfers[lane]?.step ?? changedAt.get(lane);
    if (step !== undefined) cell.dataset.step = String(step);
  });
  plan.painters.push((step) => {
    const { lanes, fresh } = lanesAt(track, step);
    const stateOf = (transfer: Transfer | undefined, lane: number): string => {
      if (isMoved)
        return !transfer ? 'idle' : transfer.step <= step ? 'done' : track.role === 'read' ? '' : 'waiting';
      return (changedAt.get(lane) ?? Infinity) <= step
        ? 'done'
        : step < writtenAt || lanes.length === 0
          ? 'waiting'
          : '';
    };
    // Until the register is written, a lane that has been loaded shows what is on its way.
    const coming = step < writtenAt ? lanesAt(track, writtenAt).lanes : lanes;
    cells.forEach((cell, lane) => {
      const transfer = transfers[lane];
      const isNow = transfer?.step === step || (fresh.size === 1 && fresh.has(lane));
      const [text, number] = ((transfer && transfer.step <= step ? coming : lanes)[lane] ?? '').split(' ');
      const route = transfer ? `, ${transfer.kind === 'read' ? 'from' : 'to'} ${transfer.address}` : '';
      cell.className = `cell ${stateOf(transfer, lane)}${isNow ? ' now' : ''}${track.floatBytes ? ' float' : ''}`;
      fill(cell, number ? [element('b', '', number), element('small', '', text)] : text);
      cell.title = `${track.label}[${lane}]${text && ` = 0x${text}`}${number ? ` (${number})` : ''}${route}`;
    });
  });
  return cells;
}

function laneRows(plan: Plan, track: Track): HTMLElement[] {
  const count = laneCount(track);
  const cells = track.kind === 'predicate' ? bitCells(plan, track, 0, count) : laneCells(plan, track, count);
  const under = plan.masks.get(track);
  const bits = under && bitCells(plan, under.mask, under.first, count);
  const perRow = plan.rowBytes / plan.laneBytes(track);
  const rows: HTMLElement[] = [];
  for (let lane = 0; lane < count; lane += perRow) {
    const share = (all: HTMLElement[]): HTMLElement =>
      element('div', 'cells', all.slice(lane, lane + perRow));
    rows.push(row(lane > 0 && !bits ? 'attached' : '', lane === 0 ? track.label : `[${lane}]`, share(cells)));
    if (bits) rows.push(row('attached', under.mask.label, share(bits)));
  }
  return rows;
}

export function registerRows(plan: Plan, role: Track['role']): HTMLElement[] {
  const all = plan.picture.tracks;
  const attached = new Set([...plan.masks.values()].map(({ mask }) => mask));
  const tracks = all.filter((track) => track.role === role && !attached.has(track));
  const firstVector = tracks.find(({ kind }) => kind === 'vector');
  const lastValue = (track: Track): string => String(lanesAt(track, Infinity).lanes);
  // A predicate variable that only holds a register's value would be the same row twice.
  const isCopy = (track: Track): boolean =>
    role === 'variable' &&
    track.versions.length === 1 &&
    all.some(
      (other) =>
        other.role !== 'variable' && other.kind === 'predicate' && lastValue(other) === lastValue(track),
    );
  return tracks
    .filter((track) => !isCopy(track))
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
    .flatMap((track) => {
      if (track.counter) return [counterRow(plan, track)];
      if (track.kind !== 'vector' && track.kind !== 'predicate') return [scalarRow(plan, track)];
      const heads =
        track === firstVector && role !== 'variable'
          ? [...registerFile(plan, tracks), ruler(plan, plan.laneBytes(track))]
          : [];
      return [...heads, ...laneRows(plan, track)];
    });
}
