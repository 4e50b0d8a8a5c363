import { createCipheriv, createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bits, call, fromLanes, holds, range, toLanes, unsigned } from '../support/helpers.js';

const step = (name, state) => call(`${name}(state)`, { state: bits(128, state) });
const fromBytes = (bytes) => fromLanes(8, [...bytes]);
const word = (value) => BigInt.asUintN(32, value);
const rotateLeft = (value, by) => word((value << BigInt(by)) | (value >> BigInt(32 - by)));

function aesRoundKeys(key) {
  const words = toLanes(32, 4, key);
  for (const constant of [1n, 2n, 4n, 8n, 16n, 32n, 64n, 128n, 0x1bn, 0x36n]) {
    let next = word(step('AESSubBytes', rotateLeft(words.at(-1), 24))) ^ constant;
    for (let i = 0; i < 4; i++) words.push((next ^= words.at(-4)));
  }
  return range(11).map((round) => fromLanes(32, words.slice(4 * round, 4 * round + 4)));
}

function aesEncrypt(key, block) {
  const [first, ...rest] = aesRoundKeys(fromBytes(key));
  return rest.reduce(
    (state, roundKey, round) => {
      const substituted = step('AESSubBytes', step('AESShiftRows', state));
      return (round < 9 ? step('AESMixColumns', substituted) : substituted) ^ roundKey;
    },
    fromBytes(block) ^ first,
  );
}

test('the steps of AES encrypt the example of FIPS 197', () => {
  const [key, block, expected] = [
    '000102030405060708090a0b0c0d0e0f',
    '00112233445566778899aabbccddeeff',
    '69c4e0d86a7b0430d8cdb78070b4c55a',
  ].map((digits) => Buffer.from(digits, 'hex'));
  expect(aesEncrypt(key, block)).toBe(fromBytes(expected));
});

test("they encrypt as Node's AES does", () => {
  const sixteenBytes = fc.noBias(fc.uint8Array({ minLength: 16, maxLength: 16 }));
  for (const [key, block] of fc.sample(fc.tuple(sixteenBytes, sixteenBytes), { seed: 4, numRuns: 16 }))
    expect(aesEncrypt(key, block)).toBe(fromBytes(createCipheriv('aes-128-ecb', key, null).update(block)));
});

test.each(['SubBytes', 'ShiftRows', 'MixColumns'])('AESInv%s undoes its step, for every byte', (name) => {
  for (const row of range(16)) {
    const state = fromBytes(range(16).map((i) => 16 * row + i));
    expect(step(`AESInv${name}`, step(`AES${name}`, state))).toBe(state);
  }
});

test('the S-box of SM4 encrypts the example of its standard, and is a permutation', () => {
  const box = range(256).map((x) => call('Sbox(x)', { x: bits(8, x) }));
  const rounds = (start, keys, rotations) =>
    keys.reduce((words, key) => {
      const mixed = words.slice(-3).reduce((sum, each) => sum ^ each, key);
      const substituted = fromBytes(toLanes(8, 4, mixed).map((byte) => box[byte]));
      return [...words, rotations.reduce((sum, by) => sum ^ rotateLeft(substituted, by), words.at(-4))];
    }, start);
  const block = [0x01234567n, 0x89abcdefn, 0xfedcba98n, 0x76543210n];
  const key = [0xa3b1bac6n, 0x56aa3350n, 0x677d9197n, 0xb27022dcn].map((each, i) => each ^ block[i]);
  const constants = range(32).map((i) => fromBytes([3, 2, 1, 0].map((j) => 7 * (4 * i + j))));
  const encrypted = rounds(block, rounds(key, constants, [0, 13, 23]).slice(4), [0, 2, 10, 18, 24]);
  expect(fromLanes(32, encrypted.slice(-4))).toBe(0x681edf34d206965e86b3e94f536e4246n);
  expect(new Set(box).size).toBe(256);
});

test("sixteen uses of SHA256hash give Node's digest of 'abc'", () => {
  const primes = range(312).filter((n) => n > 1 && range(n).every((d) => d < 2 || n % d));
  const fraction = (value) => BigInt(Math.floor((value % 1) * 2 ** 32));
  const sigma = (x, a, b, c) => rotateLeft(x, 32 - a) ^ rotateLeft(x, 32 - b) ^ (x >> c);
  const w = [0x61626380n, ...Array(14).fill(0n), 24n];
  while (w.length < 64)
    w.push(word(w.at(-16) + sigma(w.at(-15), 7, 18, 3n) + w.at(-7) + sigma(w.at(-2), 17, 19, 10n)));
  const schedule = fromLanes(
    32,
    w.map((each, i) => each + fraction(Math.cbrt(primes[i]))),
  );
  const initial = primes.slice(0, 8).map((prime) => fraction(Math.sqrt(prime)));
  const halves = toLanes(128, 16, schedule).reduce(
    ([x, y], four) =>
      call('(SHA256hash(x, y, w, TRUE), SHA256hash(x, y, w, FALSE))', {
        x: bits(128, x),
        y: bits(128, y),
        w: bits(128, four),
      }),
    toLanes(128, 2, fromLanes(32, initial)),
  );
  const digest = toLanes(32, 8, fromLanes(128, halves)).map((each, i) => each + initial[i]);
  expect(fromLanes(32, digest.reverse())).toBe(
    BigInt(`0x${createHash('sha256').update('abc').digest('hex')}`),
  );
});

test.each([
  ['CRC-32', 0x04c11db7, 0xcbf43926n],
  ['CRC-32C', 0x1edc6f41, 0xe3069283n],
])('the remainder gives the check value of %s', (_, polynomial, expected) => {
  const message = bits(104, fromBytes(Buffer.from('123456789')) ^ 0xffffffffn);
  expect(
    call('NOT BitReverse(Poly32Mod2(BitReverse(message), p))', { message, p: bits(32, polynomial) }),
  ).toBe(expected);
});

test('a polynomial product is a long multiplication with no carries', () => {
  holds(unsigned(64), unsigned(64), (a, b) => {
    const expected = toLanes(1, 64, b).reduce((sum, bit, i) => sum ^ ((a * bit) << BigInt(i)), 0n);
    expect(call('PolynomialMult(a, b)', { a: bits(64, a), b: bits(64, b) })).toBe(expected);
  });
});
