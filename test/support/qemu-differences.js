/**
 * Why QEMU's recorded result differs from Arm's text, in the cases without floating point that
 * qemu-differences.json lists. `line` finds the line of the page that decides, and `explains`
 * confirms that this cause accounts for the whole difference.
 */
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { runCase } from '../../src/cases/cases.js';
import { overlay } from '../../src/cases/state-json.js';
import { SLOT } from '../../src/runtime/state.js';

/** Whether memory agrees, and `holds` is true of each register that does not. */
export function everyDifference(machine, recorded, holds) {
  const results = [runCase(machine, recorded), recorded.json.expect];
  if (results.some(({ outcome }) => outcome !== 'ok')) return false;
  const [ours, qemu] = results.map(({ changed }) => overlay(recorded.state.clone(), changed));
  return (
    isDeepStrictEqual(results[0].changed.mem, results[1].changed.mem) &&
    ours.pstate === qemu.pstate &&
    recorded.state.values.every(
      (before, slot) =>
        ours.values[slot] === qemu.values[slot] ||
        holds({ slot, before, ours: ours.values[slot], qemu: qemu.values[slot] }),
    )
  );
}

/** The 64 predicate bits around the first active element come from as many whole bytes too far up. */
function misreadPredicate(predicate, elementBytes) {
  const bit = (i) => (predicate >> BigInt(i)) & 1n;
  let first = 0;
  while (first < 256 && !bit(first)) first += elementBytes;
  let misread = predicate;
  for (let i = first; i <= (first | 63); i++) misread ^= (bit(i) ^ bit((first & ~7) + (i & 63))) << BigInt(i);
  return misread;
}

const CAUSES = {
  'a write of V clears the rest of Z, and QEMU keeps it': {
    line: /^\s*V[[{].* = /m,
    explains: (machine, recorded) =>
      everyDifference(
        machine,
        recorded,
        ({ slot, before, ours, qemu }) =>
          slot >= SLOT.z && slot < SLOT.p && qemu === (((before >> 128n) << 128n) | ours),
      ),
  },
  'QEMU misreads the predicate of a first-fault or non-fault load': {
    line: /if ActivePredicateElement.*\(mask, e, esize\) then/,
    explains(machine, { id, opcode, state, json }) {
      const slot = SLOT.p + ((opcode >>> 10) & 7);
      const elementBytes = 1 << 'bhsd'.indexOf(/z\d+\.(\w)/.exec(json.asm)[1]);
      const misread = state.clone();
      misread.values[slot] = misreadPredicate(state.values[slot], elementBytes);
      misread.fitVectors();
      return isDeepStrictEqual(runCase(machine, { id, opcode, state: misread }), { id, ...json.expect });
    },
  },
  'MOVT with a general register needs Debug state, and QEMU runs it at EL0': {
    line: /!Halted\(\) then (UNDEFINED|EndOfDecode\(Decode_UNDEF\))/,
    explains: (machine, recorded) => runCase(machine, recorded).outcome === 'undefined',
  },
  'a load to a vertical slice clears its inactive elements, and QEMU keeps some': {
    line: /result.* = Zeros[({]esize/,
    explains: (machine, recorded) =>
      everyDifference(
        machine,
        recorded,
        ({ slot, before, ours, qemu }) => slot >= SLOT.zaRow && qemu === before && (ours & ~before) === 0n,
      ),
  },
  'a load that writes back to its own destination is unpredictable, and QEMU keeps the address': {
    line: /ConstrainUnpredictable\(Unpredictable_WBOVERLAPLD\)/,
    explains(machine, recorded) {
      const [{ address }] = machine.execute(recorded.state.clone(), recorded.opcode).accesses;
      return everyDifference(machine, recorded, ({ qemu }) => qemu === address);
    },
  },
};

/** Joins a list of cases to their causes, by the id of the case. */
export function byCase(file, causes) {
  const listed = JSON.parse(readFileSync(new URL(file, import.meta.url), 'utf8'));
  return new Map(
    Object.entries(listed).flatMap(([cause, encodings]) =>
      Object.entries(encodings).flatMap(([name, numbers]) =>
        numbers.map((number) => [`${name}/${number}`, { cause, ...causes[cause] }]),
      ),
    ),
  );
}

export const QEMU_DIFFERENCES = byCase('qemu-differences.json', CAUSES);
