/** The forms that need no tool to make. test/conformance/code-forms.test.js has those made by the real tools. */
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { AslError, loadSpec, Oracle } from '../../src/index.js';
import { parseBytes } from '../../src/code/text/bytes.js';
import { findAssemblers } from '../../src/host/assembler.js';

const oracle = new Oracle(await loadSpec());
const hasAssembler = findAssemblers().length > 0;
afterEach(() => vi.unstubAllEnvs());

const listing = (name) => readFileSync(new URL(`listings/${name}`, import.meta.url));
const NEED_AN_ASSEMBLER = ['ida.txt', 'binary-ninja-text.txt', 'capstone-text.txt', 'lldb-old.txt'];

describe('listings of a loop that sums 1 to x0, written after each tool', () => {
  test.for(readdirSync(new URL('listings', import.meta.url)))('%s', (name, { skip }) => {
    if (!NEED_AN_ASSEMBLER.includes(name)) vi.stubEnv('PATH', '');
    else if (!hasAssembler) skip('needs an assembler');
    const { changed, notes } = oracle.runCode(listing(name), { state: { x0: 4 } });
    expect({ changed, notes }).toEqual({ changed: { pc: '0x100720', x0: '0x0', x1: '0xa', nzcv: '0x6' } });
  });

  test('opcodes win over the text', () => {
    expect(oracle.run('  40:\td2800041 \tnop\n  44:\td2800062 \tmov\tx9, #9').changed).toEqual({
      pc: '0x48',
      x1: '0x2',
      x2: '0x3',
    });
  });

  test.skipIf(!hasAssembler)(
    'a line that names what the listing lacks stops only a run that reaches it',
    () => {
      const text = '.text:00001000 SUBS X0, X0, #1\n.text:00001004 B.EQ do_add\n';
      expect(oracle.run(text)).toMatchObject({
        outcome: 'unsupported',
        message: expect.stringContaining('where do_add is'),
      });
    },
  );

  test('falling into a part that is left out is not the end of the function', () => {
    expect(oracle.runCode('0: d2800020 mov x0, #1\n...\n10: d2800041 mov x1, #2').end).toBe('strayed');
  });

  test('two sections at one address are refused', () => {
    expect(() => oracle.run('0: d2800041 mov x1, #2\n0: d503201f nop')).toThrow('two different lines at 0x0');
  });

  test('pc chooses where to start in it, and does not move it', () => {
    const run = (pc) => oracle.runCode(listing('ghidra.txt'), { state: { pc, x0: 1, x1: 5 } });
    expect(run('0x100714').changed.x1).toBe('0x6');
    expect(run('0x8000')).toMatchObject({
      changed: { x1: '0x1' },
      notes: [expect.stringContaining('starts at 0x100710')],
    });
  });

  test.skipIf(!hasAssembler)('numeric labels are not addresses', () => {
    expect(oracle.run('0: mov x0, #2\n4: subs x0, x0, #1\n8: b.ne 4b').changed.pc).toBe('0xc');
  });
});

describe('bytes', () => {
  test.each(
    [
      '20 00 80 d2 41 00 80 d2',
      '200080d2410080d2',
      'd2800020 d2800041',
      String.raw`\x20\x00\x80\xd2\x41\x00\x80\xd2`,
      String.raw`CODE = b" \x00\x80\xd2A\x00\x80\xd2"  # two moves`,
      String.raw`const char *code = "\x20\0\200\xd2" /* first */ "\x41\x00\x80\xd2";`,
      'unsigned char code[] = {\n  0x20, 0x00, 0x80, 0xd2, 0x41, 0, 0x80, 0xd2\n};\nunsigned int code_len = 8;',
      'static const uint32_t code[2] = { 0xd2800020U, 0xd2800041U };',
      "bytes.fromhex('200080d2 410080d2')",
      'bytes([32, 0, 128, 210, 65, 0, 128, 210])',
      'Code: d2800020 (d2800041)',
      'd2800020 mov x0, #1\nd2800041 mov x1, #2',
      '20 00 80 d2  mov x0, #1\n41 00 80 d2  mov x1, #2',
      '0x0 <main>:\t0xd2800020\t0xd2800041',
      '00000000: 2000 80d2 4100 80d2   ...A...',
      Uint8Array.of(0x20, 0, 0x80, 0xd2, 0x41, 0, 0x80, 0xd2),
      ['20', '00', '80', 'd2', '41', '00', '80', 'd2'],
    ].map((code) => [code]),
  )('%s', (code) => {
    vi.stubEnv('PATH', '');
    expect(oracle.runCode(code).changed).toEqual({ pc: '0x8', x0: '0x1', x1: '0x2' });
  });

  test.each([
    ['20 00 80 d2 41 00', '6 bytes, which is not a whole number'],
    [Uint8Array.of(0xcf, 0xfa, 0xed, 0xfe), 'is a Mach-O file'],
    [new Uint8Array(), 'has no instruction'],
    [Buffer.from(`${'nop\n'.repeat(20)}no\0p`), 'has a control character'],
  ])('%s is refused', (code, message) => expect(() => oracle.runCode(code)).toThrow(message));

  test.each(['fadd d0, d1, d2', 'FABD D0,D1,D2', 'add d0, d1, d2', 'fadd d10, d11, d12', '"nop\\n"'])(
    '%s is not bytes',
    (text) => expect(parseBytes(text, 'a64')).toBeUndefined(),
  );

  test('any bytes come back from each way of writing them', () => {
    const hex = (byte) => byte.toString(16).padStart(2, '0');
    const python = (byte) =>
      /^[ !#-[\]-~]$/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\x${hex(byte)}`;
    const spellings = [
      (bytes) => bytes.map(hex).join(' '),
      (bytes) => bytes.map(hex).join(''),
      (bytes) => `{${bytes.map((byte) => `0x${hex(byte)}`).join(', ')}}`,
      (bytes) => `b"${bytes.map(python).join('')}"`,
    ];
    const code = fc.array(fc.integer({ min: 0, max: 255 }), { minLength: 8, maxLength: 40 });
    fc.assert(
      fc.property(code, fc.constantFrom(...spellings), (bytes, spell) => {
        expect([...parseBytes(spell(bytes), 'a64')]).toEqual(bytes);
      }),
      { seed: 1 },
    );
  });

  test('a word that is an instruction the other way round gets that hint', () => {
    expect(oracle.run('200080d2').message).toContain('reversed it is 0xd2800020, MOVZ');
  });
});

test('a listing with any part cut out runs, or is refused', () => {
  vi.stubEnv('PATH', '');
  const texts = readdirSync(new URL('listings', import.meta.url)).map((name) => String(listing(name)));
  const small = new Oracle(oracle.machine.spec, { limits: { instructions: 20 } });
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.nat(900), fc.nat(30), (text, at, length) => {
      try {
        small.runCode(text.slice(0, at % text.length) + text.slice((at % text.length) + length));
      } catch (error) {
        expect(error).toBeInstanceOf(AslError);
      }
    }),
    { seed: 1 },
  );
});

test('a PC that is not aligned faults', () => {
  expect([0xd503201f, 'd503201f d503201f'].map((code) => oracle.run(code, { pc: '0x1002' }).outcome)).toEqual(
    ['fault', 'fault'],
  );
});
