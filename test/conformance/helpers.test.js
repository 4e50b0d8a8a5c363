/** The helpers against Arm's own functions, on every encoding: recorded cases leave many out. */
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resultOf } from '../../src/cases/cases.js';
import { Oracle } from '../../src/index.js';
import { CHOICES } from '../../src/machine/choices.js';
import { formatOpcode } from '../../src/machine/execution.js';
import { Machine } from '../../src/machine/machine.js';
import { SLOT } from '../../src/runtime/state.js';
import { pagesOf, textOf, usesFloatingPoint } from '../support/lone-pages.js';
import { randomOpcodes } from '../support/random-opcodes.js';
import { describeShared, recordedCases } from '../support/shared.js';

const RELEASES = ['2023-03', '2025-03', '2025-09'];
const SAMPLES = 6;
const WORDS = fc.sample(fc.noBias(fc.nat(2 ** 32 - 1)), { seed: 1, numRuns: 10_007 });

/** The pages that may meet what the platform does not model, whether or not a release is loaded. */
const NOT_MODELLED = /^(RCW|ST64BV|PACGA|XPAC|MRS|MSR_reg|SYSL?$|TSTART|TCOMMIT|TCANCEL|TTEST)/;

/** Errors in the pages' own text, which arise with Arm's functions too. */
const TEXT_ERRORS = [
  // A forward copy under option A needs the negative size that its prologue leaves.
  /cpyfp\w*\.xml:.* assertion failed: B <= -1/,
  // With both destinations the same and the answer UNKNOWN, the page writes 128 bits to one.
  /lda?xp\.xml:.* cannot be accessed as bits\(128\)/,
];

function isExpected(page, { message }) {
  if (message === undefined || TEXT_ERRORS.some((pattern) => pattern.test(message))) return true;
  return NOT_MODELLED.test(page.id) && message.includes('is not modelled');
}

/** The names that pages mention on paths which this platform never takes, by what such a path needs. */
const UNREACHED = {
  'a higher level': `AArch64_CallHypervisor AArch64_CallSecureMonitor AArch64_CheckForERetTrap
    AArch64_ExceptionReturn
    CurrentSecurityState DCZID_EL0 ELR ELR_ELx ExceptionSyndrome GMID_EL1 HCRX_EL2 HCR_EL2 HFGITR2_EL2 HFGITR_EL2
    SCR_EL3 ThisInstrAddr`,
  'Debug state': 'DCPSInstruction DRPSInstruction Halt NoFault',
  'tags switched on': 'AArch64_ChooseNonExcludedTag AArch64_RandomTag ChooseRandomNonExcludedTag RGSR_EL1',
  'branch records switched on':
    'AddGCSRecord BRBEISB CreateAccDescGCS LoadCheckGCSRecord SetCurrentGCSPointer',
  'a transaction': `CommitTransactionalWrites FailTransaction NextInstrAddr S1TranslationRegime SCTLR_EL1 SCTLR_EL2
    SCTLR_EL3 StartTrackingTransactionalReadsWrites NoTransaction TakeTransactionCheckpoint TransactionStartTrap`,
  'what is refused first as not modelled': 'ACCDATA_EL1',
};

const UNREACHED_NAMES = Object.values(UNREACHED).join(' ').split(/\s+/).sort();

/** This page reads the register in its own text, where later releases call a function of the platform. */
const REACHED = { '2023-03': [expect.stringMatching(/msr_imm\.xml:.*'SCTLR_EL1' is not defined/)] };

function randomWords() {
  let i = 0;
  return () => WORDS[i++ % WORDS.length];
}

function smallStates() {
  return [...recordedCases('sme.jsonl')].map(({ state }) => state).filter(({ svl }) => svl <= 256);
}

/** Recorded vectors and ZA, with X small enough to be the size of a copy, and half the time aligned. */
function stateFrom(bases, next) {
  const state = bases[next() % bases.length].clone();
  const scale = next() % 2 ? 16 : 1;
  for (let slot = SLOT.x; slot < SLOT.sp; slot++) state.values[slot] = BigInt((next() % 40) * scale);
  state.values[SLOT.sp] = 0x100n;
  const bytes = Uint8Array.from({ length: 1024 }, () => next() & 255);
  state.memory.writeBytes(0n, bytes);
  return state;
}

