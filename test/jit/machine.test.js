import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { stateFromJson, stateToJson } from '../../src/cases/state-json.js';
import { printSpecialised } from '../../src/jit/public.js';
import { Machine } from '../../src/machine/machine.js';
import { runFromMemory } from '../../src/machine/run.js';
import { Failure } from '../../src/runtime/failure.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith, ROOT } from '../support/cli.js';

const CODE = 0x1000;
const addImmediate = (d, n, imm) => 0x91000000 + (imm << 10) + (n << 5) + d;
const decrement = (d) => 0xf1000400 + (d << 5) + d;
const branchIfNotEqual = (instructions) => 0x54000001 + ((instructions & 0x7ffff) << 5);
const UNDEFINED = 0;

/** A page of our own for each behaviour, with opcodes that the built-in pages leave free. */
const page = (name, bits, operation) => `# ${name}

| 31-10 | 9-5 | 4-0 |
| --- | --- | --- |
| ${bits.padEnd(22, '0')} | Rn | Rd |

Encoding: \`${name}\`

\`${name} <Xd>, <Xn>\`

\`\`\`asl
let d : integer = UInt(Rd);
let n : integer = UInt(Rn);
\`\`\`

## Operation

\`\`\`asl
var access : AccessDescriptor;
${operation}
// end
\`\`\`
`;

const OWN = {
  STORE: 'Mem{32}(X{64}(n), access) = X{32}(d);',
  // It changes what it has loaded, and may then fault.
  BUMP: 'Mem{64}(X{64}(n), access) = Mem{64}(X{64}(n), access) + 1;\nX{64}(d) = Mem{64}(X{64}(d), access);',
  COUNT: 'Counter = Counter + Step;\nX{64}(d) = Counter[63:0] + X{64}(n);',
};
const own = (name, d, n) => 0x1f000000 + (Object.keys(OWN).indexOf(name) << 22) + (n << 5) + d;
let folder, spec;
beforeEach(async () => {
  folder = folderWith({
    ...Object.fromEntries(
      Object.entries(OWN).map(([name, text], i) => [
        `pages/${name}.md`,
        page(name, `00011111${i.toString(2).padStart(2, '0')}`, text),
      ]),
    ),
    'globals.asl': 'var Counter : integer = 0;\nvar Step : integer = 2;',
    'carry.asl':
      "func AddWithCarry{N}(x : bits(N), y : bits(N), c : bit) => (bits(N), bits(4)) begin return (x XOR y, '0000'); end;",
  });
  spec ??= await loadSpec([join(ROOT, 'spec-snippets'), join(folder, 'pages')]);
});
const machineWith = (jit, include = 'globals.asl') =>
  new Machine(spec, { jit, include: [join(folder, include)] });

function stateWith(opcodes, registers = {}) {
  const state = stateFromJson({ pc: CODE, ...registers });
  opcodes.forEach((opcode, i) => state.memory.write(BigInt(CODE + 4 * i), 4, opcode));
  return state;
}

/** Runs compiled and walked, holds the two to each other, and gives the compiled run. */
function both(makeState, bounds = {}) {
  const [compiled, walked] = [true, false].map((jit) => {
    const [machine, state, counts] = [machineWith(jit), makeState(), new Map()];
    const { reason, execution } = runFromMemory(machine, state, { instructions: 1e5, counts, ...bounds });
    const result = {
      reason,
      cause: execution?.cause.report(),
      counts,
      retired: state.retired,
      ...stateToJson(state),
    };
    return { machine, state, result };
  });
  expect(compiled.result).toEqual(walked.result);
  expect(compiled.machine.engine.totals.instructions).toBeGreaterThan(50);
  return compiled;
}

const LOOP = [addImmediate(0, 0, 3), decrement(1), branchIfNotEqual(-2), UNDEFINED];

test('a hot loop is compiled, and counts its instructions exactly', () => {
  const { result } = both(() => stateWith(LOOP, { x1: 500 }));
  expect(result).toMatchObject({ x0: '0x5dc', pc: '0x100c', nzcv: '0x6', retired: 1500 });
  expect(result.counts.get('B_only_condbranch')).toBe(500);
});

test('a run stops after exactly as many instructions as it was given', () => {
  expect(both(() => stateWith(LOOP, { x1: 500 }), { instructions: 1000 }).result).toMatchObject({
    reason: 'count',
    pc: '0x1004',
    x0: '0x3ea',
  });
});

