import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AslError, Emulator, loadSpec, Oracle } from '../../src/index.js';
import { AddressSpace } from '../../src/linux/address-space.js';
import { executableOf } from '../support/elf.js';

const spec = await loadSpec();
const limits = { instructions: 50 };
const emulator = new Emulator(spec, { machine: 'flat', limits });
const oracle = new Oracle(spec, { limits });
// mov x0, #7; b.al .+0x10000
const PROGRAM = executableOf([0xd28000e0, 0x5408000e]);
const changed = (at, ...bytes) => Uint8Array.from(PROGRAM, (byte, i) => bytes[i - at] ?? byte);

test('an executable runs from its entry, and a process has only the pages that it mapped', () => {
  expect(oracle.runCode(PROGRAM).changed).toEqual({ pc: '0x41007c', x0: '0x7' });
  expect(emulator.run(PROGRAM)).toMatchObject({
    status: 139,
    signal: 'SIGSEGV',
    report: expect.stringContaining('a fetch from 0x41007c, which is not mapped'),
  });
});

test.each(
  [
    [Buffer.from('hello'), 'is not an ELF file'],
    [PROGRAM.subarray(0, 40), 'before the end of its header'],
    [PROGRAM.subarray(0, 100), 'before the end of its program headers'],
    [PROGRAM.subarray(0, 124), 'before the end of its segment 0'],
    [changed(18, 62), 'is for x86-64'],
    [changed(18, 243), 'is for RISC-V'],
    [changed(5, 2).fill(0, 18, 19).fill(183, 19, 20), 'is big-endian'],
    [changed(4, 1), 'ILP32'],
    [changed(16, 1), 'is an object file'],
    [changed(16, 4), 'is a core dump'],
    [changed(64, 0), 'no segment to load'],
    [changed(104, 1), 'larger in the file than in memory'],
    [changed(87, 0xff), 'outside the addresses'],
    [changed(80, 1), 'not aligned alike'],
  ].map(([bytes, message]) => [message, bytes]),
)('a file is refused: %s', (message, bytes) => expect(() => emulator.run(bytes)).toThrow(message));

test('an executable with any bytes changed runs, or is refused', () => {
  const edits = fc.array(fc.tuple(fc.nat(PROGRAM.length - 1), fc.constantFrom(0, 1, 2, 3, 7, 64, 128, 255)), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(edits, fc.boolean(), (changes, isProcess) => {
      const bytes = Uint8Array.from(PROGRAM);
      for (const [at, value] of changes) bytes[at] = value;
      try {
        if (isProcess) emulator.run(bytes);
        else oracle.runCode(bytes);
      } catch (error) {
        if (!(error instanceof AslError)) throw error;
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('an address space agrees with a table of pages', () => {
  const steps = fc.array(
    fc.tuple(fc.nat(15), fc.integer({ min: 1, max: 6 }), fc.constantFrom(undefined, 0, 1, 3)),
  );
  fc.assert(
    fc.property(steps, (changes) => {
      const space = new AddressSpace();
      const pages = new Array(24).fill(undefined);
      for (const [first, count, protection] of changes) {
        const [start, end] = [first * 4096, (first + count) * 4096];
        space.replace(start, end, protection === undefined ? [] : [{ start, end, protection }]);
        pages.fill(protection, first, first + count);
      }
      expect(pages.map((_, page) => space.regionAt(page * 4096)?.protection)).toEqual(pages);
      const free = pages.findLastIndex(
        (_, page) => page < 15 && pages[page] === undefined && pages[page + 1] === undefined,
      );
      expect(space.findFree(8192, 0, 16 * 4096)).toBe(free < 0 ? undefined : free * 4096);
    }),
    { seed: 1 },
  );
});
