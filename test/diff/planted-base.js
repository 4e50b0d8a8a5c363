/** A model of a few base instructions, in which a bug can be planted. Each bug names an encoding that shows it. */
export const BUGS = new Map([
  ['carry lost when the sum wraps to zero', 'ADDS_64_addsub_shift'],
  ['overflow missed when the most negative number is subtracted', 'SUBS_64_addsub_shift'],
  ['the upper half is kept', 'ADD_32_addsub_shift'],
  ['register 31 read as SP', 'ADD_64_addsub_shift'],
  ['a reserved shift is accepted', 'SUB_64_addsub_shift'],
  ['a shift of 32 is accepted', 'SUB_32_addsub_shift'],
  ['the most negative number over -1 saturates', 'SDIV_32_dp_2src'],
  ['division by zero gives all ones', 'UDIV_64_dp_2src'],
  ['only a divisor of 64 zero bits is zero', 'UDIV_32_dp_2src'],
  ['NV is never', 'CSEL_64_condsel'],
  ['the base is reloaded after the first destination is written', 'LDP_64_ldstpair_off'],
]);

function addSubtract({ field, read, write, width, state, changed, is }) {
  const [type, amount] = [field(22, 2), BigInt(field(10, 6))];
  if (type === 3 && !is('a reserved shift is accepted')) return 'undefined';
  if (amount >= width + (is('a shift of 32 is accepted') ? 1 : 0)) return 'undefined';
  const [unsigned, signed] = [BigInt.asUintN, BigInt.asIntN].map((cut) => (value) => cut(width, value));
  const a = field(5, 5) === 31 && is('register 31 read as SP') ? BigInt(state.sp ?? 0) : read(5);
  const b = unsigned(type === 0 ? read(16) << amount : (type === 2 ? signed(read(16)) : read(16)) >> amount);
  const subtracts = field(30, 1) === 1;
  const sum = unsigned(subtracts ? a - b : a + b);
  write(0, sum);
  if (!field(29, 1)) return 'ok';
  const carry = subtracts ? a >= b : sum < a && !(sum === 0n && is('carry lost when the sum wraps to zero'));
  const negated = is('overflow missed when the most negative number is subtracted') ? signed(-b) : -signed(b);
  const overflow = signed(a) + (subtracts ? negated : signed(b)) !== signed(sum);
  changed.nzcv = BigInt(8 * (signed(sum) < 0n) + 4 * (sum === 0n) + 2 * carry + overflow);
  return 'ok';
}

function divide({ field, read, write, width, state, is }) {
  const [a, b] = [5, 16].map((low) => (field(10, 1) ? BigInt.asIntN(width, read(low)) : read(low)));
  const isZero = is('only a divisor of 64 zero bits is zero') ? !state[`x${field(16, 5)}`] : b === 0n;
  const quotient = isZero ? (is('division by zero gives all ones') ? -1n : 0n) : a / b;
  const saturates = is('the most negative number over -1 saturates') && quotient === 1n << BigInt(width - 1);
  write(0, saturates ? quotient - 1n : quotient);
  return 'ok';
}

function select({ field, read, write, state, is }) {
  const [n, z, c, v] = [8, 4, 2, 1].map((bit) => (Number(state.nzcv ?? 0) & bit) !== 0);
  const holds = [z, c, n, v, c && !z, n === v, n === v && !z, true][field(13, 3)];
  const inverts = field(12, 1) === 1 && (field(12, 4) !== 15 || is('NV is never'));
  write(0, read(holds !== inverts ? 5 : 16));
  return 'ok';
}

function loadPair({ field, write, state, changed, is }) {
  const base = field(5, 5) === 31 ? 'sp' : `x${field(5, 5)}`;
  if (base === 'sp' && BigInt(state.sp ?? 0) % 16n !== 0n) return 'fault';
  const bytes = new Map();
  for (const [address, digits] of Object.entries(state.mem ?? {}))
    Buffer.from(digits, 'hex').forEach((byte, i) => bytes.set(BigInt(address) + BigInt(i), BigInt(byte)));
  [0, 10].forEach((low, i) => {
    const reloaded = is('the base is reloaded after the first destination is written')
      ? changed[base]
      : undefined;
    const start =
      (reloaded ?? BigInt(state[base] ?? 0)) + 8n * (BigInt.asIntN(7, BigInt(field(15, 7))) + BigInt(i));
    let value = 0n;
    for (let at = 7n; at >= 0n; at--)
      value = (value << 8n) | (bytes.get(BigInt.asUintN(64, start + at)) ?? 0n);
    write(low, value);
  });
  return 'ok';
}

const DECODE = [
  [0x1f200000, 0x0b000000, addSubtract],
  [0x7fe0f800, 0x1ac00800, divide],
  [0x7fe00c00, 0x1a800000, select],
  [0xffc00000, 0xa9400000, loadPair],
];

export function plantedModel(bug) {
  return ({ opcode, state }) => {
    const execute = DECODE.find(([mask, bits]) => (opcode & mask) >>> 0 === bits)?.[2];
    const field = (low, width) => (opcode >>> low) % 2 ** width;
    const is = (name) => name === bug;
    const width = field(31, 1) ? 64 : 32;
    const changed = { pc: BigInt(state.pc ?? 0) + 4n };
    const read = (low) => BigInt.asUintN(width, BigInt(state[`x${field(low, 5)}`] ?? 0));
    const write = (low, value) => {
      const name = `x${field(low, 5)}`;
      const kept = is('the upper half is kept') ? (BigInt(state[name] ?? 0) >> 32n) << 32n : 0n;
      if (name !== 'x31') changed[name] = kept | BigInt.asUintN(width, value);
    };
    return {
      outcome: execute?.({ field, read, write, width, state, changed, is }) ?? 'unsupported',
      changed,
    };
  };
}
