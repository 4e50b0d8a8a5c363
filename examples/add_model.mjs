// A model of the 64-bit ADD (immediate), with one bug. docs/guide-emulator.md finds it.
const hex = (value) => `0x${value.toString(16)}`;

export default {
  run({ opcode, state }) {
    const word = Number(opcode);
    if (word >>> 23 !== 0b100100010) return { outcome: 'unsupported' };
    const read = (name) => BigInt(state[name] ?? 0);
    const [d, n] = [word & 31, (word >>> 5) & 31];
    const immediate = BigInt((word >>> 10) & 0xfff) << (word & (1 << 22) ? 12n : 0n);
    const operand = n === 31 ? 0n : read(`x${n}`);
    const changed = {
      [d === 31 ? 'sp' : `x${d}`]: hex(BigInt.asUintN(64, operand + immediate)),
      pc: hex(read('pc') + 4n),
    };
    return { outcome: 'ok', changed };
  },
};
