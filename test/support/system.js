/** The machines `linux` and `system`, on Arm's releases. */
import { DEFAULT_FILE_LIMITS } from '../../src/host/files.js';
import { Machine } from '../../src/machine/machine.js';
import { givenFiles, loadSpec } from '../../src/spec/load.js';
import { archiveFiles } from '../../src/spec/spec-files.js';
import { caseFiles, recordedCases } from './shared.js';
import { A64, REGISTERS } from './system-releases.js';

export { A64, REGISTERS };

let both;

export const systemSpec = () => (both ??= loadSpec([A64, REGISTERS]));

export async function openSystem(options = {}) {
  return new Machine(await systemSpec(), { machine: 'system', ...options });
}

/** Bits 31 to 21 of the instruction that reaches each kind of access. */
const OPCODES = {
  MRS: 0xd520,
  MSR: 0xd500,
  SYS: 0xd500,
  SYSL: 0xd520,
  MRRS: 0xd560,
  MSRR: 0xd540,
  SYSP: 0xd540,
};

/** An opcode for each access of the register release, with X2 as its register. An array gives its first element. */
export function accessOpcodes({ equipment }) {
  return equipment.accesses.map(({ access: { kind, name, encodings } }) => ({
    name,
    opcode: OPCODES[kind] * 0x10000 + (parseInt(encodings[0].replaceAll('x', '0'), 2) << 5) + 2,
  }));
}

export async function fileOfRelease(archive, name) {
  const [{ bytes }] = givenFiles(archive, DEFAULT_FILE_LIMITS);
  const files = await archiveFiles(archive, bytes, DEFAULT_FILE_LIMITS);
  return Buffer.from(files.find((file) => file.name.endsWith(`/${name}`)).bytes).toString();
}

/** The first recorded case of every `stride`th encoding. */
export function firstCases(stride) {
  const byEncoding = new Map();
  for (const entry of recordedCases(...caseFiles())) {
    const encoding = String(entry.id).replace(/\W\d+$/, '');
    if (!byEncoding.has(encoding)) byEncoding.set(encoding, entry);
  }
  return [...byEncoding.values()].filter((_, i) => i % stride === 0);
}
