import { expect, test } from 'vitest';
import { bareMachine, errorOf } from '../support/asl.js';
import { bits, call, changesBy } from '../support/helpers.js';

const ASL0 = { dialect: 'asl0' };

test.each([
  ['CreateAccDescGPR(MemOp_LOAD, TRUE, FALSE, FALSE)', 'read nontemporal'],
  ['CreateAccDescGPR(MemOp_STORE, FALSE, FALSE, TRUE, TRUE)', 'write tagchecked ispair'],
  ['CreateAccDescASIMD(MemOp_STORE, TRUE, FALSE)', 'write nontemporal'],
  ['CreateAccDescAcqRel(MemOp_LOAD, TRUE)', 'read tagchecked acqsc'],
  ['CreateAccDescAcqRel(MemOp_STORE, FALSE, TRUE)', 'write ispair relsc'],
  ['CreateAccDescLDAcqPC(FALSE, TRUE)', 'read ispair acqpc'],
  ['CreateAccDescExLDST(MemOp_STORE, TRUE, FALSE)', 'write relsc exclusive'],
  ['CreateAccDescAtomicOp(MemAtomicOp_ADD, TRUE, FALSE, TRUE)', 'read write tagchecked acqsc'],
  ['CreateAccDescSVE(MemOp_STORE, TRUE, FALSE, TRUE)', 'write nontemporal tagchecked'],
  ['CreateAccDescSVEFF(FALSE, TRUE)', 'read tagchecked first'],
])('%s describes: %s', (descriptor, expected) => {
  const fields = 'read write nontemporal tagchecked ispair acqsc acqpc relsc exclusive first'.split(' ');
  const values = call(`(${fields.map((field) => `${descriptor}.${field}`).join(', ')})`, {}, ASL0);
  expect(fields.filter((_, i) => values[i]).join(' ')).toBe(expected);
});

test.each([
  ['ADD', '99'],
  ['BIC', '81'],
  ['EOR', '95'],
  ['ORR', '97'],
  ['SMAX', '16'],
  ['SMIN', '83'],
  ['UMAX', '83'],
  ['UMIN', '16'],
  ['SWP', '16'],
  ['CAS', '83'],
])('an atomic %s of 0x16 on 0x83 leaves 0x%s, and loads 0x83', (op, stored) => {
  const text = `MemAtomicInt(MemAtomicOp_${op}, 0x83[:8], 0x16[:8], 0[:8])`;
  expect(call(text)).toEqual([BigInt(`0x${stored}`), op === 'CAS', 0x83n]);
});

test("a pair of ASL0's is stored whole, and a release of one may straddle 16 bytes", () => {
  const store = (rest) => `Mem[8<63:0>, 16, CreateAccDescAcqRel(MemOp_STORE, FALSE)${rest}] = pair;`;
  const pair = bits(128, (2n << 64n) | 1n);
  expect(changesBy(store(', TRUE, TRUE'), { pair }, ASL0)).toEqual({ mem: { '0x8': '01', '0x10': '02' } });
  expect(errorOf(() => changesBy(store(''), { pair }, ASL0)).message).toMatch(/not aligned/);
});

test.each([
  [100, 107, true],
  [107, 100, false],
])('a copy of 8 bytes to %i from %i goes forward: %s', (to, from, forward) => {
  const text = `var copy: CPYParams;
    copy.(toaddress, fromaddress, cpysize) = (destination[:64], source[:64], 8);
    X{64}(0) = ZeroExtend{64}(BitOf(IsMemCpyForward(copy)));`;
  expect(changesBy(text, { destination: to, source: from }, { x0: '0x2' })).toEqual({
    x0: forward ? '0x1' : '0x0',
  });
});

test('with no release, all that the project defines resolves, but for floating-point arithmetic', () => {
  const unresolved = new Set();
  const { interpreter } = bareMachine(
    {},
    { onUnresolved: (error) => unresolved.add(error.details.missing ?? error.summary()) },
  );
  for (const layer of interpreter.library.layers)
    for (const parse of layer.definitions()) parse().forEach((entry) => interpreter.resolve(entry));
  expect([...unresolved].sort()).toEqual(
    'BFMatMulAddH FPAbs FPDefaultNaN FPNeg FPRSqrtStepFused FPRecipStepFused FPReduce FPReducePredicated FPToFixedJS MemAtomicFP'.split(
      ' ',
    ),
  );
});
