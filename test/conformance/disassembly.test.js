/** The disassembler against LLVM: on the recorded cases, and on fresh opcodes of every encoding. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { disassemble } from '../../src/code/disassemble.js';
import { loadSpec } from '../../src/spec/load.js';
import { LLVM, llvmText, normalised, normalised32, respelt } from '../disassembly/llvm.js';
import { randomOpcodes } from '../support/random-opcodes.js';
import { caseFiles, describeShared, RELEASES, shared } from '../support/shared.js';

if (!LLVM) console.warn('Skipped, as llvm-mc-19 is absent: disassembly of fresh opcodes');

function recorded(...path) {
  return readFileSync(shared(...path), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('{"id"'))
    .map((line) => JSON.parse(line))
    .filter(({ asm }) => asm)
    .map(({ id, opcode, asm }) => ({ encoding: id.split('/')[0], opcode: Number(opcode), asm }));
}

/** The rows whose text differs from LLVM's, and the share of encodings that always agree. */
function compare(spec, rows, normalise = normalised) {
  const failing = rows
    .map((row) => ({ ...row, ...disassemble(spec, row.opcode) }))
    .filter(({ text, asm }) => normalise(text) !== normalise(asm))
    .map(({ encoding, derived, text, asm }) => ({ encoding, derived, text, asm }));
  const count = (list) => new Set(list.map(({ encoding }) => encoding)).size;
  return { differing: failing.filter(({ derived }) => derived), agreement: 1 - count(failing) / count(rows) };
}

describeShared('disassembly', () => {
  test('agrees with LLVM on every recorded A64 case', async () => {
    const rows = caseFiles().flatMap((file) => recorded('cases', file));
    expect(rows.length).toBeGreaterThan(23_000);
    expect(compare(await loadSpec(RELEASES['2025-09']), rows)).toEqual({ differing: [], agreement: 1 });
  });

  test.skipIf(!LLVM).each(['2025-09', '2023-03'])(
    'is never wrong on fresh opcodes of %s',
    async (release) => {
      const spec = await loadSpec(RELEASES[release]);
      const rows = spec.pages
        .flatMap(({ encodings }) => encodings)
        .flatMap((each) => randomOpcodes(each, 2).map((opcode) => ({ encoding: each.name, opcode })));
      const texts = llvmText(rows.map(({ opcode }) => opcode));
      // LLVM 19 has no name for the newest hints and system instructions.
      const known = rows
        .map((row, i) => ({ ...row, asm: texts[i] }))
        .filter(({ asm }) => asm && !/^(hint|sys)/.test(asm));
      const { differing, agreement } = compare(spec, known);
      // An alias that only one side prefers is no error if LLVM assembles our text to the same instruction.
      const again = respelt(differing.map(({ text }) => text));
      expect(differing.filter(({ asm }, i) => normalised(again[i] ?? '') !== normalised(asm))).toEqual([]);
      expect(agreement).toBeGreaterThan(0.97);
    },
  );

  test.each(['a32', 't32'])('agrees with LLVM on the recorded %s cases', async (isa) => {
    const pages = shared('arm', 'ISA_AArch32_xml_A_profile-2025-03.tar.gz');
    const spec = await loadSpec([pages, RELEASES['2025-09']], { isa });
    const { differing, agreement } = compare(spec, recorded('cases-aarch32', `${isa}.jsonl`), normalised32);
    // LLVM widens VEXT's elements, and writes ADR as an ADD. The others are UNPREDICTABLE: their two Rm fields differ.
    expect(differing.filter(({ text }) => !/^(vext|adr|clz|rbit|rev)/.test(text))).toEqual([]);
    expect(agreement).toBeGreaterThan(0.93);
  });
});
