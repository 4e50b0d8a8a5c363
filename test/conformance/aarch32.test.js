import { beforeAll, expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { Machine } from '../../src/machine/machine.js';
import { registersOf } from '../../src/runtime/registers.js';
import { loadSpec } from '../../src/spec/load.js';
import { AARCH32_DIFFERENCES } from '../support/aarch32-differences.js';
import { textOf } from '../support/lone-pages.js';
import { randomOpcodes, randomWords } from '../support/random-opcodes.js';
import { AARCH32_RELEASES, describeShared, disagreement, recordedCases } from '../support/shared.js';

/** FEAT_AA32BF16 and FEAT_AA32I8MM. */
const LATER_THAN_2018 = /\.bf16|^v(us|su)dot|^v(s|u|us)mmla/;
const OPCODES_EACH = 12;
const IT_STATES = [0, 0, 0, 0xe8, 0xe4, 0x08, 0x1c];

for (const [release, paths] of Object.entries(AARCH32_RELEASES)) {
  describeShared(`AArch32 of ${release}`, () => {
    const differences = AARCH32_DIFFERENCES[release];
    let machine, recorded;
    beforeAll(async () => {
      machine = new Machine(await loadSpec(paths));
      recorded = [...recordedCases('../cases-aarch32/a32.jsonl', '../cases-aarch32/t32.jsonl')];
    });

    test('agrees on the 12,117 recorded cases, but for those traced to a line of its text', () => {
      expect(recorded).toHaveLength(12117);
      const counts = new Map(differences.map(({ cause }) => [cause, 0]));
      const unexplained = [];
      const library = machine.spec
        .for('a32')
        .shared[0].filter(({ names }) => /^LS[LR]_C$/.test(names[0]))
        .map(({ source }) => source.text)
        .join();
      let absent = 0;
      for (const each of recorded) {
        const result = disagreement(machine, each);
        if (!result) continue;
        const [instruction] = machine.spec.for(each.state.isa).table.candidates(each.opcode);
        if (!instruction && result.outcome === 'undefined' && LATER_THAN_2018.test(each.json.asm)) {
          absent++;
          continue;
        }
        const difference = differences.find(
          ({ ids, outcome, line, holds }) =>
            ids.test(each.id) &&
            outcome === result.outcome &&
            (line.test(textOf(instruction)) || line.test(library)) &&
            holds(each, instruction.encoding),
        );
        if (difference) counts.set(difference.cause, counts.get(difference.cause) + 1);
        else unexplained.push(`${each.id} ${each.json.asm}: ${result.outcome} ${result.message ?? ''}`);
      }
      expect(unexplained).toEqual([]);
      expect([absent, ...counts]).toEqual([
        release === '2018' ? 228 : 0,
        ...differences.map(({ cause, count }) => [cause, count]),
      ]);
    });

    test('has no fault that `check` can find', async () => {
      const { faults, departures, encodings } = await check([paths[0]], { spec: paths.slice(1) });
      expect([...faults, ...departures]).toEqual([]);
      expect(encodings).toBeGreaterThan(2000);
    });

    test('ends random opcodes of every encoding in an architectural outcome or a named lack', () => {
      const wrong = [];
      for (const isa of ['a32', 't32']) {
        const states = recorded.filter(({ state }) => state.isa === isa);
        const it = registersOf(isa).find(({ name }) => name === 'it');
        for (const { encoding } of machine.spec.for(isa).instructions) {
          const picks = randomWords(`state ${encoding.name}`, OPCODES_EACH);
          randomOpcodes(encoding, OPCODES_EACH).forEach((opcode, i) => {
            const state = states[picks[i] % states.length].state.clone();
            if (isa === 't32') it.set(state, BigInt(IT_STATES[i % IT_STATES.length]));
            if (i % 2 === 0) for (let n = 0; n < 15; n++) state.values[n] &= 0x10003fc0n;
            const { outcome, cause } = machine.execute(state, opcode);
            if (
              outcome === 'error' ||
              (outcome === 'unsupported' && !/coprocessor.* is not modelled$/.test(cause.message))
            )
              wrong.push(`${encoding.name} 0x${opcode.toString(16)}: ${cause.summary()}`);
          });
        }
      }
      expect(wrong).toEqual([]);
    });
  });
}
