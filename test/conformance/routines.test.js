/** Routines on Arm's release: code in memory, how a run ends, and what is marked. The values are worked by hand. */
import { beforeAll, expect, test } from 'vitest';
import { loadSpec, Oracle } from '../../src/index.js';
import { findAssemblers } from '../../src/host/assembler.js';
import { asl, folderWith } from '../support/cli.js';
import { describeOnRelease, RELEASES } from '../support/shared.js';

const SPEC = RELEASES['2025-09'];
const withAssembler = test.skipIf(findAssemblers().length === 0);
/** More rounds than are watched one by one. */
const LONG_LOOP = 'mov x9, #6000; 9: subs x9, x9, #1; b.ne 9b';

describeOnRelease('routines', () => {
  let spec, oracle;
  beforeAll(async () => {
    spec = await loadSpec(SPEC);
    oracle = new Oracle(spec, { limits: { instructions: 100_000 } });
  });
  const run = (text, state) => oracle.runCode(text, { state });
  const printed = (...args) => asl(['run', '--spec', SPEC, ...args]);

  withAssembler.each([
    ['ldr w0, 1f; b 2f; 1: .word 0x11223344; 2: nop', {}, { x0: '0x11223344' }],
    ['adr x0, 1f; .p2align 4; 1: nop', {}, { x0: '0x10' }],
    ['adr x0, 1f; .p2align 4; 1: nop', { pc: '0x1004' }, { x0: '0x1010' }],
    ['ldr x0, =0x1122334455667788', {}, { x0: '0x1122334455667788', pc: '0x4' }],
    ['adrp x1, v; ldrb w0, [x1, :lo12:v]; .data; v: .ascii "A;//"', {}, { x0: '0x41' }],
    ['adr x1, 1f; ldr w0, [x1]; 1: nop', {}, { x0: '0xd503201f' }],
    ['ldr w0, [x1]', { pc: '0x1000', x1: '0x1000' }, { x0: '0xb9400020' }],
    ['adr x1, 1f; ldr w2, =0xd28000e0; str w2, [x1]; 1: nop', {}, { x0: '0x7' }],
    ['fadd d0, d1, d2', { d1: '0x3ff0000000000000' }, { z0: '0x3ff0000000000000' }],
    [
      '.text:00001000 ADRL X0, unk_2010\n.text:00001008 MOV W1, #0x12345678\n.text:00001010 LDR X2, =0x1122334455',
      {},
      { x0: '0x2010', x1: '0x12345678', x2: '0x1122334455' },
    ],
    ['bl 1f; .word 5; 1: ldr w0, [x30]', {}, { x0: '0x5' }],
    ['.macro bump r, n; add \\r, \\r, #\\n; .endm; .rept 3; bump x0, 2; .endr', {}, { x0: '0x6' }],
    ["n = 3; total .req x0; mov total, #'a' + n", {}, { x0: '0x64' }],
    [
      '_f: ; @f\n adrp x1, _v@PAGE\n ldr x0, [x1, _v@PAGEOFF] ; =9\n .section __DATA,__data\n_v: .quad 9',
      {},
      { x0: '0x9' },
    ],
    [
      'twice(long):\n lsl x0, x0, 1\n b next(int, char const*)\nnext(int, char const*):\n ret',
      { x0: 4 },
      { x0: '0x8' },
    ],
    [
      'ldr x0, [x1]',
      { pc: '0x1000', x1: '0x1000', mem: { '0x1000': '2a' } },
      { x0: expect.stringMatching(/2a$/) },
    ],
  ])('%j', (text, state, changed) => expect(run(text, state)).toMatchObject({ outcome: 'ok', changed }));

  withAssembler.each([
    'ldr x0, [x1]',
    'adr x2, 1f; 1: ldr x0, [x1]',
    'ldr x2, =0x123456789; ldr x0, [x1]',
    `${LONG_LOOP}; ldr x0, [x1]`,
  ])('with no pc, %j finds zeros at 0', (text) => expect(run(text, { x0: 1 }).changed.x0).toBe('0x0'));

  withAssembler.each(
    ['', `${LONG_LOOP}; `].flatMap((lead) => [
      [`${lead}add x0, x0, #1; ret; mov x0, #9`, 'return', '0x1'],
      [`${lead}bl 1f; add x0, x0, #1; ret; 1: add x0, x0, #2; ret`, 'return', '0x3'],
      [
        `${lead}mov x19, x30; bl 1f; mov x30, x19; ret; 1: mov x20, x30; bl 2f; ret x20; 2: mov x0, #4; ret`,
        'return',
        '0x4',
      ],
      [`${lead}adr x30, 1f; ret; nop; 1: mov x0, #5`, 'left', '0x5'],
      [`${lead}mov x0, #1; cbnz x0, .; mov x0, #9`, 'loop', '0x1'],
      [`${lead}adr x1, 1f; mov x0, #1; 1: br x1`, 'loop', '0x1'],
      [`${lead}mov x0, #1; bl .+0x1000; mov x0, #9`, 'strayed', '0x1'],
    ]),
  )('%j ends by %s', (text, end, x0) =>
    expect(run(text)).toMatchObject({ outcome: 'ok', end, changed: { x0 } }),
  );

  withAssembler.each(['br x0', 'ret x0', `${LONG_LOOP}; br x0`])(
    '%j to an address that is not aligned faults',
    (text) => expect(run(text, { x0: '0x1002' }).outcome).toBe('fault'),
  );

  withAssembler('a value left UNKNOWN marks what is made from it, until it is overwritten', () => {
    const choosing = new Oracle(spec, {
      choices: { WBOVERLAPLD: 'UNKNOWN' },
      limits: { instructions: 100_000 },
    });
    const overlapping = '.inst 0xf8408400';
    const unknown = (text) => choosing.runCode(`${overlapping}; ${text}`).unknown;
    expect(unknown('add x1, x0, #1; mov x0, #1; str x1, [x2]; mov x3, #1')).toEqual(['x1', 'mem']);
    expect(unknown('and x1, x0, xzr; mov x0, #1')).toEqual([]);
    expect(unknown('cbz x0, 1f; nop; 1: nop')).toContain('pc');
    expect(unknown(`${LONG_LOOP}; add x1, x0, #1; mov x0, #1`)).toEqual(['x1']);
    const { steps } = JSON.parse(
      printed(`${overlapping}; add x1, x0, #1; nop`, '--choose', 'WBOVERLAPLD=UNKNOWN', '--json').stdout,
    );
    expect(steps.map((step) => step.unknown)).toEqual([['x0'], ['x1'], []]);
  });

  // An assembler refuses some of these pairs, so each instruction is assembled alone.
  const opcodeOf = (text) => JSON.parse(asl(['run', '--json', '--spec', SPEC, text]).stdout).steps[0].opcode;
  withAssembler.each([
    ['movprfx z0, z1', 'add z0.b, p0/m, z0.b, z3.b', undefined],
    ['movprfx z0.d, p1/z, z1.d', 'fcvt z0.s, p1/m, z3.d', undefined],
    ['movprfx z0, z1', 'ext z0.b, z0.b, z3.b, #1', undefined],
    ['movprfx z0, z1', 'nop', 'takes no prefix'],
    ['movprfx z0, z1', 'add z0.b, z2.b, z3.b', 'takes no prefix'],
    ['movprfx z0, z1', 'add z2.b, p0/m, z2.b, z3.b', 'destination is not z0'],
    ['movprfx z0, z1', 'fmla z0.s, p0/m, z0.s, z3.s', 'z0 as a source'],
    ['movprfx z0.b, p1/m, z1.b', 'add z0.b, p0/m, z0.b, z3.b', 'predicate is not p1'],
    ['movprfx z0.h, p0/m, z1.h', 'add z0.b, p0/m, z0.b, z3.b', '8 bits, not 16'],
    ['movprfx z0.b, p0/m, z1.b', 'add z0.b, z0.b, #1', 'only the unpredicated'],
  ])('%s; %s: %s', (prefix, next, rule) => {
    const { outcome, unpredictable } = run([prefix, next].map(opcodeOf));
    expect({ outcome, unpredictable }).toEqual({
      outcome: 'ok',
      unpredictable: rule && [expect.stringContaining(rule)],
    });
  });

  test.each(['200080d2', '000080d2', 'c0035fd6'])('%s gets the hint that its bytes are reversed', (word) =>
    expect(printed(word).stdout).toMatch(/UNDEFINED[^]*help: with its bytes reversed/),
  );

  withAssembler('the summary has every byte that was stored', () => {
    expect(printed('mov x1, #1; str x1, [x0]').stdout).toMatch(
      /in all[^]*stored: 8 bytes\n +0x0 +01 00 00 00 00 00 00 00 +\.\./,
    );
  });

  withAssembler('a number after B is an offset, with a note if it could be an address', () => {
    expect(run('b 0x4010', { pc: '0x4000' })).toMatchObject({
      changed: { pc: '0x8010' },
      notes: [expect.stringContaining('is an offset')],
    });
    expect([run('b 0x4010').notes, run('b 8', { pc: '0x4000' }).notes]).toEqual([undefined, undefined]);
  });

  withAssembler('--load fills memory, with data or with code', () => {
    const folder = folderWith({
      data: Uint8Array.of(0x2a, 0, 0, 0),
      code: Uint8Array.of(0, 4, 0, 0x91, 0xc0, 3, 0x5f, 0xd6),
    });
    const loads = ['--load', `${folder}/data@0x1000`, '--load', `${folder}/code@0x2000`];
    expect(
      JSON.parse(printed('mov x1, #0x1000; ldr w0, [x1]; mov x1, #0x2000; blr x1', '--json', ...loads).stdout)
        .changed.x0,
    ).toBe('0x2b');
  });

  withAssembler('a long run keeps only its first steps, and an endless one meets the limit', () => {
    const { instructions, steps } = JSON.parse(
      printed(LONG_LOOP, '--json', '--limit', 'instructions=20000').stdout,
    );
    expect([instructions, steps.length]).toEqual([12_001, 10_000]);
    expect(() => oracle.run('1: nop; b 1b')).toThrow("limit 'instructions' is 100000");
  });
});
