/** Which registers hold floats, against what each instruction is documented to take and give. */
import { expect, test } from 'vitest';
import { floatUses } from '../../src/cases/floats/uses.js';
import { stateFromJson } from '../../src/cases/state-json.js';
import { disassemble } from '../../src/code/disassemble.js';
import { loadSpec } from '../../src/spec/load.js';
import { describeOnRelease, RELEASES } from '../support/shared.js';

describeOnRelease('floats', () => {
  const loading = () => loadSpec(RELEASES['2025-09']);
  let spec;
  test.each([
    [0x1e622820, 'fadd d0, d1, d2', {}, 'z1 double, z2 double', 'z0 double'],
    [0x1e624000, 'fcvt s0, d0', {}, 'z0 double', 'z0 single'],
    [0x1e23c020, 'fcvt h0, s1', { fpcr: '0x4000000' }, 'z1 single', 'z0 alternative half'],
    [0x1e634020, 'bfcvt h0, s1', {}, 'z1 single', 'z0 BFloat16'],
    [0x4ea1b820, 'fcvtzs v0.4s, v1.4s', {}, 'z1 single', ''],
    [0x4e21d820, 'scvtf v0.4s, v1.4s', {}, '', 'z0 single'],
    [0x4ea0d820, 'fcmeq v0.4s, v1.4s, #0.0', {}, 'z1 single', ''],
    [0x1e214020, 'fneg s0, s1', {}, 'z1 single', 'z0 single'],
    [0x1e6f1000, 'fmov d0, #1.5', {}, '', 'z0 double'],
    [0x65498020, 'fscale z0.h, p0/m, z0.h, z1.h', {}, 'z0 half', 'z0 half'],
    [0x0ec2fc20, 'fmlalb v0.8h, v1.16b, v2.16b', { fpmr: '0x8' }, 'z0 half, z1 E5M2, z2 E4M3', 'z0 half'],
    [0x4ea28420, 'add v0.4s, v1.4s, v2.4s', {}, '', ''],
  ])('%i, %s', async (opcode, assembly, state, read, written) => {
    spec ??= await loading();
    const { text, instruction } = disassemble(spec, opcode);
    const uses = floatUses(spec, instruction, opcode, stateFromJson(state));
    const listed = (formats) =>
      [...formats]
        .map(([{ name }, format]) => `${name} ${format.name}`)
        .sort()
        .join(', ');
    expect([text, listed(uses.read), listed(uses.written)]).toEqual([assembly, read, written]);
  });
});
