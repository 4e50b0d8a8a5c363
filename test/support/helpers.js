/** Calls the project's ASL with no page and no release. */
import fc from 'fast-check';
import { Scope } from '../../src/typing/scope.js';
import { BITS, BOOLEAN, INTEGER } from '../../src/typing/types.js';
import { changesBetween, stateFromJson } from '../../src/cases/state-json.js';
import { Bits, fromInt } from '../../src/runtime/bits.js';
import { bareMachine } from './asl.js';

const { parser, interpreter, processor } = bareMachine();
const parsed = new Map();

export const bits = (width, value) => fromInt(width, BigInt(value));
export const hex = (value) => `0x${value.toString(16)}`;
export const range = (length) => Array.from({ length }, (_, i) => i);
export const unsigned = (width) => fc.bigInt(0n, (1n << BigInt(width)) - 1n);

/** The first lane is the lowest. */
export const fromLanes = (width, lanes) =>
  lanes.reduceRight((whole, lane) => (whole << BigInt(width)) | BigInt.asUintN(width, BigInt(lane)), 0n);
export const toLanes = (width, count, whole) =>
  range(count).map((i) => BigInt.asUintN(width, whole >> BigInt(i * width)));

export function holds(...arbitrariesThenCheck) {
  fc.assert(fc.property(...arbitrariesThenCheck), { seed: 4, numRuns: 200 });
}

function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof Bits) return BigInt(value.value);
  return typeof value === 'number' ? BigInt(value) : value;
}

function prepare(rule, text, variables, { dialect = 'asl1', ...state }) {
  const source = { file: 'test.asl', text, dialect };
  const key = `${rule} ${dialect} ${text}`;
  if (!parsed.has(key)) parsed.set(key, parser[rule](source));
  const scope = new Scope();
  for (const [name, value] of Object.entries(variables)) {
    const type = value instanceof Bits ? BITS : typeof value === 'boolean' ? BOOLEAN : INTEGER;
    scope.declare(name, { type, mutable: true });
  }
  processor.state = stateFromJson(state);
  processor.accesses = [];
  return { source, tree: parsed.get(key), scope, frame: Object.values(variables) };
}

/** The value of an expression, with bitvectors and integers as BigInts. `setting` is a state, and may name a `dialect`. */
export function call(text, variables = {}, setting = {}) {
  const { source, tree, scope, frame } = prepare('expression', text, variables, setting);
  return plain(interpreter.evaluate(source, tree, scope, frame).value);
}

/** What statements change in the state. */
export function changesBy(text, variables = {}, setting = {}) {
  const { source, tree, scope, frame } = prepare('statements', text, variables, setting);
  const before = processor.state.clone();
  const script = interpreter.script([{ source, statements: tree }], scope);
  interpreter.guarded({ source, start: 0, end: 0 }, () => interpreter.run(script, frame));
  return changesBetween(before, processor.state);
}
