/** What differs in a failing case, in words that hold for any case with the same fault. */
import type { Register } from '../../runtime/registers.js';
import { architectureOf, FIELDS } from '../architecture/architecture.js';
import type { Verdict } from '../judge/judge.js';
import type { Observation } from '../models/observation.js';
import type { Run } from '../tracer.js';
import type { FlatCase, Mismatch } from '../types.js';

export interface Failure {
  readonly id: FlatCase['id'];
  readonly run: Run;
  readonly seen: Observation;
  readonly verdict: Verdict;
}

export const KINDS: Record<Mismatch['kind'], string> = {
  value: 'wrong value',
  outcome: 'wrong outcome',
  error: 'the model failed',
  nonsense: 'the model wrote nonsense',
  crash: 'the model crashed',
  hang: 'the model hung',
};

const wrongIn = (place: string): string => `${KINDS.value} in ${place}`;
const LOW_VECTOR = (1n << 128n) - 1n;
const ABOVE_V = wrongIn('Z above bit 127');
export const WRONG_FLAGS = wrongIn('NZCV');
const BANKS = { vector: 'a vector register', predicate: 'a predicate', tile: 'ZA' };
/** A wrong result often brings what is later here along with it. */
const RESULTS = [
  'PC',
  'memory',
  'a general register',
  ...Object.values(BANKS),
  'FFR',
  'the base register',
  'NZCV',
  ...Object.keys(FIELDS.nzcv).map((flag) => `NZCV.${flag}`),
].map(wrongIn);

export function kindOf({ seen, verdict }: Pick<Failure, 'seen' | 'verdict'>): Mismatch['kind'] {
  return seen.breakdown ?? (seen.outcome === 'error' ? 'error' : verdict.wrong ? 'value' : 'outcome');
}

/** Unrelated faults share such a symptom, so it is no ground for grouping by itself. */
export const isCommonplace = (symptom: string): boolean =>
  RESULTS.includes(symptom) || symptom.endsWith('the spec has undefined');

/** The status flag that a symptom is about, such as `FPSR.IDC`. */
export const flagOf = (symptom: string): string | undefined => /^(\w+\.\w+) is /.exec(symptom)?.[1];

/** The symptom without the name of a flag of NZCV. */
export const broadened = (symptom: string): string =>
  symptom.startsWith(WRONG_FLAGS) ? WRONG_FLAGS : symptom;

function isBase(register: Register, { opcode, before, execution: { instruction, accesses } }: Run): boolean {
  const diagram = instruction?.encoding.diagram;
  return (
    accesses.length > 0 &&
    diagram !== undefined &&
    architectureOf(before).possibleBases(diagram, opcode)[0] === register
  );
}

function registerAspects(register: Register, wrong: bigint, run: Run, byFlag: boolean): string[] {
  const { name, bank } = register;
  if (name === 'nzcv' && byFlag)
    return Object.entries(FIELDS.nzcv).flatMap(([flag, mask]) =>
      wrong & mask ? `${WRONG_FLAGS}.${flag}` : [],
    );
  if (name === architectureOf(run.before).STATUS.name) {
    const flags = Object.entries(FIELDS[name]).filter(([, mask]) => wrong & mask);
    const how = (mask: bigint): string => (register.get(run.after) & mask ? 'not set' : 'wrongly set');
    if (flags.length > 0) return flags.map(([flag, mask]) => `${name.toUpperCase()}.${flag} is ${how(mask)}`);
  }
  if (bank === 'vector' && wrong > LOW_VECTOR) {
    if (!run.facts()?.scalable) return wrong & LOW_VECTOR ? [wrongIn(BANKS.vector), ABOVE_V] : [ABOVE_V];
  }
  if (/^(sp|[a-z]\d+)$/.test(name) && bank === 'scalar')
    return [wrongIn(isBase(register, run) ? 'the base register' : 'a general register')];
  return [
    wrongIn(
      /\d\]?$/.test(name) && name !== 'zt0' && bank in BANKS
        ? BANKS[bank as keyof typeof BANKS]
        : name.toUpperCase(),
    ),
  ];
}

/** The first is the failure's symptom. With `byFlag`, each flag of NZCV is an aspect of its own. */
export function aspectsOf(failure: Failure, byFlag = false): string[] {
  const { run, seen, verdict } = failure;
  const kind = kindOf(failure);
  if (kind === 'outcome') {
    const { outcome, cause } = run.execution;
    const detail = outcome === 'fault' && /\bSP\b/.test(cause?.message ?? '') ? " for SP's alignment" : '';
    return [`${KINDS.outcome}: ${seen.outcome} where the spec has ${outcome}${detail}`];
  }
  if (kind === 'error') return [`${KINDS.error}: ${gistOf(seen.message)}`];
  if (!verdict.wrong) return [KINDS[kind]];
  const { registers, bytes, tags } = verdict.wrong;
  const aspects = [...registers].flatMap(([register, wrong]) =>
    registerAspects(register, wrong, run, byFlag),
  );
  if (tags?.size) aspects.push(wrongIn('memory tags'));
  const rank = (aspect: string): number =>
    RESULTS.indexOf(aspect) + 1 || RESULTS.length + (flagOf(aspect) ? 2 : 1);
  return [...new Set(bytes.size > 0 ? [...aspects, wrongIn('memory')] : aspects)].sort(
    (a, b) => rank(a) - rank(b),
  );
}

/** A model's own words, less the numbers in them, which change from case to case. */
export function gistOf(message = ''): string {
  const [line] = message.trim().split('\n');
  return (
    line
      .replace(/\b(0x[0-9a-f]+|[0-9a-f]{8,}|\d+)\b/gi, 'N')
      .replace(/[^!-~]+|[;#\\]+/g, ' ')
      .replace(/ +/g, ' ')
      .slice(0, 100)
      .trim() || 'no message'
  );
}
