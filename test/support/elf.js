/** A least AArch64 executable: one segment that holds the headers and then the opcodes. */
export function executableOf(opcodes, base = 0x40_0000) {
  const bytes = Buffer.alloc(120 + 4 * opcodes.length);
  bytes.write('\x7fELF\x02\x01\x01', 'latin1');
  const halves = { 16: 2, 18: 183, 20: 1, 52: 64, 54: 56, 56: 1, 64: 1, 68: 5 };
  for (const [at, value] of Object.entries(halves)) bytes.writeUInt16LE(value, Number(at));
  const doublewords = { 24: base + 120, 32: 64, 80: base, 96: bytes.length, 104: bytes.length, 112: 4096 };
  for (const [at, value] of Object.entries(doublewords)) bytes.writeBigUInt64LE(BigInt(value), Number(at));
  opcodes.forEach((opcode, i) => bytes.writeUInt32LE(opcode, 120 + 4 * i));
  return bytes;
}
