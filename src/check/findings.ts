/** Tells a real fault from a name that is absent for a good reason. */
import type { Layer } from '../typing/layer.js';
import { AslError, placeOf } from '../parser/diagnostic.js';
import { locate, textOf, type Source } from '../parser/source.js';
import { isAArch32, type Page } from '../spec/model.js';
import { entriesNamed, type Reach } from './reach.js';

export interface Findings {
  /** Syntax errors first, as they hide other faults; then in the order of their files and lines. */
  readonly faults: AslError[];
  /** Registers and the like that releases leave undeclared, and that no user-level instruction needs. */
  readonly systemNames: string[];
  /** What pages call, and only a release's shared pseudocode defines. */
  readonly releaseNames: string[];
}

export interface Surroundings {
  readonly layers: readonly Layer[];
  readonly platform: readonly Layer[];
  /** By the Operation of an AArch32 page, the words of all its decodes. */
  readonly decodeNames: ReadonlyMap<Source, ReadonlySet<string>>;
  readonly reach: Reach;
  readonly hasSharedText: boolean;
  readonly pageFiles: ReadonlySet<string>;
  /** The .asl files. All of such a file counts as reached. */
  readonly programFiles: ReadonlySet<string>;
}

/** A register of AArch64, or its type. Pages name these in branches that EL0 does not take. */
const SYSTEM_REGISTER = /^[A-Z][A-Za-z0-9_]*_EL([0-3]|x|[01]2)(_Type|_N?S)?$/;
/** As AArch32's registers and the names of events are, and what lies under the memory system, such as `_MemTag`. They differ from one another by a letter. */
const CAPITALS = /^([A-Z][A-Z0-9]{2}|_[A-Z])/;

/** A register's type, which early releases name and leave for the register release to fill in. */
const REGISTER_TYPE = /\b[A-Z]{3,}Type\b/;

export function decodeNamesOf(pages: readonly Page[]): Surroundings['decodeNames'] {
  return new Map(
    pages.filter(isAArch32).flatMap(({ encodings, operation }) => {
      const names = new Set([
        ...encodings.flatMap(({ decode }) => decode.flatMap(({ text }) => text.split(/\W+/))),
        ...encodings.flatMap(({ diagram }) => diagram?.fields.map(({ name }) => name) ?? []),
      ]);
      return operation.map((source) => [source, names] as const);
    }),
  );
}

export function sortOut(errors: Iterable<AslError>, surroundings: Surroundings): Findings {
  const { layers, platform, reach, hasSharedText, pageFiles, programFiles } = surroundings;
  const faults = new Map<string, AslError>();
  const systemNames = new Set<string>();
  const releaseNames = new Set<string>();
  /** The definitions of an ASL0 library that EL0 does not reach, and that lack a register. */
  const spoiled = new Set<Source>();
  for (const error of errors) {
    const { site, missing } = error.details;
    // Encodings share an Operation, and early ones leave out the variables of the branches that they do not take.
    if (missing && site && /^[a-z]/.test(missing) && surroundings.decodeNames.get(site.source)?.has(missing))
      continue;
    const inProgram = !site || programFiles.has(site.source.file);
    const isEarlyLibrary = !inProgram && site.source.dialect === 'asl0' && !pageFiles.has(site.source.file);
    const reached = inProgram || (reach.includes(site) && !(isEarlyLibrary && lacksRegister(error)));
    const isAside = !reached && isEarlyLibrary && error.kind !== 'syntax';
    const type = reached ? undefined : REGISTER_TYPE.exec(error.message)?.[0];
    const field = reached ? undefined : (type ?? unmodelledField(error, platform));
    const isSlip = (name: string): boolean => /^[a-z]/.test(name) || isNearMiss(error, layers);
    // With the release at hand, all that a page calls is defined, whether or not EL0 gets there.
    const mayBeAbsent = (name: string): boolean =>
      !isSlip(name) && !(hasSharedText && pageFiles.has(site!.source.file));
    const isSystem =
      missing &&
      (SYSTEM_REGISTER.test(missing) || (!reached && (CAPITALS.test(missing) || mayBeAbsent(missing))));
    if (isAside && (field || isSystem || /\w_EL[0-3] *= /.test(locate(site).text))) spoiled.add(site.source);
    if (field) systemNames.add(field);
    else if (isSystem) systemNames.add(missing);
    else if (missing && !inProgram && !hasSharedText && !isSlip(missing)) releaseNames.add(missing);
    else faults.set(`${site && placeOf(site)} ${error.message}`, missing ? asFault(error) : error);
  }
  // ASL0 takes a variable's type from what is first assigned to it, so one missing register spoils all that follows.
  // It cannot take away a function or a global, whose names begin with a capital.
  const own = [...faults.values()].filter(
    ({ details: { site, missing = '' } }) => !site || !spoiled.has(site.source) || /^[A-Z]/.test(missing),
  );
  return {
    faults: inOrder(own).sort((a, b) => Number(b.kind === 'syntax') - Number(a.kind === 'syntax')),
    systemNames: [...systemNames].filter((name) => !releaseNames.has(name)).sort(),
    releaseNames: [...releaseNames].sort(),
  };
}

