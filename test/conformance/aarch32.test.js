import { beforeAll, expect, test } from 'vitest';
import { Machine } from '../../src/machine/machine.js';
import { registersOf } from '../../src/runtime/registers.js';
import { loadSpec } from '../../src/spec/load.js';
import { AARCH32_DIFFERENCES } from '../support/aarch32-differences.js';
import { textOf } from '../support/lone-pages.js';
import { randomOpcodes, randomWords } from '../support/random-opcodes.js';
import { AARCH32_RELEASES, describeShared, disagreement, recordedCases } from '../support/shared.js';

const OPCODES_EACH = 12;
const IT_STATES = [0, 0, 0, 0xe8, 0xe4, 0x08, 0x1c];

for (const [release, paths] of Object.entries(AARCH32_RELEASES).slice(1)) {
  describeShared(`AArch32 of ${release}`, () => {
    let machine, recorded;
    beforeAll(async () => {
      machine = new Machine(await loadSpec(paths));
      recorded = [...recordedCases('../cases-aarch32/a32.jsonl', '../cases-aarch32/t32.jsonl')];
    });

    test('agrees on the 12,117 recorded cases, but for those traced to a line of its text', () => {
      expect(recorded).toHaveLength(12117);
      const counts = new Map(AARCH32_DIFFERENCES.map(({ cause }) => [cause, 0]));
      const unexplained = [];
      for (const each of recorded) {
        const result = disagreement(machine, each);
        if (!result) continue;
        const { instruction } = machine.execute(each.state.clone(), each.opcode);
        const difference = AARCH32_DIFFERENCES.find(
          ({ ids, outcome, line, holds }) =>
            ids.test(each.id) && outcome === result.outcome && line.test(textOf(instruction)) && holds(each),
        );
        if (difference) counts.set(difference.cause, counts.get(difference.cause) + 1);
        else unexplained.push(`${each.id} ${each.json.asm}: ${result.outcome} ${result.message ?? ''}`);
      }
      expect(unexplained).toEqual([]);
      expect([...counts]).toEqual(AARCH32_DIFFERENCES.map(({ cause, count }) => [cause, count]));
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
