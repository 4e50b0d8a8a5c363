/** The clause of an explanation that says how a number is encoded, and the range that it gives. */
import { modulo, signed, type Quantity } from './formula.js';
import type { Question } from './rule.js';

export interface Encoded {
  /** Such as `immhi:immlo`. */
  readonly fields: string;
  readonly bits: Quantity;
  /** From the fields' value to the operand's. Absent where the clause names the fields and no more. */
  readonly convert?: (value: number) => number;
}

/** It must reach its full stop, as a converter may have cut it short. */
const CLAUSE =
  /(?:encoded (?:in|as)|, in) (?:an unsigned value in )?(?:the )?(?:(\d+) (?:-|minus) )?(?:UInt\()?"([^"]+)"\)?(?: fields?)?(.*?)[.,](?: |$)/i;

type Step = (value: number, by: number) => number;

/** What may follow the fields. Each step takes the operand from the value so far. */
const STEPS: readonly [RegExp, Step][] = [
  [/^ (?:times |as <\w+>\/)(\d+)/, (value, by) => value * by],
  [/^ as <\w+>\*(\d+)/, (value, by) => value / by],
  [/^ (?:plus |\+ ?|as <\w+> ?- ?)(\d+)/, (value, by) => value + by],
  [/^ (?:minus|-) (\d+)/, (value, by) => value - by],
  [/^ as <\w+>$/, (value) => value],
  [/^ modulo (\d+)/, modulo],
  [/^ as (\d+) ?- ?<\w+>/, (value, by) => by - value],
];

/** Undefined unless the whole clause is understood, and is the only one. */
export function encodedIn({ words, read }: Question): Encoded | undefined {
  const [, minuend, fields, tail] = CLAUSE.exec(words.replace(/, as </, ' as <')) ?? [];
  const bits = fields ? read(fields) : undefined;
  if (!bits?.width || (words.match(/\bencoded (in|as)\b/gi)?.length ?? 0) > 1) return undefined;
  const steps: ((value: number) => number)[] = minuend ? [(value) => Number(minuend) - value] : [];
  const [wraps, modulus] = /^ as <\w+> modulo (\d+)$/.exec(tail) ?? [];
  if (wraps) steps.push((value) => (value < (rangeIn(words)?.low ?? 0) ? value + Number(modulus) : value));
  for (let rest = wraps ? '' : tail; rest !== '';) {
    const found = STEPS.find(([pattern]) => pattern.test(rest));
    if (!found) return undefined;
    const [phrase, by] = found[0].exec(rest)!;
    steps.push((value) => found[1](value, Number(by)));
    rest = rest.slice(phrase.length);
  }
  const convert = (value: number): number => steps.reduce((sum, step) => step(sum), value);
  return { fields, bits, convert: steps.length > 0 ? convert : undefined };
}

export interface Range {
  readonly low: number;
  /** Absent where it is put in words, such as "the number of bits per element". */
  readonly high?: number;
  readonly step: number;
}

export function rangeIn(words: string): Range | undefined {
  const [, low, high] = /range (?:of )?(-?\d+)(?: to ?|-)(-?\d+(?![\w/-]))?/.exec(words) ?? [];
  if (low === undefined) return undefined;
  const step = Number(/multiple of (\d+)/.exec(words)?.[1] ?? 1);
  return { low: Number(low), high: high === undefined ? undefined : Number(high), step };
}

/** The number that an explanation gives, by its formula, by its range, or failing those by the decode. */
export function numberOf(question: Question): number | undefined {
  const encoded = encodedIn(question);
  if (!encoded) return undefined;
  const { fields, bits, convert } = encoded;
  const { words } = question;
  const range = rangeIn(words);
  const { low = 0, high, step = 1 } = range ?? {};
  const fillsField = high !== undefined && (high - low) / step + 1 === 2 ** bits.width!;
  const isSigned =
    /range \+\/-/.test(words) || (low < 0 && high === -low - (convert ? convert(1) - convert(0) : step));
  const raw = isSigned ? signed(bits) : bits.value;
  let value: number | undefined;
  if (convert) value = /negative offset/.test(words) ? 0 - convert(raw) : convert(raw);
  else if (!range) value = isSigned || !/\bsigned|multiple of/.test(words) ? raw : undefined;
  else if (isSigned || (low === 0 && high !== undefined))
    value = fillsField || (step === 1 && !isSigned) ? raw * step : undefined;
  // "1 to 16" is the field plus one on one page, and 16 less the field on another.
  else value = question.decodedFrom(fields);
  if (value === undefined || !Number.isInteger(value)) return undefined;
  return !range || (value >= low && value <= (high ?? Infinity)) ? value : undefined;
}
