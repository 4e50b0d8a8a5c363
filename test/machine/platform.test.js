/** The platform's own functions, called with no page. Expected values are worked from the registers' layouts. */
import { expect, test } from 'vitest';
import { Machine } from '../../src/machine/machine.js';
import { changesBetween, stateFromJson } from '../../src/cases/state-json.js';
import { Workbench } from '../../src/scripting/workbench.js';
import { Spec } from '../../src/spec/spec.js';

const machine = new Machine(new Spec([]));

function changes(text, json = {}, on = machine) {
  const before = stateFromJson(json);
  const workbench = new Workbench(on, before.clone(), 'asl1');
  workbench.perform(workbench.read(text));
  return changesBetween(before, workbench.state);
}

const ONES = '0xffffffffffffffff';
const msr = (register) => `AArch64_SysRegWrite(3, ${register}, 0);`;
const mrs = (register) => `AArch64_SysRegRead(3, ${register}, 1);`;

test.each([
  ['3, 4, 2, 0', { nzcv: '0xf', x1: '0xf0000000' }],
  ['3, 4, 2, 5', { dit: 1, x1: '0x1000000' }],
  ['3, 4, 2, 6', { ssbs: 1, x1: '0x1000' }],
  ['3, 4, 2, 7', { tco: 1, x1: '0x2000000' }],
  ['3, 4, 4, 0', { fpcr: '0x7ff2007', x1: '0x7ff2007' }],
  ['3, 4, 4, 1', { fpsr: '0xf800009f', x1: '0xf800009f' }],
  ['3, 4, 4, 2', { fpmr: '0x3fff7fc1ff', x1: '0x3fff7fc1ff' }],
  ['3, 13, 0, 2', { tpidr_el0: ONES, x1: ONES }],
])('the register %s keeps the bits that it has', (register, changed) => {
  expect(changes(msr(register) + mrs(register), { x0: ONES })).toEqual(changed);
});

test.each([
  ['a register of EL1', mrs('0, 1, 0, 0'), 'UNDEFINED'],
  ['a write of TPIDRRO_EL0', msr('3, 13, 0, 3'), 'UNDEFINED'],
  ['the interrupt masks', mrs('3, 4, 2, 1'), 'trap'],
  ['the timer', mrs('3, 14, 0, 2'), 'CNTVCT_EL0'],
  ['an unknown register', mrs('3, 9, 13, 0'), 'S3_3_C9_C13_0 is not modelled'],
  ['a part of PSTATE that no result would show', "PSTATE.PAN = '1';", 'not modelled'],
  [
    'an unknown IMPLEMENTATION DEFINED question',
    '- = ImpDefBool("Has a kettle");',
    '"Has a kettle" is not modelled',
  ],
  ['an exclusive access across 16 bytes', 'AArch64_SetExclusiveMonitors(0xc[63:0], 8);', 'not aligned'],
])('%s stops', (_, text, message) => expect(() => changes(text)).toThrow(message));

test("FPCR's trap enables read as zero unless trapping is chosen", () => {
  const trapping = new Machine(new Spec([]), { choices: { FPTRAPS: true } });
  expect(changes(mrs('3, 4, 4, 0'), { fpcr: '0x409f00' })).toEqual({ x1: '0x400000' });
  expect(changes(mrs('3, 4, 4, 0'), { fpcr: '0x409f00' }, trapping)).toEqual({ x1: '0x409f00' });
});

test('a change of streaming mode resets the vectors, and staying in it does not', () => {
  const state = {
    svl: 256,
    sm: 1,
    z31: `0x1${'0'.repeat(60)}`,
    p15: '0x1',
    ffr: '0x1',
    fpmr: '0x1',
    zt0: '0x1',
  };
  expect(changes("SetPSTATE_SM('1');", state)).toEqual({});
  expect(changes("SetPSTATE_SM('0');", state)).toEqual({
    sm: 0,
    z31: '0x0',
    p15: '0x0',
    ffr: '0x0',
    fpmr: '0x0',
    fpsr: '0x800009f',
  });
});

test('switching ZA on clears it and ZT0', () => {
  const state = { 'za[15]': '0x1', zt0: '0x1', z0: '0x1' };
  expect(changes("SetPSTATE_ZA('1');", state)).toEqual({ za: 1, 'za[15]': '0x0', zt0: '0x0' });
});

test('a misaligned store-exclusive that fails anyway faults, unless the processor chooses not to', () => {
  const text = 'if !AArch64_ExclusiveMonitorsPass(0xc[63:0], 8) then X{64}(0) = 1[63:0]; end;';
  const lenient = new Machine(new Spec([]), { choices: { FAILEDSTOREFAULTS: false } });
  expect(() => changes(text)).toThrow('not aligned');
  expect(changes(text, {}, lenient)).toEqual({ x0: '0x1' });
});

test('the exclusive monitor passes once, for the address and size that were marked', () => {
  const mark = 'AArch64_SetExclusiveMonitors(0x10[63:0], 4);';
  const pass = (x, address, size) =>
    `if AArch64_ExclusiveMonitorsPass(${address}[63:0], ${size}) then X{64}(${x}) = 1[63:0]; end;`;
  const text = [
    pass(0, 16, 4),
    mark,
    pass(1, 16, 4),
    pass(2, 16, 4),
    mark,
    pass(3, 20, 4),
    mark,
    pass(4, 16, 8),
  ];
  expect(changes(text.join('\n'))).toEqual({ x1: '0x1' });
});

test('DC ZVA clears the 64 aligned bytes around its address', () => {
  const state = { x0: '0x7f', mem: { '0x3f': 'ff'.repeat(66) } };
  expect(changes('AArch64_SysInstr(1, 3, 7, 4, 1, 0);', state)).toEqual({ mem: { '0x40': '00'.repeat(64) } });
});