test('a breakpoint that is set inside compiled code stops it', () => {
  const { machine, state } = both(() => stateWith(LOOP, { x1: 500 }), { instructions: 300 });
  expect(runFromMemory(machine, state, { instructions: 1e5, breakpoints: new Set([0x1008n]) })).toEqual({
    reason: 'breakpoint',
  });
  expect([state.pc, state.retired]).toEqual([0x1008n, 302]);
});

test('code that a compiled store changes runs as it now is', () => {
  // The store walks up through memory, and in round 100 it makes the first instruction add 100.
  const code = [
    addImmediate(0, 0, 1),
    own('STORE', 2, 3),
    addImmediate(3, 3, 4),
    decrement(1),
    branchIfNotEqual(-4),
    UNDEFINED,
  ];
  const { result } = both(
    () => stateWith(code, { x1: 101, x2: addImmediate(0, 0, 100), x3: CODE - 4 * 99 }),
    { instructions: 501 },
  );
  expect(result.x0).toBe('0xc8');
});

test('code that changes between two runs is compiled again', () => {
  const { machine, state } = both(() => stateWith(LOOP, { x1: 500 }), { instructions: 300 });
  state.memory.write(BigInt(CODE), 4, addImmediate(0, 0, 1));
  runFromMemory(machine, state, { instructions: 1e5 });
  expect(stateToJson(state).x0).toBe(`0x${(100 * 3 + 400).toString(16)}`);
});

test('a snapshot keeps its memory while compiled code goes on storing', () => {
  const code = [own('STORE', 1, 2), decrement(1), branchIfNotEqual(-2), UNDEFINED];
  const { machine, state } = both(() => stateWith(code, { x1: 500, x2: 0x5ffe }), { instructions: 300 });
  const snapshot = state.clone();
  runFromMemory(machine, state, { instructions: 1e5 });
  expect([snapshot, state].map(({ memory }) => memory.read(0x5ffen, 4))).toEqual([401, 1]);
});

test.each([0x5000, 0x5ffc])(
  'an instruction that faults after a store to address %i has stored once',
  (address) => {
    const refuse = () => {
      throw new Failure('fault', 'no page');
    };
    const bus = { allows: (number) => number !== 0, read: refuse, write: refuse, clone: () => bus };
    const withChain = () => {
      const state = stateWith([own('BUMP', 1, 2), 0x54000000 + (0x7ffff << 5) + 14], {
        x1: 0x8000,
        x2: address,
      });
      for (let i = 0; i < 99; i++) state.memory.write(BigInt(0x8000 + 8 * i), 8, BigInt(0x8008 + 8 * i));
      state.memory.bus = bus;
      return state;
    };
    const { state, result } = both(withChain);
    expect([result.reason, state.memory.read(BigInt(address), 8)]).toEqual(['outcome', 101n]);
  },
);

test('globals are followed, whether compiled code or anything else changes them', () => {
  const code = [own('COUNT', 0, 31), decrement(1), branchIfNotEqual(-2), UNDEFINED];
  const { machine, state } = both(() => stateWith(code, { x1: 200 }), { instructions: 300 });
  state.globals.set('Step', 10);
  runFromMemory(machine, state, { instructions: 1e5 });
  expect([state.globals.get('Counter'), stateToJson(state).x0]).toEqual([1200, '0x4b0']);
});

test('editing the library or a page changes the compiled result', async () => {
  const run = (machine) => {
    const state = stateFromJson({ x1: 5 });
    machine.executeQuickly(state, decrement(1));
    return [stateToJson(state).x1, machine.engine.totals.instructions];
  };
  const text = readFileSync(join(ROOT, 'spec-snippets/SUBS_addsub_imm.md'), 'utf8');
  const edited = folderWith({ 'subs.md': text.replace("'1');", "'0');") });
  expect(run(machineWith('always'))).toEqual(['0x4', 1]);
  expect(run(machineWith('always', 'carry.asl'))).toEqual(['0xfffffffffffffffb', 1]);
  expect(run(new Machine(await loadSpec(join(edited, 'subs.md')), { jit: 'always' }))).toEqual(['0x3', 1]);
});

test('the specialised text has only what the opcode needs', () => {
  const lines = (opcode) => printSpecialised(machineWith(true), stateFromJson({}), opcode).lines;
  expect(lines(addImmediate(0, 1, 3))).toEqual(['X{64}(0) = X{64}(1) + 3;']);
  expect(lines(own('STORE', 2, 3))).toEqual(['Mem{32}(X{64}(3)) = X{32}(2);']);
});
