/** What a model leaves out on purpose, as `--ignore` names it. */
import { closestName } from '../../parser/closest-name.js';
import { AslError } from '../../parser/diagnostic.js';
import { findRegister, REGISTERS, registersOf } from '../../runtime/registers.js';
import { FIELDS } from '../architecture/architecture.js';

/** Plain data, so that it can be sent to a worker. */
export interface Masks {
  /** By register. */
  readonly bits: ReadonlyMap<string, bigint>;
  /** Cases that the spec ends in one of these ways are not compared. */
  readonly outcomes: readonly string[];
}

const OUTCOMES = new Map(Object.entries({ alignment: 'fault', undefined: 'undefined' }));
const WIDEST = 2048;

function refuse(text: string, why: string, name: string, known: Iterable<string>): never {
  const closest = closestName(name, known);
  throw new AslError('input', `cannot ignore '${text}': ${why}`, {
    advice: closest
      ? `a similar name is '${closest}'`
      : "name a register, a field such as fpsr.IDC, bits such as 'z*[2047:128]', alignment or undefined",
  });
}

function bitsOf(text: string): [register: string, mask: bigint][] {
  const [, name, field, high, low = high] = findRegister(text.toLowerCase())
    ? [text, text.toLowerCase()]
    : /^([^]*?)(?:\.(\w+)|[[<](\d{1,4})(?::(\d{1,4}))?[\]>])?$/.exec(text.toLowerCase())!;
  const isNamed = (each: string): boolean =>
    name.endsWith('*') ? each.replace(/\[?\d+\]?$/, '*') === name : each === name;
  const all = [...new Set([...REGISTERS, ...registersOf('a32')].map((register) => register.name))];
  const registers = all.filter(isNamed);
  if (registers.length === 0) refuse(text, 'there is no such register', name, [...all, ...OUTCOMES.keys()]);
  let mask = -1n;
  if (field !== undefined) {
    const fields = Object.keys(FIELDS[name] ?? {});
    const found = fields.find((each) => each.toLowerCase() === field);
    mask = found
      ? FIELDS[name][found]
      : refuse(text, `${name} has no such field`, field.toUpperCase(), fields);
  } else if (high !== undefined) {
    if (+high < +low || +high >= WIDEST) refuse(text, `bits are written [HIGH:LOW], below ${WIDEST}`, '', []);
    mask = (2n << BigInt(high)) - (1n << BigInt(low));
  }
  return registers.map((register) => [register, mask]);
}

export function readMasks(texts: readonly string[]): Masks {
  const bits = new Map<string, bigint>();
  const outcomes: string[] = [];
  for (const text of texts) {
    const outcome = OUTCOMES.get(text.toLowerCase());
    if (outcome) outcomes.push(outcome);
    else for (const [name, mask] of bitsOf(text)) bits.set(name, (bits.get(name) ?? 0n) | mask);
  }
  return { bits, outcomes };
}
