/** The memory that an instruction reads or writes, each byte in the colour of its register. */
import type { Transfer } from '../../step/trace/page-data.js';
import { element } from '../elements.js';
import { row, type Plan } from './plan.js';

export interface AccessCell {
  readonly transfer: Transfer;
  readonly cell: HTMLElement;
}

function accessCell(plan: Plan, transfer: Transfer, digits: string): HTMLElement {
  const [track, lane] = transfer.lanes[0] ?? [];
  const { name, label } = plan.picture.tracks[track] ?? {};
  const cell = plan.cell(digits.length / 2, name);
  const isLoad = transfer.kind === 'read';
  cell.dataset.step = String(transfer.step);
  cell.title = `${transfer.address}: 0x${transfer.digits}${label ? `, ${isLoad ? 'to' : 'from'} ${label}[${lane}]` : ''}`;
  plan.painters.push((step) => {
    const isDone = transfer.step <= step;
    cell.className = `cell ${isDone ? 'done' : isLoad ? '' : 'waiting'}${transfer.step === step ? ' now' : ''}`;
    cell.textContent = isDone || isLoad ? digits : '';
  });
  return cell;
}

function untouchedRow(): HTMLElement {
  const cell = element('span', 'cell idle');
  cell.style.gridArea = '1 / 1 / auto / -1';
  return element('div', 'cells', cell);
}

/** Rows begin at the lowest address, so that a register's worth of memory lies as the register does. Adds each cell to `drawn`. */
export function memoryRows(plan: Plan, kind: Transfer['kind'], drawn: AccessCell[]): HTMLElement[] {
  const transfers = plan.picture.transfers.filter((each) => each.kind === kind);
  if (transfers.length === 0) return [];
  const width = BigInt(plan.rowBytes);
  const lowest = transfers.map(({ address }) => BigInt(address)).reduce((a, b) => (a < b ? a : b));
  const rows = new Map<bigint, HTMLElement>();
  for (const transfer of transfers) {
    const size = transfer.digits.length / 2;
    for (let done = 0; done < size;) {
      const offset = BigInt(transfer.address) - lowest + BigInt(done);
      const [start, column] = [lowest + offset - (offset % width), Number(offset % width)];
      const bytes = Math.min(size - done, plan.rowBytes - column);
      const cell = accessCell(
        plan,
        transfer,
        transfer.digits.slice(2 * (size - done - bytes), 2 * (size - done)),
      );
      cell.style.gridArea = `1 / ${column + 1} / auto / span ${bytes}`;
      if (!rows.has(start)) rows.set(start, untouchedRow());
      rows.get(start)!.append(cell);
      drawn.push({ transfer, cell });
      done += bytes;
    }
  }
  return [...rows]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([start, cells]) => row('memory', `0x${start.toString(16)}`, cells));
}
