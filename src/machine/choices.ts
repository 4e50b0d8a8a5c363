/** The choices that the architecture leaves to an implementation, and the ones that this one makes. */
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';
import { Failure } from '../runtime/failure.js';

export interface Choice {
  /** Arm's name without `Unpredictable_`. */
  readonly name: string;
  /** `TRUE`, `FALSE`, or Arm's name without `Constraint_`. */
  readonly answer: string;
  readonly allowed: readonly string[];
}

const YES = ['TRUE', 'FALSE'];
const NO = ['FALSE', 'TRUE'];

/** Arm asks these in words, and the names are this project's. */
export const IMPLEMENTATION_DEFINED: ReadonlyMap<string, readonly string[]> = new Map([
  ['FPTRAPS', NO],
  ['FAILEDSTOREFAULTS', YES],
  ['MOPSOPTIONA', YES],
  ['MOPSFORWARD', YES],
  ['MOPSZEROCHECK', NO],
  ['MOPSSTAGEZEROCHECK', NO],
  ['MOPSBYTES', ['USUAL']],
  ['TXSZFAULTS', NO],
  ['CONTIGUOUSFAULTS', NO],
  ['NTFAULTS', NO],
  ['ATUPDATESAF', YES],
  ['CACHEOPAFFAULTS', YES],
  ['ICIVAUFAULTS', NO],
  ['SMCTRAPS', YES],
]);

/** These also take any whole number. */
export const AMOUNTS: ReadonlySet<string> = new Set(['MOPSBYTES']);

/** The answers that each allows, the default first. */
export const CHOICES: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    SHOULDBE: ['NONE', 'UNDEF', 'NOP'],
    WBOVERLAPLD: ['WBSUPPRESS', 'UNKNOWN', 'UNDEF', 'NOP'],
    WBOVERLAPST: ['NONE', 'UNKNOWN', 'UNDEF', 'NOP'],
    LDPOVERLAP: ['UNDEF', 'UNKNOWN', 'NOP'],
    BASEOVERLAP: ['UNKNOWN', 'UNDEF', 'NOP'],
    DATAOVERLAP: ['UNKNOWN', 'UNDEF', 'NOP'],
    LSE128OVERLAP: ['UNDEF', 'UNKNOWN', 'NOP'],
    MOPSOVERLAP: ['UNDEF', 'NOP'],
    MOPSOVERLAP31: ['UNDEF', 'NOP'],
    MOPS_R31: ['UNDEF', 'NOP'],
    CHECKSPNONEACTIVE: YES,
    NONFAULT: NO,
    SVELDNFDATA: YES,
    SVELDNFZERO: YES,
    CASRETURNOLDVALUE: YES,
    WRITEFAILEDCAS: NO,
    DECODECONDFAIL: ['NOP', 'DECODE'],
    UNDEFCONDFAIL: ['UNDEF', 'NOP'],
    A32FORCEALIGNPC: NO,
    ALUEXCEPTIONRETURN: ['UNDEF', 'NOP'],
    VMSR: ['UNDEF', 'NOP'],
    DEVPAGE2: ['FAULT', 'NONE'],
    INSTRDEVICE: ['NONE', 'FAULT'],
    DEVICETAGSTORE: ['NONE', 'FAULT'],
    LSE2_ALIGNMENT_FAULT: NO,
    AFUPDATE: NO,
    DBUPDATE: NO,
    S1CTAGGED: NO,
    ZEROBTYPE: YES,
    STRONLYTAGCHECKEDCAS: YES,
    STRONLYTAGCHECKEDRCWSCAS: YES,
    LS64UNSUPPORTED: ['LIMITED_ATOMICITY', 'FAULT'],
    BADDR_RESS: ['RESS', 'ALLRESS', 'FAULT'],
    NVNV1: ['NVNV1_00', 'NVNV1_01', 'NVNV1_11'],
    Shareability: ['OSH', 'ISH', 'NSH'],
    RESTnSZ: ['FORCE', 'FAULT'],
    RESTCF: ['UNKNOWN'],
    RESMAIR: ['UNKNOWN'],
    S2RESMEMATTR: ['UNKNOWN'],
    ...Object.fromEntries(IMPLEMENTATION_DEFINED),
  }),
);

/** From what a user types to the table's own spelling. */
export function canonicalChoices(given: Readonly<Record<string, string | boolean>>): Map<string, string> {
  return new Map(
    Object.entries(given).map(([key, value]) => {
      const upper = key.toUpperCase().replace(/^UNPREDICTABLE_/, '');
      const name = [...CHOICES.keys()].find((each) => each.toUpperCase() === upper) ?? upper;
      const answer = String(value)
        .toUpperCase()
        .replace(/^CONSTRAINT_/, '');
      const allowed = CHOICES.get(name);
      if (!allowed) {
        const closest = closestName(name, CHOICES.keys());
        const advice = closest
          ? `a similar name is '${closest}'`
          : `the choices are ${[...CHOICES.keys()].join(', ')}`;
        throw new AslError('input', `there is no unpredictable choice '${key}'`, { advice });
      }
      if (!allowed.includes(answer) && !(AMOUNTS.has(name) && /^\d{1,15}$/.test(answer)))
        throw new AslError('input', `${name} cannot be '${value}'`, {
          advice: `it takes ${allowed.join(', ')}${AMOUNTS.has(name) ? ' or a whole number' : ''}`,
        });
      return [name, answer];
    }),
  );
}

export function choose(name: string, ...preferences: (ReadonlyMap<string, string> | undefined)[]): Choice {
  const allowed = CHOICES.get(name);
  if (!allowed) {
    throw new Failure(
      'unsupported',
      `the choice Unpredictable_${name} is not modelled`,
      'answer it in an --include file that defines the function',
    );
  }
  return {
    name,
    allowed,
    answer: preferences.find((answers) => answers?.has(name))?.get(name) ?? allowed[0],
  };
}
