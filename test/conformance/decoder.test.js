/** The decode table and the decode blocks against LLVM's disassembler, which was written apart from both. */
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { findAssemblers } from '../../src/host/assembler.js';
import { preferredAlias } from '../../src/code/alias.js';
import { Machine } from '../../src/machine/machine.js';
import { State } from '../../src/runtime/state.js';
import { loadSpec } from '../../src/spec/load.js';
import { Spec } from '../../src/spec/spec.js';
import { documented } from '../support/documented.js';
import { randomOpcodes, randomWords } from '../support/random-opcodes.js';
import { describeOnRelease, RELEASES } from '../support/shared.js';

const LLVM = findAssemblers().find((path) => /llvm-mc-19$/.test(path));
if (!LLVM) console.warn('Skipped, as llvm-mc-19 is absent: the decoder against LLVM');

/** The mnemonic of each word, or undefined where LLVM finds no instruction. */
function disassemble(words) {
  const input = words
    .map((word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 255).join(' '))
    .join('\n');
  const options = ['--disassemble', '-triple=aarch64', '-mattr=+all'];
  const { stdout, stderr } = spawnSync(LLVM, options, { input, encoding: 'utf8', maxBuffer: 1 << 28 });
  const invalid = new Set([...stderr.matchAll(/:(\d+):\d+: warning: invalid/g)].map(([, line]) => line - 1));
  const mnemonics = stdout.match(/(?<=^\t)[a-z]\w*/gm);
  expect(mnemonics).toHaveLength(words.length - invalid.size);
  let next = 0;
  return words.map((_, i) => (invalid.has(i) ? undefined : mnemonics[next++]));
}

/** `SMLAL{2}` is both SMLAL and SMLAL2, and `BFMLAL<bt>` is BFMLALB and BFMLALT. */
function spells({ encoding: { syntax } }, mnemonic) {
  const pattern = syntax
    .split(/[ .]/)[0]
    .replace(/\{(\w+)\}/g, '($1)?')
    .replace(/<\w+>/g, '\\w+');
  return new RegExp(`^${pattern}$`, 'i').test(mnemonic);
}

/** By our page or outcome, and LLVM's mnemonic. */
const REASONS = [
  [/^undefined (mrs|msr|mrrs|msrr)$/, 'LLVM names unallocated system opcodes as registers'],
  [/^undefined (hlt|hvc|movt|udf)$/, 'the decode itself is undefined on this platform'],
  [/^undefined t(start|test|commit|cancel)$/, 'this release has no transactions'],
  [/^(CPY|SET)\w+ invalid$/, 'LLVM refuses overlapping registers, which the Operation deals with'],
  [/^(STSHH|SHUH|STCPH) hint$|^DSB dfb$|^BFM bfi$/, 'the same instruction by another name'],
];

describeOnRelease('the decoder of release 2025-09', () => {
  test.skipIf(!LLVM)('finds the instruction that LLVM 19 finds', async () => {
    const { pages, shared, instructions } = await loadSpec(RELEASES['2025-09']);
    const decodeOnly = pages.map((page) => ({
      ...page,
      operation: page.operation.map((source) => ({ ...source, text: '' })),
    }));
    const machine = new Machine(new Spec([{ pages: decodeOnly, shared: shared[0], whole: true, notes: [] }]));
    // Random words seldom hit the small encodings, so each adds some of its own, and their neighbours by one bit.
    const drawn = instructions.flatMap(({ encoding }) => randomOpcodes(encoding, 8));
    const flips = randomWords('bits', drawn.length);
    const words = [
      ...randomWords('words', 200_000),
      ...drawn,
      ...drawn.map((word, i) => (word ^ (1 << flips[i])) >>> 0),
    ];
    const theirs = disassemble(words);
    const state = new State();
    const ours = words.map((word) => machine.execute(state, word));
    const knownToLlvm = new Set(
      ours.filter((_, i) => theirs[i]).map(({ instruction }) => instruction?.encoding),
    );
    const counts = { same: 0, neither: 0, newer: 0, unpredictable: 0 };
    const others = [];
    ours.forEach(({ outcome, instruction, choices }, i) => {
      const alias = () => preferredAlias(machine, instruction, words[i]);
      if (outcome === 'undefined' && !theirs[i]) counts.neither++;
      else if (
        outcome === 'ok' &&
        theirs[i] &&
        [instruction, alias()].some((each) => each && spells(each, theirs[i]))
      )
        counts.same++;
      else if (outcome === 'ok' && !knownToLlvm.has(instruction.encoding)) counts.newer++;
      else if (choices.length > 0) counts.unpredictable++;
      else
        others.push({
          word: words[i],
          key: `${outcome === 'ok' ? instruction.page.id : outcome} ${theirs[i] ?? 'invalid'}`,
        });
    });
    expect(others.filter(({ key }) => !REASONS.some(([pattern]) => pattern.test(key)))).toEqual([]);
    expect(documented('word').map((row) => Number(row.at(-1)))).toEqual([
      ...Object.values(counts),
      others.length,
    ]);
  });
});
