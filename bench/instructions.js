/** Instructions a second on release 2025-09. Each execution is given its opcode and a state, as a case is. */
import { strict as assert } from 'node:assert';
import { DEFAULT_HEAT } from '../src/jit/engine/engine.js';
import { Machine } from '../src/machine/machine.js';
import { runFromMemory } from '../src/machine/run.js';
import { stateFromJson } from '../src/cases/state-json.js';
import { loadSpec } from '../src/spec/load.js';
import { RELEASE, report, reportRate, seconds } from './measure.js';

let seed = 1;
const random = (below) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % below;
const randomHex = (bits) => `0x${Array.from({ length: bits / 4 }, () => random(16).toString(16)).join('')}`;
const bank = (prefix, count, value) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [prefix + i, value()]));

/** Results go to registers 0 to 15 and operands come from 16 to 30, so the values stay as varied as they began. */
const threeRegisters = () => random(16) | ((16 + random(15)) << 5) | ((16 + random(15)) << 16);

function rate(machine, json, makeOpcode, kinds = 64) {
  const state = stateFromJson(json);
  const opcodes = Array.from({ length: kinds }, () => makeOpcode() >>> 0);
  // The figure is of steady use, so each opcode first runs often enough to be compiled.
  for (let i = 0; i <= DEFAULT_HEAT; i++) for (const opcode of opcodes) machine.executeQuickly(state, opcode);
  const round = () => {
    let count = 0;
    const time = seconds(() => {
      for (const end = performance.now() + 200; performance.now() < end; count += opcodes.length) {
        for (const opcode of opcodes) {
          const { outcome, cause } = machine.executeQuickly(state, opcode);
          if (outcome !== 'ok') assert.fail(cause.report());
        }
      }
    });
    return count / time;
  };
  return Math.max(...Array.from({ length: 12 }, round));
}

/** Instructions a second in a loop that is fetched from memory, and the same on the tree-walker. */
async function reportLoop(work, json, body, target) {
  const branchBack = 0x14000000 + (-body.length & 0x3ffffff);
  const spec = await loadSpec(RELEASE);
  const [compiled, walked] = [true, false].map((jit) => {
    const [machine, state] = [new Machine(spec, { jit }), stateFromJson({ pc: 0x1000, ...json })];
    [...body, branchBack].forEach((opcode, i) => state.memory.write(BigInt(0x1000 + 4 * i), 4, opcode));
    const round = () => {
      const [before, end] = [state.retired, performance.now() + 200];
      const time = seconds(() => {
        while (performance.now() < end)
          assert.equal(runFromMemory(machine, state, { instructions: jit ? 9009 : 90 }).reason, 'count');
      });
      // The branch is not counted.
      return (((state.retired - before) / time) * body.length) / (body.length + 1);
    };
    return Math.max(...Array.from({ length: jit ? 12 : 3 }, round));
  });
  reportRate(work, compiled, target, `, ${Math.round(compiled / walked)}x the tree-walker`);
}

export async function benchLoops() {
  const doubles = bank('z', 32, () => `0x${(0x3fc + random(6)).toString(16)}${randomHex(52).slice(2)}`);
  const fmadd = () => 0x1f400000 | threeRegisters() | ((16 + random(15)) << 10);
  await reportLoop('a loop of FMADD, double', doubles, Array.from({ length: 8 }, fmadd), 1e6);
  // ld1w z0.s, p0/z, [x0, x1, lsl #2]; ld1w z1.s, p0/z, [x2, x1, lsl #2]; add z2.s, p0/m, z2.s, z0.s; add z3.s, z3.s, z1.s
  const sums = [0xa5414000, 0xa5414041, 0x04800002, 0x04a10063];
  const vectors = {
    vl: 256,
    p0: '0x11111111',
    x0: 0x8000,
    x1: 8,
    x2: 0x8400,
    mem: { '0x8000': randomHex(8 * 2048).slice(2) },
  };
  await reportLoop('a loop of SVE adds and loads, 256 bits', vectors, [...sums, ...sums], 3e6);
}

export async function benchInstructions() {
  const machine = new Machine(await loadSpec(RELEASE));
  const addresses = bank('x', 31, () => `0x${(0x10000000 + 8 * random(256)).toString(16)}`);
  const mem = { '0x10000000': randomHex(8 * 4096).slice(2) };
  const doubles = bank('z', 32, () => `0x${(0x3f0 + random(32)).toString(16)}${randomHex(52).slice(2)}`);

  reportRate(
    'ADD (shifted register), 64-bit',
    rate(
      machine,
      bank('x', 31, () => randomHex(64)),
      () => 0x8b000000 | threeRegisters(),
    ),
    500_000,
  );
  const load = () => 0xf9400000 | (random(256) << 10) | (threeRegisters() & 0x3ff);
  reportRate('LDR (immediate), 64-bit', rate(machine, { ...addresses, mem }, load), 200_000);
  reportRate(
    'FADD, double',
    rate(machine, doubles, () => 0x1e602800 | threeRegisters()),
    50_000,
  );
  reportRate(
    'SVE ADD, 32-bit lanes, 128 bits',
    rate(
      machine,
      bank('z', 32, () => randomHex(128)),
      () => 0x04a00000 | threeRegisters(),
    ),
    100_000,
  );

  const store = () => 0xa1608008 | (random(8) << 10) | (random(31) << 5) | (random(2) << 4) | random(4);
  const [short, middle, long] = [128, 512, 2048].map((svl) =>
    rate(
      machine,
      { sm: 1, svl, ...addresses, ...bank('z', 32, () => randomHex(svl)), ...bank('p', 16, () => '0x8001') },
      store,
      8,
    ),
  );
  reportRate('STNT1B, four registers, 512 bits', middle, 100_000);
  const [atShort, atLong] = [1e9 / short / 64, 1e9 / long / 1024];
  const measured = `${Math.round(atLong)} ns, ${(atLong / atShort).toFixed(2)}x the ${Math.round(atShort)} ns at 128`;
  report('STNT1B, per element at 2048 bits', measured, '1.5x', atLong <= 1.5 * atShort);
}
