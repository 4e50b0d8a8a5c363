/**
 * A hand-written model of the contiguous multi-vector loads and stores: LD1, LDNT1, ST1 and STNT1 of
 * bytes to doublewords, on two or four consecutive or strided registers. It imports only types, so it
 * shares no behaviour with the interpreter that it is compared with.
 */
import type { Result } from '../../cases/cases.js';
import type { FlatCase, Model } from '../types.js';

type CaseState = FlatCase['state'];

interface Transfer {
  readonly isStore: boolean;
  readonly isStrided: boolean;
  readonly elementBytes: number;
  readonly vectors: string[];
  readonly counter: string;
  readonly base: string;
  /** A register that counts elements, or an immediate that counts whole transfers. */
  readonly index: string | number;
}

function decode(opcode: number): Transfer | undefined {
  const bits = (high: number, low = high): number => (opcode >>> low) & ((2 << (high - low)) - 1);
  const isImmediate = bits(22) === 1;
  if (bits(31, 25) !== 0b1010000 || bits(23) === 1 || (isImmediate && bits(20) === 1)) return undefined;
  const isStrided = bits(24) === 1;
  const count = bits(15) === 1 ? 4 : 2;
  if (count === 4 && bits(isStrided ? 2 : 1) === 1) return undefined;
  // The bit left out of the register's number is the non-temporal hint, which changes no result.
  const first = bits(4, 0) & (isStrided ? 0b10111 : 0b11110);
  const stride = isStrided ? 16 / count : 1;
  return {
    isStore: bits(21) === 1,
    isStrided,
    elementBytes: 1 << bits(14, 13),
    vectors: Array.from({ length: count }, (_, i) => `z${first + i * stride}`),
    counter: `p${8 + bits(12, 10)}`,
    base: bits(9, 5) === 31 ? 'sp' : `x${bits(9, 5)}`,
    index: isImmediate ? (bits(19, 16) ^ 8) - 8 : `x${bits(20, 16)}`,
  };
}

/** A case leaves out what is zero, and never has x31, which is the zero register. */
function register(state: CaseState, name: string): bigint {
  return BigInt((state[name] as string | undefined) ?? 0);
}

/** Whether the element that begins so many bytes into the transfer is active. */
function activity(counter: number, vectorBytes: number): (offset: number) => boolean {
  const unit = counter & -counter & 0xf;
  if (unit === 0) return () => false;
  const countedBytes = ((counter % (8 * vectorBytes)) - unit) / 2;
  const inverted = counter >= 0x8000;
  return (offset) => offset % unit === 0 && offset < countedBytes !== inverted;
}

function reader(state: CaseState): (address: bigint) => string {
  const runs = Object.entries(state.mem ?? {}).map(([start, bytes]) => ({ start: BigInt(start), bytes }));
  return (address) => {
    for (const { start, bytes } of runs) {
      const at = 2 * Number(BigInt.asUintN(64, address - start));
      if (at < bytes.length) return bytes.slice(at, at + 2);
    }
    return '00';
  };
}

function execute(transfer: Transfer, state: CaseState): Result {
  const { elementBytes, vectors, index } = transfer;
  if (transfer.isStrided && state.sm === 0) return { outcome: 'trap' };
  const vectorBytes = (state.sm === 1 ? state.svl : state.vl) / 8;
  const totalBytes = vectors.length * vectorBytes;
  const isActive = activity(Number(register(state, transfer.counter) & 0xffffn), vectorBytes);
  const active = Array.from({ length: totalBytes }, (_, at) => isActive(at - (at % elementBytes)));
  const base = register(state, transfer.base);
  // With no active element the check is optional, and this model leaves it out.
  if (transfer.base === 'sp' && base % 16n !== 0n && active.includes(true)) return { outcome: 'fault' };
  const offset =
    typeof index === 'number' ? BigInt(index * totalBytes) : register(state, index) * BigInt(elementBytes);
  const addressOf = (at: number): bigint => BigInt.asUintN(64, base + offset + BigInt(at));

  const changed: Record<string, string> = {
    pc: `0x${BigInt.asUintN(64, register(state, 'pc') + 4n).toString(16)}`,
  };
  const mem: Record<string, string> = {};
  const read = reader(state);
  vectors.forEach((name, v) => {
    const digits = register(state, name)
      .toString(16)
      .padStart(2 * vectorBytes, '0');
    let loaded = '';
    for (let i = 0, at = v * vectorBytes; i < vectorBytes; i++, at++) {
      if (!transfer.isStore) loaded = (active[at] ? read(addressOf(at)) : '00') + loaded;
      else if (active[at]) mem[`0x${addressOf(at).toString(16)}`] = digits.substr(-2 * (i + 1), 2);
    }
    if (!transfer.isStore) changed[name] = `0x${loaded}`;
  });
  return { outcome: 'ok', changed: { ...changed, mem } };
}

export const multiVectorModel: Model = {
  run({ opcode, state }) {
    const transfer = decode(Number(opcode));
    return transfer
      ? execute(transfer, state)
      : { outcome: 'unsupported', message: 'not a multi-vector load or store' };
  },
};
