import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { disassemble } from '../../src/code/disassemble.js';
import { evaluate } from '../../src/disassembly/formula.js';
import { fillTemplate, parseTemplate } from '../../src/disassembly/template.js';
import { loadSpec } from '../../src/spec/load.js';
import { folderWith } from '../support/cli.js';
import { randomOpcodes } from '../support/random-opcodes.js';
import { LLVM, llvmText, normalised, respelt } from './llvm.js';

const spec = await loadSpec();
const seeded = { seed: 16, numRuns: 300 };

test.each([
  [0xa1600008, 'stnt1b { z0.b, z8.b }, pn8, [x0]'],
  [0xa16c0e08, 'stnt1b { z0.b, z8.b }, pn11, [x16, #-8, mul vl]'],
  [0xa039206f, 'stnt1h { z14.h-z15.h }, pn8, [x3, x25, lsl #1]'],
  [0x914007ff, 'add sp, sp, #1, lsl #12'],
  [0xd2a00540, 'movz x0, #42, lsl #16'],
  [0x54ffffe1, 'b.ne #-4'],
  [0xd503201f, 'nop'],
  [0x8bc00000, '.inst 0x8bc00000'],
])('%i is %s', (opcode, text) => expect(disassemble(spec, opcode).text).toBe(text));

test('a label is an address when the instruction has one', () => {
  expect(disassemble(spec, 0x54ffffe1, { address: 0x4010n })).toMatchObject({
    text: 'b.ne 0x400c',
    target: 0x400cn,
  });
});

test.skipIf(!LLVM)('LLVM assembles the text of each built-in encoding to the same instruction', () => {
  const shown = spec.instructions
    .flatMap(({ encoding }) => randomOpcodes(encoding, 8))
    .map((opcode) => ({ opcode, ...disassemble(spec, opcode) }))
    .filter(({ instruction }) => instruction);
  expect(shown.length).toBeGreaterThan(170);
  expect(respelt(shown.map(({ text }) => text)).map(normalised)).toEqual(
    llvmText(shown.map(({ opcode }) => opcode)).map(normalised),
  );
});

async function withExplanation(words, decode = 'integer amount = 16 - UInt(imm4);', syntax = 'TOY #<n>') {
  const page = `# TOY\n\n| 31-4 | 3-0 |\n|---|---|\n| ${'0'.repeat(28)} | imm4 |\n\nEncoding: \`TOY_only\`\n\n\`${syntax}\`\n
\`\`\`asl\n${decode}\n\`\`\`\n\n## Operation\n\n\`\`\`asl\nX[0, 64] = amount<63:0>;\n\`\`\`\n\n## Assembler symbols\n\n\`<n>\`\n\n${words}\n`;
  return disassemble(await loadSpec(join(folderWith({ 'toy.md': page }), 'toy.md')), 3).text;
}

test('a range that does not begin at zero is settled by the decode', async () => {
  const words = 'A count in the range 1 to 16, encoded in "imm4".';
  expect(await withExplanation(words)).toBe('toy #13');
  expect(await withExplanation(words, 'integer amount = UInt(imm4) + 1;')).toBe('toy #4');
});

test.each([
  'A count, encoded as "imm4" squared.',
  'A count, encoded as "imm4" times 2',
  'A count, encoded in "imm5".',
  'A count in the range 0 to 2, encoded in "imm4".',
  'A signed count, encoded in "imm4".',
  'A count, encoded in "imm4". On Sundays it is encoded as "imm4" plus 1.',
])('nothing is guessed from: %s', async (words) => {
  expect(await withExplanation(words)).toBe('TOY_only imm4=3');
});

test('a formula is worked out as arithmetic does', () => {
  const small = fc.nat(31);
  const holds = (a, b, c) => {
    const names = (name) => ({ hi: { value: a, width: 5 }, lo: { value: b, width: 5 } })[name];
    expect(evaluate(`${c} - UInt(hi :: lo)`, names).value).toBe(c - (32 * a + b));
    expect(evaluate("hi<4:3>:'0':lo[0]", names)).toEqual({ value: (a >> 3) * 4 + (b & 1), width: 4 });
    expect(evaluate(`(-${c} MOD 32)`, names).value).toBe((32 - c) % 32);
  };
  fc.assert(fc.property(small, small, small, holds), seeded);
});

test('any text is a template or a formula, or is refused', () => {
  const pieces = [...'{}()|<>[]:-+ 1', '<a>', '{ ', 'UInt', 'MOD', "'0'", 'a', '<1:0>'];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 20 }).map((parts) => parts.join(''));
  const symbols = { explains: () => false, operand: () => ({ text: 'x' }) };
  const holds = (input) => {
    expect(fillTemplate(input, symbols) === undefined).toBe(parseTemplate(input) === undefined);
    expect(Number.isInteger(evaluate(input, () => ({ value: 5, width: 3 }))?.value ?? 0)).toBe(true);
  };
  fc.assert(fc.property(text, holds), seeded);
});
