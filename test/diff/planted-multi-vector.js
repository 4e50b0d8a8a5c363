/** A second model of the multi-vector loads and stores, element by element, in which a bug can be planted. */
const hex = (value) => `0x${value.toString(16)}`;

export const BUGS = [
  'offset not scaled by the register count',
  'register 31 read as zero instead of SP',
  'index 31 read as SP',
  'no streaming-mode check',
  'index not scaled by the element size',
  'wrong only at the longest vectors',
  'vl used in streaming mode',
  'inversion ignored',
  "the counter's element size ignored",
  'stray count bits not masked',
  'an inverted counter with no size is all active',
  'SP alignment not checked',
  'SP checked for 8 bytes only',
  'addresses do not wrap',
  'index cut to 32 bits',
  'immediate of -8 read as 8',
  'inactive elements touched',
  'stride of one',
  'ZA required',
];

export function plantedModel(bug) {
  const has = (name) => {
    if (!BUGS.includes(name)) throw new Error(`no such bug: ${name}`);
    return name === bug;
  };
  return ({ opcode, state }) => {
    const field = (low, width) => (Number(opcode) >>> low) % 2 ** width;
    const get = (name) => BigInt(state[name] ?? 0);
    if (field(25, 7) !== 0x50 || field(23, 1)) return { outcome: 'unsupported' };
    const [strided, store, size, registers] = [
      field(24, 1),
      field(21, 1),
      2 ** field(13, 2),
      2 << field(15, 1),
    ];
    if (strided && !state.sm && !has('no streaming-mode check')) return { outcome: 'trap' };
    if (strided && !state.za && has('ZA required')) return { outcome: 'trap' };
    const length = state.sm ? state.svl : state.vl;
    const bytes = (has('vl used in streaming mode') ? Math.min(state.vl, length) : length) / 8;

    const counter = Number(get(`p${8 + field(10, 3)}`) & 0xffffn);
    const marker = [0, 1, 2, 3].find((bit) => counter & (1 << bit));
    const limit = has('stray count bits not masked')
      ? 0x8000
      : has('wrong only at the longest vectors')
        ? Math.min(length, 1024)
        : length;
    const count = (counter % limit) >> (marker + 1);
    const unit = has("the counter's element size ignored") ? size : 2 ** marker;
    const inverted = counter >= 0x8000 && !has('inversion ignored');
    const isActive = (at) =>
      marker === undefined
        ? inverted && has('an inverted counter with no size is all active')
        : at % unit === 0 && at / unit < count !== inverted;
    const offsets = Array.from({ length: (registers * bytes) / size }, (_, e) => e * size);

    const usesSp = field(5, 5) === 31;
    const alignment = has('SP alignment not checked') ? 1n : has('SP checked for 8 bytes only') ? 8n : 16n;
    if (usesSp && get('sp') % alignment !== 0n) return { outcome: 'fault' };
    let start = get(usesSp && !has('register 31 read as zero instead of SP') ? 'sp' : `x${field(5, 5)}`);
    if (field(22, 1)) {
      const immediate = field(16, 4) - (field(16, 4) >= (has('immediate of -8 read as 8') ? 9 : 8) ? 16 : 0);
      start += BigInt(immediate * bytes * (has('offset not scaled by the register count') ? 1 : registers));
    } else {
      const index = get(field(16, 5) === 31 && has('index 31 read as SP') ? 'sp' : `x${field(16, 5)}`);
      start +=
        BigInt.asUintN(has('index cut to 32 bits') ? 32 : 64, index) *
        BigInt(has('index not scaled by the element size') ? 1 : size);
    }

    const memory = new Map();
    for (const [address, digits] of store ? [] : Object.entries(state.mem ?? {}))
      Buffer.from(digits, 'hex').forEach((byte, i) => memory.set(BigInt(address) + BigInt(i), BigInt(byte)));
    const first = field(0, 5) & (strided ? 0x17 : 0x1e);
    const step = strided && !has('stride of one') ? 16 / registers : 1;
    const changed = { pc: get('pc') + 4n, mem: {} };
    for (const offset of offsets) {
      const name = `z${first + Math.floor(offset / bytes) * step}`;
      if (!store) changed[name] ??= 0n;
      if (!isActive(offset) && !has('inactive elements touched')) continue;
      for (let at = offset; at < offset + size; at++) {
        const address = BigInt.asUintN(64, start) + BigInt(at);
        if (address >> 64n && has('addresses do not wrap')) continue;
        const shift = BigInt(8 * (at % bytes));
        const byte = store && isActive(offset) ? Number((get(name) >> shift) & 0xffn) : 0;
        if (store) changed.mem[hex(BigInt.asUintN(64, address))] = Uint8Array.of(byte);
        else changed[name] |= (memory.get(BigInt.asUintN(64, address)) ?? 0n) << shift;
      }
    }
    return { outcome: 'ok', changed };
  };
}
