import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { A32, T32 } from '../../src/code/aarch32/flow.js';
import { withoutAtComments } from '../../src/code/aarch32/syntax.js';
import { findAssemblers } from '../../src/host/assembler.js';
import { AslError, loadSpec, Oracle } from '../../src/index.js';
import { smallAArch32 } from '../support/small-aarch32.js';

let oracle;
const run = async (code, state, call) =>
  (oracle ??= new Oracle(await loadSpec(smallAArch32()))).runCode(code, { state, call });

describe('T32 as numbers', () => {
  // adds r0, #1; add.w r0, r0, #2
  test.each([
    [['0x3001', '0xf1000002']],
    [['3001', 'f100', '0002']],
    ['3001 f100 0002'],
    ['01 30 00 f1 02 00'],
    ['b"\\x01\\x30\\x00\\xf1\\x02\\x00"'],
    [Uint8Array.of(1, 0x30, 0, 0xf1, 2, 0)],
  ])('%j', async (code) => {
    expect(await run(code, { isa: 't32' })).toMatchObject({
      instructions: 2,
      changed: { pc: '0x6', r0: '0x3' },
    });
  });

  test('four bytes may be two instructions', async () => {
    expect(await run('01 30 02 30', { isa: 't32' })).toMatchObject({
      instructions: 2,
      changed: { r0: '0x3' },
    });
  });

  test('half an instruction is refused', async () => {
    await expect(run(['0x3001', '0xf100'], { isa: 't32' })).rejects.toThrow(
      'the first half of a 32-bit instruction',
    );
  });
});

describe('code that says which set it is in', () => {
  const LISTING = [
    '00008000 <f>:',
    '    8000:\te28f1001 \tadd\tr1, pc, #1',
    '    8004:\te12fff11 \tbx\tr1',
    '    8008:\t3001      \tadds\tr0, #1\t@ a comment',
    '    800a:\tf100 0002 \tadd.w\tr0, r0, #2',
    '    800e:\t4770      \tbx\tlr',
  ].join('\n');

  test('a listing, whose lines may be of both', async () => {
    expect(await run(LISTING, { r0: 4 }, 'f')).toMatchObject({
      end: 'return',
      instructions: 5,
      changed: { r0: '0x7' },
    });
    expect(await run(LISTING, { pc: 0x8008 })).toMatchObject({ instructions: 3, changed: { r0: '0x3' } });
  });

  test('a listing by bytes', async () => {
    const ghidra =
      '00008008 01 30           adds       r0,#0x1\n0000800a 00 f1 02 00     add.w      r0,r0,#0x2';
    expect((await run(ghidra)).changed).toEqual({ pc: '0x800e', r0: '0x3' });
  });

  test("an encoding's name", async () => {
    expect((await run('ADD_T2', { r0: 1 })).changed).toEqual({ pc: '0x2' });
  });

  test('no line makes the reader of listings fail in another way than by refusing', async () => {
    await run(LISTING);
    const pieces = fc.constantFrom(...LISTING.split(/(?<=\s)/), '\n', '.word', '0x', 'e8', '<');
    const check = (parts) => {
      try {
        oracle.runCode(`${LISTING}\n${parts.join('')}`.replace(/\t[a-z.]+\t.*/g, ''));
      } catch (error) {
        if (!(error instanceof AslError)) throw error;
      }
    };
    fc.assert(fc.property(fc.array(pieces, { maxLength: 6 }), check), { seed: 1, numRuns: 20 });
  });
});

describe.skipIf(findAssemblers('a32').length === 0)('assembly', () => {
  test('.thumb chooses T32, and @ begins a comment', async () => {
    const result = await run('.thumb; adds r0, #1 @ one; adds r0, #8\nit ne; addne r0, #2', { r0: 4 });
    expect(result.changed).toEqual({ pc: '0x6', r0: '0x7' });
  });

  test('a return whose condition fails does not end the run', async () => {
    const result = await run('bxeq lr; add r0, r0, #1; bx lr; add r0, r0, #8', { isa: 'a32', lr: 0x100 });
    expect(result).toMatchObject({ end: 'return', changed: { pc: '0x100', r0: '0x1' } });
  });

  test('a listing with no opcodes keeps the lengths that its addresses show', async () => {
    const gdb =
      '0x1000 <+0>:\tadds\tr0, r0, #1\n0x1004 <+4>:\tbne.n\t0x1008 <f+8>\n0x1006 <+6>:\tadds\tr0, #8\n0x1008 <+8>:\tadds\tr0, #2';
    expect(await run(gdb)).toMatchObject({ instructions: 3, changed: { pc: '0x100a', r0: '0x3' } });
  });

  test('AArch32 given as A64 gets a hint', async () => {
    const refusal = await run('add r0, r1, r2').catch((error) => error);
    expect(refusal.details.advice).toContain('--isa a32');
  });
});

test('a comment keeps its columns, and @ in a string or a macro is none', () => {
  expect(withoutAtComments('a @ b\n.ascii "@" l\\@')).toBe('a    \n.ascii "@" l\\@');
});

// bl .; blx; bne; pop {r4, pc}; pop {pc}; ldrls pc; add. Then b .; cbz; bl .; beq.w .; pop {r4, pc}; pop.w {pc}; svc.
test.each([
  [A32, 0xebfffffe, { kind: 'call', offset: 0 }],
  [A32, 0xfb000000, { kind: 'call', offset: 10 }],
  [A32, 0x1a000001, { kind: 'jump', offset: 12 }],
  [A32, 0xe8bd8010, { kind: 'return' }],
  [A32, 0xe49df004, { kind: 'return' }],
  [A32, 0x979ff100, { kind: 'jump' }],
  [A32, 0xe2810001, undefined],
  [T32, 0xe7fe, { kind: 'jump', offset: 0 }],
  [T32, 0xb108, { kind: 'jump', offset: 6 }],
  [T32, 0xf7fffffe, { kind: 'call', offset: 0 }],
  [T32, 0xf43faffe, { kind: 'jump', offset: 0 }],
  [T32, 0xbd10, { kind: 'return' }],
  [T32, 0xf85dfb04, { kind: 'return' }],
  [T32, 0xdf00, undefined],
])('the flow of opcode %#', (reader, opcode, flow) => {
  expect(reader.flow(opcode)).toEqual(flow);
});
