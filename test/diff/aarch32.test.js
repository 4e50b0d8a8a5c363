import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diff } from '../../src/index.js';
import { folderWith } from '../support/cli.js';
import { smallAArch32 } from '../support/small-aarch32.js';

const hex = (value) => `0x${(value >>> 0).toString(16)}`;

/** The small release's `adds Rd, #imm8`, written apart from it. */
function addModel({ setsFlagsInBlock = false, seen = [] } = {}) {
  return ({ opcode, state }) => {
    const [word, it, flags, pc] = [opcode, state.it ?? 0, state.nzcv ?? 0, state.pc ?? 0].map(Number);
    if (word >> 11 !== 0b00110) return { outcome: 'unsupported' };
    seen.push({ opcode, it });
    const changed = { pc: hex(pc + 2), it: hex(it & 7 ? (it & 0xe0) | ((it << 1) & 0x1f) : 0) };
    if (it !== 0 && it >> 5 === 0 && (flags >> 2) % 2 === (it >> 4) % 2) return { outcome: 'ok', changed };
    const name = `r${(word >> 8) & 7}`;
    changed[name] = hex(Number(state[name] ?? 0) + (word & 0xff));
    if (it === 0 || setsFlagsInBlock) changed.nzcv = hex((flags & ~4) | (changed[name] === '0x0' ? 4 : 0));
    return { outcome: 'ok', changed };
  };
}

const campaign = (model, options) =>
  diff({ spec: smallAArch32(), isa: 't32', encodings: 'ADD_T2', count: 60, model, ...options });

test('cases of T32 lie outside an IT block, at its end and within it', async () => {
  const seen = [];
  expect(await campaign(addModel({ seen }))).toMatchObject({ passed: true, agree: 60 });
  const places = seen.map(({ it }) => (it === 0 ? 'outside' : it % 8 === 0 ? 'last' : 'within'));
  expect(new Set(places)).toEqual(new Set(['outside', 'last', 'within']));
  expect(seen.filter(({ opcode }) => !/^0x3[0-7]..$/.test(opcode))).toEqual([]);
});

test('flags that are set in an IT block are found, with that as the condition', async () => {
  const { causes } = await campaign(addModel({ setsFlagsInBlock: true }));
  expect(causes.map(({ summary }) => summary)).toEqual([
    'ADD_T2: wrong value in NZCV.Z, only in an IT block',
  ]);
  expect(causes[0].reproducer.command).toMatch(/^asl step 0x3\w{3} --isa t32 .*--set it=/);
});

test('a model that forgets to change the instruction set is wrong', async () => {
  const model = ({ opcode, state }) => {
    const target = Number(state[`r${(opcode >> 3) & 15}`] ?? 0);
    const isPlain = !state.it && ((opcode >> 3) & 15) < 15;
    return isPlain ? { outcome: 'ok', changed: { pc: hex(target & ~1) } } : { outcome: 'unsupported' };
  };
  const { mismatches } = await campaign(model, { encodings: 'BX_T1' });
  expect(mismatches).toMatchObject([
    { symptom: 'wrong value in THUMB', expected: { changed: { isa: 'a32' } } },
  ]);
});

test('UNPREDICTABLE is not generated, and no result for it is wrong', async () => {
  const asked = [];
  const model = (each) => (asked.push(each), { outcome: 'unsupported' });
  await campaign(model, { encodings: 'IT_T1' });
  expect(asked.length).toBeGreaterThan(10);
  expect(asked.filter(({ state }) => state.it)).toEqual([]);

  const recorded = (opcode) => JSON.stringify({ opcode, state: { isa: 'a32' }, expect: { outcome: 'trap' } });
  // The second has a condition that fails, and a processor need not heed that.
  const cases = join(
    folderWith({ 'cases.jsonl': ['0xe281f001', '0x0281f001'].map(recorded).join('\n') }),
    'cases.jsonl',
  );
  expect(await diff({ spec: smallAArch32(), cases })).toMatchObject({
    passed: true,
    agree: 2,
    unpredictable: 2,
  });
});
