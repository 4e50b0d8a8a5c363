/** Three ASL programs, each beside the same program in plain JavaScript with BigInt. */
import { strict as assert } from 'node:assert';
import { readFileSync } from 'node:fs';
import { loadSpec, Oracle } from '../src/index.js';
import { fastest, report, shared } from './measure.js';

function integers() {
  let sum = 0n;
  for (let j = 0n; j <= 2999n; j++) {
    for (let i = j * 1000n + 1n; i <= j * 1000n + 1000n; i++) sum = (sum + i * 3n) % 1000003n;
  }
  return String(sum);
}

function bits() {
  const mask = (1n << 64n) - 1n;
  let x = 0x139408dcbbf7a44n;
  let sum = 0n;
  for (let round = 0; round < 300_000; round++) {
    x ^= (x << 13n) & mask;
    x ^= x >> 7n;
    x ^= (x << 17n) & mask;
    sum = (sum + x) & mask;
  }
  return `0x${sum.toString(16)}`;
}

function calls() {
  const fibonacci = (n) => (n < 2n ? n : fibonacci(n - 1n) + fibonacci(n - 2n));
  return String(fibonacci(27n));
}

export async function benchPrograms() {
  const oracle = new Oracle(await loadSpec());
  for (const [name, plain, allowed] of [
    ['integers', integers, 1],
    ['bits', bits, 1.5],
    ['calls', calls, 1.5],
  ]) {
    const text = readFileSync(shared('bench', `${name}.asl`), 'utf8');
    assert.equal(oracle.exec(text).output.trim(), plain());
    const [baseline, time] = fastest(15, plain, () => oracle.exec(text));
    const measured = `${time.toFixed(3)} s, ${(time / baseline).toFixed(2)}x JavaScript's ${baseline.toFixed(3)} s`;
    report(`${name}.asl`, measured, `${allowed}x`, time <= allowed * baseline);
  }
}
