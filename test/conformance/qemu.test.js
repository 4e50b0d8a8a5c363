/** The findings of docs/findings.md. Each has a case that shows it, and a near twin that takes the cause away and agrees. */
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { reproducerLines } from '../../src/diff/case-files.js';
import { diff } from '../../src/diff/public.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';
import { describeQemu } from '../support/qemu.js';
import { describeOnRelease, RELEASES } from '../support/shared.js';

const TILES = { sm: 1, za: 1 };
const LOADED = { x0: '0x10000000', ffr: '0xffff', mem: { '0x10000000': '41'.repeat(16) } };

// prettier-ignore
const FINDINGS = [
  ['SMOPA, outside row 0', '0xa0810000', { ...TILES, p0: '0xffff', z0: '0x100000000', z1: '0x100000000' }, { z0: '0x1', z1: '0x1' }],
  ['SSUBL, with Z longer than V', '0x0e292309', { vl: 256, z9: `0x1${'0'.repeat(32)}` }, { z9: '0x1' }],
  ['LDFF1D, with the first active element past byte 0 of the predicate', '0xa5ff6000', { ...LOADED, p0: '0x100' }, { p0: '0x101' }],
  ['LDFF1SB, with the first active element in the next page', '0xa5df6000', { ...LOADED, p0: '0x4', x0: '0x10000fff' }, { x0: '0x10000ffd' }],
  ['LD1B to a vertical slice', '0xe01f8000', { ...TILES, svl: 256, x0: '0x10000000', p0: '0x1', 'za[27]': '0x1' }, { p0: '0xffffffff' }],
  ['UQXTNB of 2^63, at the longest length', '0x456048c6', { vl: 2048, z6: '0x8000000000000000' }, { z6: '0x7fffffffffffffff' }],
  ['FCVTZS to a negative halfword', '0x5f18ffec', { z31: '0xbc00' }, { z31: '0x3c00' }],
  ['FJCVTZS of a flushed subnormal', '0x1e7e010e', { fpcr: '0x1000000', z8: '0x1' }, { fpcr: '0x0' }],
  ['WHILERW of addresses less than an element apart', '0x257a33f8', { x26: '0x1' }, { x26: '0x2' }],
  ['FMMLA of doubles at 128 bits', '0x64ede7ee', {}, { vl: 256 }],
  ['LDAPR across 16 bytes', '0xb8bfc000', { x0: '0x1000000d' }, { x0: '0x1000000c' }],
];

function findings() {
  let spec;
  beforeAll(async () => void (spec = await loadSpec(RELEASES['2025-09'])));

  function replay(opcode, state) {
    const line = JSON.stringify({ opcode, state: { pc: '0x10010000', ...state } });
    return diff({ spec, model: 'qemu', cases: join(folderWith({ 'case.jsonl': line }), 'case.jsonl') });
  }

  test('generated cases find the 32-bit SMOPA wrong, and the 64-bit one right', async () => {
    const report = await diff({ spec, model: 'qemu', encodings: 'smopa_za_pp_zz_*', count: 30 });
    expect(report.mismatches).toMatchObject([{ encoding: 'smopa_za_pp_zz_32', kind: 'value' }]);
    expect(report.encodings).toContainEqual(
      expect.objectContaining({ encoding: 'smopa_za_pp_zz_64', agree: 30 }),
    );
  });

  test.each(FINDINGS)('%s', async (_, opcode, state, twin) => {
    expect(await replay(opcode, state)).toMatchObject({ disagree: 1 });
    expect(await replay(opcode, { ...state, ...twin })).toMatchObject({ agree: 1 });
  });

  test('like encodings are one cause, with what it needs', async () => {
    const report = await diff({
      spec,
      model: 'qemu',
      encodings: ['SSUBL', 'UADDL', 'REV64_asimd*'],
      count: 12,
    });
    expect(report.causes).toMatchObject([{ conditions: ['only above 128 bits'], encodings: { length: 3 } }]);
  });

  test('cortex-a53, which has no FP16, raises no alarm', async () => {
    const encodings = [
      'FADD_?_floatdp2',
      'FCVT_HS*',
      'FMLAL_asimdsame*',
      'LDAR_LR64*',
      'STXR_SR64*',
      'STLXP_SP32*',
      'PACIASP*',
      'LDR_Q_loadlit',
    ];
    const runnerPrefix = 'qemu-aarch64 -cpu cortex-a53';
    const report = await diff({ spec, model: 'qemu', runnerPrefix, encodings, count: 30 });
    expect(report).toMatchObject({ passed: true, hardlyCompared: [] });
  });

  test("tags and a pointer's bits outside its signature are compared", async () => {
    const options = { spec, model: 'qemu', encodings: ['STG_64Soffset*', 'LDG_*', 'PACIA_64P*'], count: 5 };
    expect(await diff(options)).toMatchObject({ passed: true, agree: 15 });
    const spoilt = `accessor AArch64_MemTag(address: bits(64), accdesc: AccessDescriptor) <=> tag: bits(4)
      begin getter return '0000'; end; setter pass; end; end;
      func AddPACIA(x: bits(64), y: bits(64)) => bits(64) begin return x XOR 1[63:0]; end;`;
    const report = await diff({
      ...options,
      include: [join(folderWith({ 'spoilt.asl': spoilt }), 'spoilt.asl')],
    });
    expect(report.mismatches).toHaveLength(3);
    const cases = join(folderWith({ 'saved.jsonl': reproducerLines(report) }), 'saved.jsonl');
    expect(await diff({ spec, model: 'qemu', cases })).toMatchObject({ passed: true, unsupported: 0 });
  });

  test('no alarm comes of overlaps, gathers, literals, branches or modes', async () => {
    const encodings = [
      'LDP_64*',
      'CASP_*',
      'ld1d_z_p_ai*',
      'st1w_z_p_bz*',
      'LDR_64_loadlit',
      'BL*_only*',
      'BLR_*',
      'addha*',
    ];
    expect(await diff({ spec, model: 'qemu', encodings, count: 30 })).toMatchObject({ passed: true });
  });
}

describeOnRelease('release 2025-09', () => describeQemu('against QEMU 7.2', findings, '7.2'));