function choicesFrom(next) {
  return new Map([...CHOICES].map(([name, allowed]) => [name, allowed[next() % allowed.length]]));
}

function observe(machine, before, opcode, choices) {
  const after = before.clone();
  const execution = machine.execute(after, opcode, { choices });
  const { accesses } = execution;
  return { ...resultOf(execution, before, after), accesses, exclusive: after.exclusive };
}

describeShared('the helpers, on the encodings without floating point', () => {
  test.each(RELEASES)("of release %s do all that 2025-09's shared pseudocode does", async (release) => {
    const lone = new Machine(await pagesOf(release));
    const full = new Machine(await pagesOf(release, '2025-09'));
    const bases = smallStates();
    const next = randomWords();
    const faults = [];
    let completed = 0;
    for (const { page, encoding } of lone.spec.instructions.filter((each) => !usesFloatingPoint(each))) {
      for (const opcode of randomOpcodes(encoding, SAMPLES)) {
        const [state, choices] = [stateFrom(bases, next), choicesFrom(next)];
        const [ours, arms] = [lone, full].map((machine) => observe(machine, state, opcode, choices));
        if (ours.outcome === 'ok') completed++;
        if (!isExpected(page, ours) || !isDeepStrictEqual(ours, arms))
          faults.push(
            `${encoding.name} ${formatOpcode(opcode)}: ${ours.message ?? arms.message ?? 'differs'}`,
          );
      }
    }
    expect(faults).toEqual([]);
    expect(completed).toBeGreaterThan(12_000);
  });

  test.each(RELEASES)('of release %s reach no other name that is said to be unreached', async (release) => {
    const lone = new Machine(await pagesOf(release));
    const names = new RegExp(`\\b(${UNREACHED_NAMES.join('|').replaceAll('AArch64_', 'AArch64[._]')})\\b`);
    const bases = smallStates();
    const next = randomWords();
    const suspects = lone.spec.instructions.filter((each) => names.test(textOf(each)));
    const reached = suspects.flatMap(({ encoding }) =>
      randomOpcodes(encoding, 100)
        .map((opcode) => observe(lone, stateFrom(bases, next), opcode, choicesFrom(next)).message)
        .filter((message) => /is not defined|has no field/.test(message)),
    );
    expect([...new Set(reached)]).toEqual(REACHED[release] ?? []);
    expect(suspects.length).toBeGreaterThan(20);
  });

  test.each([
    [true, true, 'trap'],
    [true, false, 'ok'],
    [false, true, 'ok'],
    [false, false, 'ok'],
  ])(
    'with the checks of zero sizes %s and %s, an empty CPYE or SETE is %s',
    async (whole, stage, outcome) => {
      const choices = { MOPSOPTIONA: true, MOPSZEROCHECK: whole, MOPSSTAGEZEROCHECK: stage };
      const oracle = new Oracle(await pagesOf('2025-09'), { choices });
      // C is set, as a prologue under option B leaves it.
      for (const opcode of [0x1d810440, 0x19c18440])
        expect(oracle.run(opcode, { nzcv: '0x2' }).outcome).toBe(outcome);
    },
  );

  test('leave no name undefined but those that are never reached', async () => {
    const unresolved = new Set();
    for (const release of RELEASES) {
      const spec = await pagesOf(release);
      const onUnresolved = ({ details, message }) =>
        unresolved.add(details.missing ?? /^(\w+) has no field/.exec(message)?.[1] ?? message);
      const machine = new Machine(spec, {}, { onUnresolved });
      for (const instruction of spec.instructions.filter((each) => !usesFloatingPoint(each)))
        machine.compile(
          instruction,
          instruction.encoding.diagram.fields.map(({ name }) => name),
        );
    }
    expect([...unresolved].sort()).toEqual(UNREACHED_NAMES);
  });
});
