import { bytesToHex, littleEndianValue } from '../../host/bytes.js';
import { sha256 } from '../../host/sha256.js';

const WORDS = new Uint32Array(2);
const DOUBLEWORD = new BigUint64Array(WORDS.buffer);

/** Seeded and repeatable. */
export class Random {
  private readonly words: Uint32Array;
  private readonly decks = new Map<string, number[]>();

  constructor(...seed: (string | number)[]) {
    const digest = sha256(seed.join('\n'));
    this.words = Uint32Array.from([0, 4, 8, 12], (at) =>
      Number(littleEndianValue(digest.subarray(at, at + 4))),
    );
  }

  /** Marsaglia's xorshift128. */
  word(): number {
    const { words } = this;
    const mixed = words[0] ^ (words[0] << 11);
    words[0] = words[1];
    words[1] = words[2];
    words[2] = words[3];
    words[3] ^= (words[3] >>> 19) ^ mixed ^ (mixed >>> 8);
    return words[3];
  }

  below(limit: number): number {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  chance(probability: number): boolean {
    return this.word() < probability * 2 ** 32;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)];
  }

  bytes(count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    for (let i = 0, word = 0; i < count; i++) bytes[i] = word = i % 4 === 0 ? this.word() : word >>> 8;
    return bytes;
  }

  bits(width: number): bigint {
    if (width === 64) {
      WORDS[0] = this.word();
      WORDS[1] = this.word();
      return DOUBLEWORD[0];
    }
    const wide = width <= 32 ? this.word() : `0x${bytesToHex(this.bytes(Math.ceil(width / 8)))}`;
    return BigInt.asUintN(width, BigInt(wide));
  }

  /** As from a shuffled deck of that name: each number below `count` comes once before any comes again. */
  dealBelow(deck: string, count: number): number {
    let left = this.decks.get(deck);
    if (!left?.length) this.decks.set(deck, (left = Array.from({ length: count }, (_, i) => i)));
    const at = this.below(left.length);
    const card = left[at];
    left[at] = left[left.length - 1];
    left.pop();
    return card % count;
  }

  deal<T>(deck: string, options: readonly T[]): T {
    return options[this.dealBelow(deck, options.length)];
  }
}
