/** As qemu-differences.js, for the cases with floating point. All of them are FP8 in streaming mode. */
import { isDeepStrictEqual } from 'node:util';
import { runCase } from '../../src/cases/cases.js';
import { fieldsOfTarget } from '../../src/cases/element-size.js';
import { findInstruction, namedTarget } from '../../src/code/targets.js';
import { SLOT, SYSTEM_REGISTERS } from '../../src/runtime/state.js';
import { byCase, everyDifference } from './qemu-differences.js';

const FPSR = SLOT.system + SYSTEM_REGISTERS.indexOf('fpsr');
const rowsOf = (changed) => Object.keys(changed).filter((key) => key.startsWith('za['));

/** What changes if encoding `name` runs with the case's fields, on the two vectors that `make` gives in place of Zn's. */
function withOperands(machine, { opcode, state }, name, make) {
  const [own] = machine.spec.table.candidates(opcode);
  const instruction = name ? findInstruction(machine.spec, name) : own;
  const fields = fieldsOfTarget(own, opcode);
  const first = 2 * fields.get('Zn').value;
  const altered = state.clone();
  // Zm is below 16, so the last pair of registers is free.
  altered.values.splice(SLOT.z + 30, 2, ...make((i) => state.values[SLOT.z + ((first + i) % 32)]));
  altered.fitVectors();
  const settings = [...fields]
    .filter(([key]) => /^(Zm|Rv|off3|i\d[hl])$/.test(key))
    .map(([key, { value }]) => `${key}=${value}`);
  return runCase(machine, { opcode: namedTarget(instruction, [...settings, 'Zn=15']), state: altered })
    .changed;
}

export const QEMU_FP8_DIFFERENCES = byCase('qemu-fp8-differences.json', {
  'an FP8 conversion of several vectors raises its exceptions in FPSR, and QEMU drops them': {
    line: /\b(FPConvertFP8|FP8Convert(FP|BF))\b.*FPCR\(\)/,
    explains: (machine, recorded) =>
      everyDifference(machine, recorded, ({ slot, before, qemu }) => slot === FPSR && qemu === before),
  },
  'FVDOTB and FVDOTT take byte r of two registers for row r, and QEMU takes byte 0 of the registers r further on':
    {
      line: /operand1a\[\(4 \* e \+ r\)/,
      explains(machine, recorded) {
        const { changed } = recorded.json.expect;
        const rows = rowsOf(changed);
        const asQemu = (r) =>
          withOperands(machine, recorded, undefined, (z) => [z(r), z(r + 1)].map((v) => v << BigInt(8 * r)));
        return rows.length === 4 && rows.every((row, r) => asQemu(r)[row] === changed[row]);
      },
    },
  'FVDOT from FP8 writes two rows of ZA, and QEMU writes four': {
    line: /^for r = 0 to 1 do/m,
    // FVDOT is FDOT with each 2x2 block of bytes transposed, and QEMU's FDOT agrees with the text.
    explains(machine, recorded) {
      const even = BigInt(`0x${'00ff'.repeat(128)}`);
      const transposed = (z) =>
        [0n, 8n].map((shift) => ((z(0) >> shift) & even) | (((z(1) >> shift) & even) << 8n));
      const { changed } = runCase(machine, recorded);
      return (
        rowsOf(recorded.json.expect.changed).length === 4 &&
        rowsOf(changed).length === 2 &&
        isDeepStrictEqual(changed, withOperands(machine, recorded, 'fdot_za_z8z8i_2xi', transposed))
      );
    },
  },
});