/** An early library reads registers under conditions that `Reach`, which goes by names, cannot rule out. */
function lacksRegister({ message, details: { missing = '' } }: AslError): boolean {
  return (
    /^[A-Z][A-Z0-9]{2,}$/.test(missing) ||
    REGISTER_TYPE.test(message) ||
    /^bits has no field '[A-Z]+'/.test(message)
  );
}

function similarName({ details }: AslError): string | undefined {
  return /a similar name is '(\w+)'/.exec(details.advice ?? '')?.[1];
}

/** The function `FPRoundInt` is no slip for the type `FPRounding`. */
function isNearMiss(error: AslError, layers: readonly Layer[]): boolean {
  const similar = similarName(error);
  // Arm names a variant by one more capital, as in FPMul and FPMulX.
  if (similar === undefined || error.details.missing?.replace(/[A-Z0-9]$/, '') === similar) return false;
  if (!error.message.startsWith('the function')) return true;
  return layers.some((layer) =>
    entriesNamed(layer, similar).some(({ declaration }) => declaration.kind === 'function'),
  );
}

/** The platform has only those fields of PSTATE and of a few registers that EL0 needs. */
function unmodelledField(
  { message, details: { site } }: AslError,
  platform: readonly Layer[],
): string | undefined {
  const field = /has no field '(\w+)'/.exec(message)?.[1];
  const owner = site && /^\w+/.exec(textOf(site))?.[0];
  return field && owner && platform.some((layer) => layer.has(owner)) ? `${owner}.${field}` : undefined;
}

/** While an instruction runs, a missing name may be the platform's lack. Here that has been ruled out. */
function asFault(error: AslError): AslError {
  const similar = similarName(error);
  const advice = similar
    ? `a similar name is '${similar}'`
    : 'define it, or add what defines it with --spec or --include';
  return new AslError('type', error.message, { ...error.details, advice });
}

/** In order, and each once, though the pages of a release repeat each other's text. */
export function distinct(errors: readonly AslError[]): AslError[] {
  return inOrder([
    ...new Map(errors.map((error) => [`${placeOf(error.details.site!)} ${error.message}`, error])).values(),
  ]);
}

function inOrder(faults: AslError[]): AslError[] {
  return faults
    .map((fault) => ({
      fault,
      at: fault.details.site ? locate(fault.details.site) : { file: '', line: 0, column: 0 },
    }))
    .sort((a, b) =>
      a.at.file === b.at.file
        ? a.at.line - b.at.line || a.at.column - b.at.column
        : a.at.file < b.at.file
          ? -1
          : 1,
    )
    .map(({ fault }) => fault);
}
