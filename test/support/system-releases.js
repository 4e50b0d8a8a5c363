/** What the machine `system` is tested on. */
import { shared } from './inputs.js';

export const A64 = shared('arm', 'ISA_A64_xml_A_profile-2025-09_ASL1.tar.gz');
export const REGISTERS = shared('arm', 'SysReg_xml_A_profile-2025-03.tar.gz');
