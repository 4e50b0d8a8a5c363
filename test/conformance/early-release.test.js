/** The A64 release of 2017, whose ASL0 infers widths, alone and from its own library. */
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { runCase } from '../../src/cases/cases.js';
import { Machine } from '../../src/machine/machine.js';
import { State } from '../../src/runtime/state.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';
import { documented } from '../support/documented.js';
import { textOf } from '../support/lone-pages.js';
import { QEMU_DIFFERENCES } from '../support/qemu-differences.js';
import { randomOpcodes } from '../support/random-opcodes.js';
import { describeShared, disagreement, recordedCases, shared } from '../support/shared.js';

/** The other files are of SVE and SME, which it predates. */
const CASE_FILES = ['base.jsonl', 'advsimd.jsonl', 'float.jsonl'];

const ANY_ALIGNMENT = `boolean AArch64.CheckAlignment(bits(64) address, integer alignment, AccType acctype, boolean iswrite)
    return TRUE;
`;

describeShared('release of 2017', () => {
  let spec, machine, recorded;
  beforeAll(async () => {
    spec = await loadSpec(shared('arm', 'ISA_v82A_A64_xml_00bet3.1.tar.gz'));
    machine = new Machine(spec);
    recorded = [...recordedCases(...CASE_FILES)].filter(
      ({ opcode }) => spec.table.candidates(opcode).length > 0,
    );
  });

  test('agrees on the recorded cases of its encodings, but where its text says otherwise', () => {
    const lenient = new Machine(spec, {
      include: [join(folderWith({ 'any.asl': ANY_ALIGNMENT }), 'any.asl')],
    });
    const pageOf = ({ opcode }) => textOf(spec.table.candidates(opcode)[0]);
    const definitionOf = (name) => spec.shared[0].find(({ names }) => names.includes(name)).source.text;
    const causes = {
      'QEMU differs from every release': (each) => {
        const known = QEMU_DIFFERENCES.get(each.id);
        return known?.line.test(pageOf(each)) && known.explains(machine, each);
      },
      'An unaligned atomic or ordered access': (each) =>
        /check = \(atomic \|\| ordered /.test(definitionOf('AArch64_CheckAlignment')) &&
        runCase(machine, each).outcome === 'fault' &&
        !disagreement(lenient, each),
      'A later instruction in a reserved value': (each) =>
        each.id.includes('_minmax_imm/') &&
        /when '1x' ReservedValue\(\)/.test(pageOf(each)) &&
        runCase(machine, each).outcome === 'undefined',
    };
    const counts = new Map(['None', ...Object.keys(causes)].map((cause) => [cause, 0]));
    const unexplained = [];
    for (const each of recorded) {
      const cause = disagreement(machine, each)
        ? Object.keys(causes).find((name) => causes[name](each))
        : 'None';
      if (cause) counts.set(cause, counts.get(cause) + 1);
      else unexplained.push(each.id);
    }
    expect(unexplained).toEqual([]);
    expect(documented('difference').map(([cause, count]) => [cause, Number(count)])).toEqual([...counts]);
  });

  test('ends no encoding in an error, on seeded random opcodes', () => {
    const errors = spec.instructions.flatMap(({ encoding }) =>
      randomOpcodes(encoding, 4).flatMap((opcode) => {
        const { outcome, cause } = machine.execute(new State(), opcode);
        return outcome === 'error' ? [`${encoding.name}: ${cause.summary()}`] : [];
      }),
    );
    expect(errors).toEqual([]);
  });

  test('runs system instructions', () => {
    const run = (opcode, settings) => {
      const state = recorded[0].state.clone();
      settings.forEach((value, n) => (state.values[n] = value));
      return { outcome: machine.execute(state, opcode).outcome, state };
    };
    const { state } = run(0xd51bd041, [0n, 0x1234n]); // MSR TPIDR_EL0, X1
    machine.execute(state, 0xd53bd040); // MRS X0, TPIDR_EL0
    expect(state.values[0]).toBe(0x1234n);
    const outcomes = {
      wfe: 0xd503205f,
      wfi: 0xd503207f,
      esb: 0xd503221f,
      dsb: 0xd5033f9f,
      dczva: 0xd50b7420,
      svc: 0xd4000001,
      eret: 0xd69f03e0,
    };
    expect(Object.values(outcomes).map((opcode) => run(opcode, [0x1000n]).outcome)).toEqual([
      'ok',
      'ok',
      'ok',
      'ok',
      'ok',
      'trap',
      'undefined',
    ]);
  });
});
