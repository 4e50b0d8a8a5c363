/** Compiled code against the tree-walker. CI takes a sample, and ASL_EXHAUSTIVE=1 takes everything. */
import { readdirSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { CaseReader, resultOf, runCase } from '../../src/cases/cases.js';
import { printSpecialised } from '../../src/jit/public.js';
import { Machine } from '../../src/machine/machine.js';
import { PSTATE_BIT, SLOT } from '../../src/runtime/state.js';
import { runProgram } from '../../src/scripting/program.js';
import { loadSpec } from '../../src/spec/load.js';
import { compareFunctions, compareProgram } from '../jit/compare.js';
import { randomProgram } from '../jit/random-programs.js';
import { bareMachine } from '../support/asl.js';
import { folderWith } from '../support/cli.js';
import { randomOpcodes, randomWords } from '../support/random-opcodes.js';
import { AARCH32_RELEASES, describeShared, RELEASES, shared } from '../support/shared.js';

const EXHAUSTIVE = !!process.env.ASL_EXHAUSTIVE;
const oneIn = (count, items) => items.filter((_, i) => EXHAUSTIVE || i % count === 0);

function recorded(folder, { origin }) {
  return readdirSync(shared(folder)).flatMap((name) => {
    const reader = new CaseReader(origin);
    return readFileSync(shared(folder, name), 'utf8')
      .split('\n')
      .flatMap((line) => reader.read(line) ?? []);
  });
}

async function pairOf(paths, machine) {
  const spec = await loadSpec(paths);
  return ['always', false].map((jit) => new Machine(spec, { jit, machine }));
}

/** It also gives the share of the `ok` cases that ran compiled, without which agreement would mean nothing. */
function compare([compiled, walked], cases) {
  const differing = [];
  let [ok, ran] = [0, 0];
  for (const each of cases) {
    const { totals } = compiled.for(each.state.isa).engine;
    const before = totals.instructions;
    const [actual, expected] = [runCase(compiled, each), runCase(walked, each)];
    if (!isDeepStrictEqual(actual, expected)) differing.push(`${each.id} 0x${each.opcode.toString(16)}`);
    if (expected.outcome === 'ok') ok++;
    ran += totals.instructions - before;
  }
  console.log(`${cases.length} cases, ${ok} ok, ${ran} of those compiled`);
  return { differing, share: ran / ok };
}

describeShared('compiled code gives what the tree-walker gives', () => {
  test.each([
    ['A64 2025-09', RELEASES['2025-09'], 'cases', 23],
    ['AArch32 2025-03', AARCH32_RELEASES['2025-03'], 'cases-aarch32', 29],
  ])('on the recorded cases of %s', async (_, paths, folder, stride) => {
    const pair = await pairOf(paths);
    const { differing, share } = compare(pair, oneIn(stride, recorded(folder, pair[0])));
    expect(differing).toEqual([]);
    expect(share).toBeGreaterThan(0.8);
  });

  test('on the recorded cases, with only the functions compiled', async () => {
    const [compiled, walked] = await pairOf(RELEASES['2025-09']);
    const resultOn = (machine, { opcode, state }) => {
      const after = state.clone();
      return resultOf(machine.execute(after, opcode), state, after);
    };
    const differs = (each) => !isDeepStrictEqual(resultOn(compiled, each), resultOn(walked, each));
    const cases = oneIn(19, recorded('cases', walked));
    expect(cases.filter(differs).map(({ id }) => id)).toEqual([]);
  });

  test.each([
    ['2025-09', 'linux'],
    ['2023-03', 'flat'],
  ])('on random opcodes of each encoding of %s, on %s', async (release, machine) => {
    const pair = await pairOf(RELEASES[release], machine);
    const states = recorded('cases', pair[0]).filter(({ state }) => state.vl <= 512 && state.svl <= 512);
    const cases = oneIn(11, pair[0].spec.instructions).flatMap(({ encoding }) =>
      randomOpcodes(encoding, 2).map((opcode, i) => {
        const [pick, control] = randomWords(`${encoding.name} ${i}`, 2);
        const state = states[pick % states.length].state.clone();
        if (i > 0) for (let n = 0; n <= SLOT.sp; n++) state.values[n] &= 0x10003ff0n;
        if (i > 0) state.values[SLOT.system] = BigInt(control & 0x07c80007);
        if (pick & 0x1000_0000) state.pstate |= (1 << PSTATE_BIT.sm) | (1 << PSTATE_BIT.za);
        state.fitVectors();
        return { id: encoding.name, opcode, state };
      }),
    );
    const { differing, share } = compare(pair, cases);
    expect(differing).toEqual([]);
    expect(share).toBeGreaterThan(0.5);
  });

  test("on ASLRef's programs, with their errors", () => {
    const transcript = (file, jit) => {
      let printed = '';
      const machine = bareMachine({ jit }, { print: (text) => (printed += text) });
      try {
        const result = runProgram(machine, {
          file,
          text: readFileSync(shared('asl1-programs', file), 'utf8'),
          dialect: 'asl1',
        });
        return [printed, result];
      } catch (error) {
        return [printed, error.report()];
      }
    };
    const files = Object.keys(JSON.parse(readFileSync(shared('asl1-programs', 'expected.json'), 'utf8')));
    expect(
      files.filter((file) => !isDeepStrictEqual(transcript(file, 'always'), transcript(file, false))),
    ).toEqual([]);
    const differsByFunctions = (file) =>
      !isDeepStrictEqual(...compareFunctions(readFileSync(shared('asl1-programs', file), 'utf8')));
    expect(files.filter(differsByFunctions)).toEqual([]);
  });

  test('and so does the text that `show --specialised` prints', async () => {
    const memory = `accessor Mem{N}(address : bits(64)) <=> value : bits(N) begin
      getter var access : AccessDescriptor; return MemoryBytes{N}(address, access); end;
      setter var access : AccessDescriptor; MemoryBytes{N}(address, access) = value; end; end;
      func NotSpecialised(why : string) begin NotModelled(why); end;`;
    const include = [`${folderWith({ 'memory.asl': memory })}/memory.asl`];
    const machine = new Machine(await loadSpec(RELEASES['2025-09']), { jit: false, include });
    const cases = recorded('cases', machine).filter(
      ({ json, state }) => json.expect.outcome === 'ok' && state.currentVL <= 256,
    );
    const differing = [];
    let printed = 0;
    for (const each of cases.filter((_, i) => i % (EXHAUSTIVE ? 7 : 101) === 0)) {
      const { lines } = printSpecialised(machine, each.state.clone(), each.opcode);
      if (!lines) continue;
      printed++;
      const page = { operation: [{ file: each.id, text: lines.join('\n'), dialect: 'asl1' }] };
      const after = each.state.clone();
      const execution = machine.execute(after, {
        instruction: { page, encoding: { decode: [] } },
        fields: new Map(),
      });
      const actual = { id: each.id, ...resultOf(execution, each.state, after) };
      if (!isDeepStrictEqual(actual, runCase(machine, each)))
        differing.push(`${each.id} 0x${each.opcode.toString(16)} ${actual.message ?? ''}`);
    }
    expect(differing).toEqual([]);
    expect(printed).toBeGreaterThan(100);
  });
});

test('random ASL programs print the same compiled as walked', () => {
  const seeds = Array.from({ length: EXHAUSTIVE ? 1500 : 60 }, (_, i) => 100 + i);
  const differs = ({ compiled, walked }) => !isDeepStrictEqual(compiled, walked);
  expect(seeds.filter((seed) => differs(compareProgram(randomProgram(seed))))).toEqual([]);
  expect(seeds.filter((seed) => !isDeepStrictEqual(...compareFunctions(randomProgram(seed))))).toEqual([]);
});
