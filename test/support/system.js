/** The machines `linux` and `system`, on Arm's releases. */
import { Machine } from '../../src/machine/machine.js';
import { loadSpec } from '../../src/spec/load.js';
import { shared } from './inputs.js';

export const A64 = shared('arm', 'ISA_A64_xml_A_profile-2025-09_ASL1.tar.gz');
export const REGISTERS = shared('arm', 'SysReg_xml_A_profile-2025-03.tar.gz');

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
