/** LLVM as a second opinion on disassembly. */
import { spawnSync } from 'node:child_process';
import { findAssemblers } from '../../src/host/assembler.js';

export const LLVM = findAssemblers().find((path) => /llvm-mc-19$/.test(path));

const A64 = ['-triple=aarch64', '-mattr=+all'];
const bytesOf = (word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 255).join(' ');

/** One line of output for each line of input, or undefined where `refusal` is reported for it. */
function eachLine(options, lines, refusal) {
  const run = { input: lines.join('\n'), encoding: 'utf8', maxBuffer: 1 << 28 };
  const { stdout, stderr } = spawnSync(LLVM, options, run);
  const refused = new Set([...stderr.matchAll(refusal)].map(([, line]) => line - 1));
  const texts = stdout.match(/(?<=^\t)[a-z].*/gm) ?? [];
  if (texts.length !== lines.length - refused.size)
    throw new Error(`LLVM lost count: ${stderr.slice(0, 300)}`);
  let next = 0;
  return lines.map((_, i) => (refused.has(i) ? undefined : texts[next++].replace(/\s*\/\/.*/, '')));
}

export const llvmText = (words) =>
  eachLine(['--disassemble', ...A64], words.map(bytesOf), /:(\d+):\d+: warning: invalid/g);

/** LLVM's own spelling of each line. A NOP follows each, as LLVM objects to what follows a MOVPRFX. */
export function respelt(lines) {
  const padded = lines.flatMap((line) => [line, 'brk #0']);
  return eachLine(A64, padded, /:(\d+):\d+: error/g).filter((_, i) => i % 2 === 0);
}

const ELEMENT_BITS = { b: 8, h: 16, s: 32, d: 64 };

function listOf(_, bank, first, suffix, last) {
  const count = ((last - first + 32) % 32) + 1;
  return Array.from({ length: count }, (_, i) => `${bank}${(Number(first) + i) % 32}${suffix}`).join(',');
}

/** Each of ZA's tiles as the 64-bit tiles that it is made of. */
function tilesOf(_, list) {
  const tiles = list.split(',').flatMap((name) => {
    const [, first = 0, size = 'b'] = /^za(?:(\d)\.(\w))?$/.exec(name) ?? [];
    const stride = ELEMENT_BITS[size] / 8;
    return name ? [0, 1, 2, 3, 4, 5, 6, 7].filter((tile) => tile % stride === Number(first)) : [];
  });
  return `zero{${tiles.sort()}}`;
}

/** Removes the differences of spelling: spaces, the base of numbers, ranges of registers, and a folded shift. */
export function normalised(text) {
  const width = /^mov\sw/.test(text) ? 32 : (ELEMENT_BITS[/^(?:mov|dupm)\sz\d+\.(\w)/.exec(text)?.[1]] ?? 64);
  return text
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/ ?([^\w ]) ?/g, '$1')
    .replace(/\b([zvp])(\d+)(\.\w+|)-\1(\d+)\3/g, listOf)
    .replace(/(?<=^pmov.*)\[0\]/, '')
    .replace(/^zero\{((?:za[\d.a-z,]*)?)\}$/, tilesOf)
    .replace(/^(\w+ z.*)#(-?[1-9]\d*),lsl#8$/, (_, start, value) => `${start}#${value * 256}`)
    .replace(/#(-?\d+\.\d+(e[+-]\d+)?)/, (_, value) => `#f${Number(value)}`)
    .replace(/(#-|#|(?<=[,[:]))(0x[\da-f]+|\d+)\b/g, (_, sign, digits) =>
      String(BigInt.asUintN(width, sign === '#-' ? -BigInt(digits) : BigInt(digits))).replace(/^/, '#'),
    )
    .replace(/\bhs$|(?<=\.)hs\b/, 'cs')
    .replace(/\blo$|(?<=\.)lo\b/, 'cc');
}

/** For A32 and T32, where a width qualifier, a repeated first operand and the sign of zero are also only spelling. */
export function normalised32(text) {
  const plain = text
    .replace(/\.w\b/, '')
    .replace(/^(add|sub|mov)w/, '$1')
    .replace(/^(\w+?)(hs|lo)\b/, (_, stem, code) => stem + (code === 'hs' ? 'cs' : 'cc'))
    .replace(/^(vldm|vstm)ia/, '$1')
    .replace(/^isb sy/, 'isb')
    .replace(/#0\.0$/, '#0')
    .replace(/^(\S+\s+)(\w+), \2,/, '$1$2,')
    .replace(/, #-?0\]/, ']')
    .replace(/#-(\d+)$/, (_, digits) => `#${2 ** 32 - digits}`)
    .replace(/#(\d+), #(\d+)$/, (whole, value, by) =>
      /^(.bfx|bf[ci])/.test(text) ? whole : `#${((value >>> by) | (value << (32 - by))) >>> 0}`,
    );
  return normalised(plain);
}
