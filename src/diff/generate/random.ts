import { createHash } from 'node:crypto';

/** Seeded and repeatable. */
export class Random {
  private readonly words: Uint32Array;
  private readonly decks = new Map<string, number[]>();

  constructor(...seed: (string | number)[]) {
    const digest = createHash('sha256').update(seed.join('\n')).digest();
    this.words = Uint32Array.from([0, 4, 8, 12], (offset) => digest.readUInt32LE(offset));
  }

  /** Marsaglia's xorshift128. */
  word(): number {
    const { words } = this;
    const mixed = words[0] ^ (words[0] << 11);
    words.copyWithin(0, 1);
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

  bytes(count: number): Buffer {
    const bytes = Buffer.allocUnsafe(count + 3);
    for (let i = 0; i < count; i += 4) bytes.writeUInt32LE(this.word(), i);
    return bytes.subarray(0, count);
  }

  bits(width: number): bigint {
    const wide = width <= 32 ? this.word() : `0x${this.bytes(Math.ceil(width / 8)).toString('hex')}`;
    return BigInt.asUintN(width, BigInt(wide));
  }

  /** As from a shuffled deck of that name: each number below `count` comes once before any comes again. */
  dealBelow(deck: string, count: number): number {
    let left = this.decks.get(deck);
    if (!left?.length) this.decks.set(deck, (left = Array.from({ length: count }, (_, i) => i)));
    return left.splice(this.below(left.length), 1)[0] % count;
  }

  deal<T>(deck: string, options: readonly T[]): T {
    return options[this.dealBelow(deck, options.length)];
  }
}
