/** What is true of a case that a failure might need, each with the change that takes it away. */
import { findRegister, type Register } from '../../runtime/registers.js';
import { PSTATE_BIT } from '../../runtime/state.js';
import { fieldValue, fieldWidth } from '../../spec/diagram.js';
import type { Field } from '../../spec/model.js';
import { hasZa } from '../architecture/a64.js';
import { IT } from '../architecture/aarch32.js';
import { architectureOf } from '../architecture/architecture.js';
import { allOnes } from '../generate/numbers.js';
import { operandFields } from '../generate/opcodes.js';
import type { Run, Tracer, Trial } from '../tracer.js';
import type { Setup } from '../traits.js';
import { moveWithMemory, refit, registersUsed, renamed, varied } from './variations.js';

export interface Suspect {
  /** As the report words it. */
  readonly condition: string;
  /** Cases without it. A failure needs it if the model agrees on all of them that can be compared. */
  readonly cures: () => (Trial | undefined)[];
}

const PAGE = 4096n;
const ALL_ACTIVE_COUNTER = 0x8001n;

/** Such a condition is taken away by naming another register, which changes no operand. So its test is exact. */
export const isAboutOperands = (condition: string): boolean => /^only when \w+(=|>=)\w+$/.test(condition);

function operandSuspects(tracer: Tracer, run: Run): Suspect[] {
  const diagram = run.execution.instruction?.encoding.diagram;
  const { bankOf, specialNumber } = architectureOf(run.before);
  const fields = diagram ? operandFields(diagram).filter(bankOf) : [];
  const number = (field: Field): number => fieldValue(field, run.opcode);
  const alike = (a: Field, b: Field): boolean => bankOf(a) === bankOf(b) && number(a) === number(b);
  const suspect = (test: string, ...groups: Field[][]): Suspect => ({
    condition: `only when ${test}`,
    cures: () => groups.map((group) => renamed(tracer, run, group, test.includes('>'))),
  });
  const byName = fields.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const peersOf = (field: Field): Field[] => fields.filter((other) => alike(field, other));
  const isSpecial = (field: Field): boolean => number(field) === specialNumber(bankOf(field));
  const isHigh = (field: Field): boolean =>
    fieldWidth(field) === 5 && number(field) >= 16 && !isSpecial(field);
  return [
    ...byName
      .filter(isSpecial)
      .map((field) => suspect(`${field.name}=${number(field)}`, peersOf(field), [field])),
    ...byName.flatMap((a, i) =>
      byName
        .slice(i + 1)
        .flatMap((b) =>
          alike(a, b) && (!isSpecial(a) || bankOf(a) === 'z') ? suspect(`${a.name}=${b.name}`, [b], [a]) : [],
        ),
    ),
    ...byName.filter(isHigh).map((field) => suspect(`${field.name}>=16`, peersOf(field))),
  ];
}

function controlSuspects(run: Run): Suspect[] {
  const { isa } = run.before;
  const { CONTROLS, STATUS } = architectureOf(run.before);
  const without = (condition: string, register: Register, mask: bigint): Suspect | [] =>
    register.get(run.before) & mask
      ? { condition, cures: () => [varied(run, (state) => register.set(state, register.get(state) & ~mask))] }
      : [];
  return [
    ...Object.entries(CONTROLS).flatMap(([name, fields]) =>
      Object.entries(fields).map(([field, mask]) =>
        without(`only with ${name.toUpperCase()}.${field}`, findRegister(name, isa)!, mask),
      ),
    ),
    without(
      `only with flags already set in ${STATUS.name.toUpperCase()}`,
      findRegister(STATUS.name, isa)!,
      STATUS.mask,
    ),
    isa === 't32' ? without('only in an IT block', IT, -1n) : [],
  ].flat();
}

function shapeSuspects(run: Run, setup: Setup): Suspect[] {
  const { before } = run;
  const [key, lengths] = before.streaming
    ? (['svl', setup.streamingVectorLengths] as const)
    : (['vl', setup.vectorLengths] as const);
  const [shortest] = lengths;
  // The elements at fault may lie anywhere, so each part of the vectors has its turn.
  const parts = (): Trial[] =>
    Array.from({ length: before[key] / shortest }, (_, i) =>
      varied(run, (state) => ((state[key] = shortest), refit(state, i * shortest))),
    );
  const leaving = (bit: number): Trial[] => [
    varied(run, (state) => {
      state.pstate &= ~(1 << bit);
      if (setup.vectorLengths.includes(before.currentVL)) state.vl = before.currentVL;
      refit(state);
    }),
  ];
  return [
    ...(hasZa(before) ? [{ condition: 'only with ZA on', cures: () => leaving(PSTATE_BIT.za) }] : []),
    ...(before.streaming
      ? [{ condition: 'only in streaming mode', cures: () => leaving(PSTATE_BIT.sm) }]
      : []),
    ...(before[key] > shortest ? [{ condition: `only above ${shortest} bits`, cures: parts }] : []),
  ];
}

function addressSuspects(run: Run, read: ReadonlySet<Register>): Suspect[] {
  const { accesses, instruction } = run.execution;
  const diagram = instruction?.encoding.diagram;
  const base =
    diagram &&
    architectureOf(run.before)
      .possibleBases(diagram, run.opcode)
      .find((each) => read.has(each));
  if (accesses.length === 0 || base?.bank !== 'scalar') return [];
  const moved = (condition: string, ...offsets: bigint[]): Suspect => ({
    condition,
    cures: () => offsets.map((by) => varied(run, (state) => moveWithMemory(state, base, by))),
  });
  const [{ address }] = accesses;
  const last = accesses.at(-1)!;
  const boundary = ((last.address + BigInt(last.size - 1)) / PAGE) * PAGE;
  // Inactive elements make no access, and may lie in the page before.
  const inactive = [...read].some(({ bank }) => bank === 'predicate') ? BigInt(run.before.currentVL / 8) : 0n;
  const lowest = [address - inactive, base.get(run.before)].find(
    (each) => each < boundary && boundary - each < PAGE / 2n,
  );
  return [
    ...(lowest === undefined ? [] : [moved('only across a page boundary', PAGE / 2n)]),
    ...(address % 16n === 0n ? [] : [moved('only at an unaligned address', -(address % 16n))]),
  ];
}

function predicateSuspects(run: Run, read: ReadonlySet<Register>): Suspect[] {
  const { before } = run;
  const full = run.facts()?.counters ? ALL_ACTIVE_COUNTER : allOnes(before.currentVL / 8);
  const partial = [...read].filter(
    (each) => each.bank === 'predicate' && each.name !== 'ffr' && each.get(before) !== full,
  );
  const cures = (): Trial[] => [varied(run, (state) => partial.forEach((each) => each.set(state, full)))];
  return partial.length > 0 ? [{ condition: 'only with inactive elements', cures }] : [];
}

export function suspectsOf(tracer: Tracer, setup: Setup, run: Run): Suspect[] {
  const { read } = registersUsed(tracer, run);
  return [
    ...operandSuspects(tracer, run),
    ...controlSuspects(run),
    ...addressSuspects(run, read),
    ...predicateSuspects(run, read),
    ...shapeSuspects(run, setup),
  ];
}
