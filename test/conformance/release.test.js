import { beforeAll, expect, test } from 'vitest';
import { CHOICES } from '../../src/machine/choices.js';
import { Machine } from '../../src/machine/machine.js';
import { PSTATE_BIT, SLOT } from '../../src/runtime/state.js';
import { loadSpec } from '../../src/spec/load.js';
import { documented } from '../support/documented.js';
import { textOf } from '../support/lone-pages.js';
import { QEMU_DIFFERENCES } from '../support/qemu-differences.js';
import { QEMU_FP8_DIFFERENCES } from '../support/qemu-fp8-differences.js';
import { randomOpcodes, randomWords } from '../support/random-opcodes.js';
import { caseFiles, describeShared, disagreement, recordedCases, RELEASES } from '../support/shared.js';

const EXCEPTIONS = new Map([...QEMU_DIFFERENCES, ...QEMU_FP8_DIFFERENCES]);
const OPCODES_EACH = 24;

describeShared('release 2025-09', () => {
  let machine, recorded;
  beforeAll(async () => {
    machine = new Machine(await loadSpec(RELEASES['2025-09']));
    recorded = [...recordedCases(...caseFiles())];
  });

  test('agrees on all 24,367 recorded cases but the listed ones', () => {
    expect(recorded).toHaveLength(24367);
    const differing = recorded.filter((each) => disagreement(machine, each)).map(({ id }) => id);
    expect(differing.sort()).toEqual([...EXCEPTIONS.keys()].sort());
  });

  test('has the line that each exception is traced to, and its cause explains it', () => {
    const listed = recorded.filter(({ id }) => EXCEPTIONS.has(id));
    expect(listed).toHaveLength(EXCEPTIONS.size);
    const unexplained = listed.filter((each) => {
      const { line, explains } = EXCEPTIONS.get(each.id);
      return !line.test(textOf(machine.spec.table.candidates(each.opcode)[0])) || !explains(machine, each);
    });
    expect(unexplained.map(({ id }) => id)).toEqual([]);
  });

  test('ends every encoding that has no recorded case in an architectural outcome or a named lack', () => {
    const covered = new Set(recorded.map(({ id }) => id.split('/')[0]));
    const short = recorded.filter(({ state }) => state.vl <= 512 && state.svl <= 512);
    const groups = new Map();
    const wrong = [];
    for (const { page, encoding } of machine.spec.instructions) {
      if (covered.has(encoding.name)) continue;
      const group = page.group || 'none';
      if (!groups.has(group))
        groups.set(group, { encodings: 0, ok: 0, undefined: 0, trap: 0, fault: 0, unsupported: 0 });
      const counts = groups.get(group);
      counts.encodings++;
      const picks = randomWords(`state ${encoding.name}`, OPCODES_EACH);
      randomOpcodes(encoding, OPCODES_EACH).forEach((opcode, i) => {
        const state = short[picks[i] % short.length].state.clone();
        // Random registers would stop most instructions at their first check.
        if (i % 2 === 0)
          for (let n = 0; n <= SLOT.sp; n++) state.values[n] &= 0x10003fc0n >> BigInt(i % 4 ? 0 : 4);
        if (i % 3 !== 0) state.pstate |= (1 << PSTATE_BIT.sm) | (1 << PSTATE_BIT.za);
        state.fitVectors();
        const { outcome, cause } = machine.execute(state, opcode);
        counts[outcome]++;
        if (
          outcome === 'error' ||
          (outcome === 'unsupported' && !/\w.* is not modelled$/.test(cause.message))
        )
          wrong.push(`${encoding.name} 0x${opcode.toString(16)}: ${cause.summary()}`);
      });
    }
    expect(wrong).toEqual([]);
    const rows = [...groups].map(([group, counts]) => [group, ...Object.values(counts).map(String)]);
    expect(documented('group').map((row) => row.join(' '))).toEqual(rows.sort().map((row) => row.join(' ')));
  });

  test.each(Object.keys(RELEASES))(
    'the choices allow just the answers that the pages of %s assert',
    async (release) => {
      const text = (await loadSpec(RELEASES[release])).instructions.map(textOf).join('\n');
      const asserted = [...text.matchAll(/\(Unpredictable_(\w+)\);\s*assert c IN \{([^}]*)/g)];
      expect(asserted.length).toBeGreaterThan(50);
      for (const [, name, answers] of asserted)
        expect(CHOICES.get(name)?.toSorted(), name).toEqual(answers.match(/(?<=Constraint_)\w+/g).sort());
      // WFxTDEBUG is asked only in Debug state.
      expect(
        [...new Set(text.match(/(?<=Unpredictable_)\w+/g))].filter((name) => !CHOICES.has(name)),
      ).toEqual(['WFxTDEBUG']);
    },
  );
});
