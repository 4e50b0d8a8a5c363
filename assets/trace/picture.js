// Draws registers lane by lane, with their predicate beneath them, and the memory that they go to or come from.
/* global document, element, reveal */

const HUES = [250, 55, 155, 330, 200, 20, 115, 290];
const BYTES_WITH_TEXT = 32;
const ROWS_WITH_TEXT = 18;

/** A track's lanes once `step` has run, and those that the step changed. */
function lanesAt({ versions }, step) {
  const lanes = [];
  const fresh = new Set();
  for (const version of versions.filter((each) => each.step <= step)) {
    for (const [lane, text] of version.lanes) {
      lanes[lane] = text;
      if (version.step === step && version !== versions[0]) fresh.add(lane);
    }
  }
  return { lanes, fresh };
}

const laneCount = (track) => lanesAt(track, Infinity).lanes.length;

const bankOf = (name) => name?.replace(/\[.*/, '');

export class Picture {
  #painters = [];
  #links = [];

  constructor(panel, { laneBytes, tracks, transfers, notice }) {
    Object.assign(this, { panel, laneBytes, tracks, transfers, notice, step: 0 });
    this.vectors = tracks.filter(({ kind }) => kind === 'vector');
    this.byLane = new Map(transfers.flatMap((each) => each.lanes.map((lane) => [String(lane), each])));
    const moved = new Set(transfers.flatMap(({ lanes }) => lanes.map(([track]) => tracks[track])));
    this.moved = this.vectors.filter((track) => moved.has(track));
    const registers = this.vectors.filter(({ role }) => role !== 'variable');
    // Where nothing moves, the rows of ZA share a colour.
    const names =
      this.moved.length > 0 ? this.moved.map(({ name }) => name) : registers.map(({ name }) => bankOf(name));
    this.names = [...new Set(names)];
    this.vectorBytes = Math.max(16, ...registers.map((track) => laneCount(track) * laneBytes));
    const rows = (this.vectors.length * this.vectorBytes) / BYTES_WITH_TEXT;
    this.canCompact = this.vectorBytes > BYTES_WITH_TEXT;
    this.compact = this.canCompact && rows * (transfers.length > 0 ? 2 : 1) > ROWS_WITH_TEXT;
    panel.hidden = tracks.length + transfers.length === 0;
    this.#build();
  }

  show(step) {
    this.step = step;
    for (const paint of this.#painters) paint(step);
    const current = this.panel.querySelector('.cell.now');
    if (current) reveal(this.panel, current, 4);
    this.#drawLinks(step);
  }

  #build() {
    const { panel, tracks, transfers, compact } = this;
    this.#painters = [];
    this.#links = [];
    this.laneCells = new Map();
    this.rowBytes = Math.min(this.vectorBytes, compact ? 128 : BYTES_WITH_TEXT);
    this.masks = this.#placeMasks();
    const attached = new Set([...this.masks.values()].map(({ mask }) => mask));
    const having = (role) => tracks.filter((track) => track.role === role && !attached.has(track));
    const accesses = (kind) => transfers.filter((each) => each.kind === kind);
    const sections = [
      ['Read', this.#registers(having('read'))],
      ['Loaded from memory', this.#memory(accesses('read'))],
      ['Computed', this.#registers(having('variable'))],
      ['Written', this.#registers(having('written'))],
      ['Stored to memory', this.#memory(accesses('write'))],
    ].filter(([, rows]) => rows.length > 0);
    this.svg = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
    this.svg.id = 'links';
    panel.replaceChildren(
      ...sections.flatMap(([title, rows], i) => [
        element('h2', '', title, i === 0 ? this.#toggle() : []),
        element('div', '', rows),
      ]),
      ...(this.notice ? [element('p', 'faint', this.notice)] : []),
      this.svg,
    );
    const labels = [...panel.querySelectorAll('.label')].map(({ textContent }) => textContent.length);
    panel.classList.toggle('compact', compact);
    panel.style.setProperty('--bytes', this.rowBytes);
    panel.style.setProperty('--label', `${Math.max(5, ...labels) * 6.7 + 10}px`);
  }

  #toggle() {
    if (!this.canCompact) return [];
    const button = element('button', '', this.compact ? 'Show values' : 'Hide values');
    button.addEventListener('click', () => {
      this.compact = !this.compact;
      this.#build();
      this.show(this.step);
    });
    return button;
  }

  /** A mask goes under the registers that move: a share for each if it spans them all, or else the whole. */
  #placeMasks() {
    const { moved, tracks } = this;
    const mask = tracks.findLast(({ role, kind }) => role === 'variable' && kind === 'predicate');
    const each = moved.length > 0 && laneCount(moved[0]);
    const isShared = mask && laneCount(mask) === each;
    if (!mask || !each || (!isShared && laneCount(mask) % each !== 0)) return new Map();
    // A register with no active lane moves nothing, and still has its share.
    const peers = isShared ? moved : this.vectors.filter(({ role }) => role === moved[0].role);
    if (!isShared && laneCount(mask) < each * peers.length) return new Map();
    this.moved = peers;
    this.names = [...new Set(peers.map(({ name }) => name))];
    return new Map(peers.map((track, i) => [track, { mask, first: isShared ? 0 : i * each }]));
  }

  #registers(tracks) {
    const order = ['plain', 'flags', 'counter', 'predicate', 'vector'];
    const firstVector = tracks.find(({ kind }) => kind === 'vector');
    // A predicate variable that only holds a register's value would be the same row twice.
    const isCopy = (track) =>
      track.role === 'variable' &&
      this.tracks.some(
        (other) =>
          other.role !== 'variable' &&
          other.kind === 'predicate' &&
          String(lanesAt(other, Infinity).lanes) === String(lanesAt(track, Infinity).lanes) &&
          track.versions.length === 1,
      );
    return tracks
      .filter((track) => !isCopy(track))
      .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind))
      .flatMap((track) => {
        if (track.counter) return [this.#counter(track)];
        if (track.kind !== 'vector' && track.kind !== 'predicate') return [this.#scalar(track)];
        const heads =
          track === firstVector && track.role !== 'variable'
            ? [...this.#registerFile(tracks), this.#ruler()]
            : [];
        return [...heads, ...this.#laneRows(track)];
      });
  }

  #row(className, label, content) {
    return element('div', `row ${className}`, element('span', 'label', label), content);
  }

  #cell(bytes, name) {
    const cell = element('span', 'cell');
    cell.style.gridColumnEnd = `span ${bytes}`;
    const colour = this.names.indexOf(this.moved.length > 0 ? name : bankOf(name));
    if (colour >= 0) {
      cell.style.setProperty('--hue', HUES[colour % HUES.length]);
      cell.style.setProperty('--chroma', 0.16);
    }
    return cell;
  }

  #scalar(track) {
    const value = element('span', 'plain');
    this.#painters.push((step) => {
      const { lanes, fresh } = lanesAt(track, step);
      value.textContent = lanes[0];
      value.classList.toggle('changed', fresh.size > 0);
    });
    return this.#row('', track.label, value);
  }

  #counter(track) {
    const fields = track.counter.fields.map(([name, bits]) =>
      element(
        'span',
        'field',
        element('b', name === 'unused' ? 'faint' : '', bits),
        element('small', '', name),
      ),
    );
    const row = this.#row(
      'counted',
      track.label,
      element('div', 'counter', fields, element('span', 'meaning', track.counter.meaning)),
    );
    this.#painters.push((step) => (row.style.opacity = step < track.versions.at(-1).step ? 0.3 : 1));
    return row;
  }

  /** Where several registers stand among all 32, which is what shows a stride. */
  #registerFile(tracks) {
    const moved = tracks
      .filter((track) => this.moved.includes(track) && /^z\d/.test(track.name))
      .map(({ name }) => name);
    if (moved.length < 2) return [];
    const cells = Array.from({ length: 32 }, (_, n) => {
      const cell = this.#cell(1, `z${n}`);
      cell.classList.add(moved.includes(`z${n}`) ? 'done' : 'idle');
      cell.textContent = n;
      return cell;
    });
    const strip = element('div', 'cells', cells);
    strip.style.setProperty('--bytes', 32);
    return [this.#row('file', 'Z file', strip)];
  }

  #ruler() {
    const span = Math.max(this.laneBytes, this.rowBytes / 8);
    const ticks = Array.from({ length: this.rowBytes / span }, (_, i) => {
      const tick = element('span', '', String((i * span) / this.laneBytes));
      tick.style.gridColumnEnd = `span ${span}`;
      return tick;
    });
    return this.#row('ruler', 'lane', element('div', 'cells', ticks));
  }

  #laneRows(track) {
    const count = laneCount(track);
    const cells = track.kind === 'predicate' ? this.#bits(track, 0, count) : this.#lanes(track, count);
    const { mask, first } = this.masks.get(track) ?? {};
    const bits = mask && this.#bits(mask, first, count);
    const perRow = this.rowBytes / this.laneBytes;
    const rows = [];
    for (let lane = 0; lane < count; lane += perRow) {
      const share = (all) => element('div', 'cells', all.slice(lane, lane + perRow));
      rows.push(
        this.#row(lane > 0 && !bits ? 'attached' : '', lane === 0 ? track.label : `[${lane}]`, share(cells)),
      );
      if (bits) rows.push(this.#row('attached', mask.label, share(bits)));
    }
    return rows;
  }

  #bits(track, first, count) {
    const cells = Array.from({ length: count }, () => this.#cell(this.laneBytes));
    this.#painters.push((step) => {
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

  #lanes(track, count) {
    const index = this.tracks.indexOf(track);
    const isMoved = this.moved.includes(track);
    const cells = Array.from({ length: count }, () => this.#cell(this.laneBytes, track.name));
    const transfers = cells.map((_, lane) => this.byLane.get(`${index},${lane}`));
    const writtenAt = track.role === 'written' ? track.versions[1].step : 0;
    const changedAt = new Map(
      track.versions.slice(1).flatMap(({ step, lanes }) => lanes.map(([lane]) => [lane, step])),
    );
    cells.forEach((cell, lane) => {
      this.laneCells.set(`${index},${lane}`, cell);
      const step = transfers[lane]?.step ?? changedAt.get(lane);
      if (step !== undefined) cell.dataset.step = step;
    });
    this.#painters.push((step) => {
      const { lanes, fresh } = lanesAt(track, step);
      const stateOf = (transfer, lane) => {
        if (isMoved)
          return !transfer ? 'idle' : transfer.step <= step ? 'done' : track.role === 'read' ? '' : 'waiting';
        return changedAt.get(lane) <= step ? 'done' : step < writtenAt || lanes.length === 0 ? 'waiting' : '';
      };
      // Until the register is written, a lane that has been loaded shows what is on its way.
      const coming = step < writtenAt ? lanesAt(track, writtenAt).lanes : lanes;
      cells.forEach((cell, lane) => {
        const transfer = transfers[lane];
        const isNow = transfer?.step === step || (fresh.size === 1 && fresh.has(lane));
        const text = (transfer?.step <= step ? coming : lanes)[lane] ?? '';
        cell.className = `cell ${stateOf(transfer, lane)}${isNow ? ' now' : ''}`;
        cell.textContent = text;
        cell.title = `${track.label}[${lane}]${text && ` = 0x${text}`}${transfer ? `, ${transfer.kind === 'read' ? 'from' : 'to'} ${transfer.address}` : ''}`;
      });
    });
    return cells;
  }

  /** Rows begin at the lowest address, so that a register's worth of memory lies as the register does. */
  #memory(transfers) {
    if (transfers.length === 0) return [];
    const width = BigInt(this.rowBytes);
    const lowest = transfers.map(({ address }) => BigInt(address)).reduce((a, b) => (a < b ? a : b));
    const rows = new Map();
    for (const transfer of transfers) {
      const size = transfer.digits.length / 2;
      for (let done = 0; done < size;) {
        const offset = BigInt(transfer.address) - lowest + BigInt(done);
        const [start, column] = [lowest + offset - (offset % width), Number(offset % width)];
        const bytes = Math.min(size - done, this.rowBytes - column);
        const cell = this.#accessCell(
          transfer,
          bytes,
          transfer.digits.slice(2 * (size - done - bytes), 2 * (size - done)),
        );
        cell.style.gridArea = `1 / ${column + 1} / auto / span ${bytes}`;
        if (!rows.has(start)) rows.set(start, element('div', 'cells', this.#untouched()));
        rows.get(start).append(cell);
        done += bytes;
      }
    }
    return [...rows]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([start, cells]) => this.#row('memory', `0x${start.toString(16)}`, cells));
  }

  #untouched() {
    const cell = element('span', 'cell idle');
    cell.style.gridArea = '1 / 1 / auto / -1';
    return cell;
  }

  #accessCell(transfer, bytes, digits) {
    const [track, lane] = transfer.lanes[0] ?? [];
    const { name, label } = this.tracks[track] ?? {};
    const cell = this.#cell(bytes, name);
    const isLoad = transfer.kind === 'read';
    cell.dataset.step = transfer.step;
    cell.title = `${transfer.address}: 0x${transfer.digits}${label ? `, ${isLoad ? 'to' : 'from'} ${label}[${lane}]` : ''}`;
    this.#links.push({ transfer, cell });
    this.#painters.push((step) => {
      const isDone = transfer.step <= step;
      cell.className = `cell ${isDone ? 'done' : isLoad ? '' : 'waiting'}${transfer.step === step ? ' now' : ''}`;
      cell.textContent = isDone || isLoad ? digits : '';
    });
    return cell;
  }

  #drawLinks(step) {
    const origin = this.svg.getBoundingClientRect();
    const paths = this.#links
      .filter(({ transfer }) => transfer.step === step && transfer.lanes.length > 0)
      .map(({ transfer, cell }) => {
        const boxes = [this.laneCells.get(String(transfer.lanes[0])), cell].map((each) =>
          each.getBoundingClientRect(),
        );
        const [upper, lower] = boxes.sort((a, b) => a.top - b.top);
        // Near the edge of a cell, so as not to strike out the digits that it passes.
        const [x1, x2] = [upper, lower].map(({ left, width }) => left + Math.min(width / 2, 4) - origin.left);
        const [y1, y2] = [upper.bottom - origin.top, lower.top - origin.top];
        const middle = (y1 + y2) / 2;
        const path = document.createElementNS(this.svg.namespaceURI, 'path');
        path.setAttribute('d', `M${x1} ${y1} C${x1} ${middle} ${x2} ${middle} ${x2} ${y2} m-4 -6 l4 6 l4 -6`);
        return path;
      });
    this.svg.replaceChildren(...paths);
  }
}
