import { AslError, type CallRecord, type ErrorKind } from '../parser/diagnostic.js';
import { siteOf, type Site } from '../parser/source.js';
import { Failure, type SignalKind } from '../runtime/failure.js';
import { pastLimit } from '../runtime/limits.js';
import type { RecordValue } from '../runtime/value.js';

/** Whatever stops the ASL, on its way out: it knows its place, and gathers the calls that it leaves. */
export class Interruption {
  readonly site: Site;
  readonly calls: CallRecord[] = [];
  /** The ASL exception, if that is what this is. */
  thrown?: RecordValue;
  missing?: string;

  constructor(
    readonly kind: SignalKind | ErrorKind,
    readonly message: string,
    site: Site,
    readonly advice?: string,
  ) {
    // A node of the tree serves as a site, and an error must not hold on to the tree.
    this.site = siteOf(site.source, site);
  }

  /** For where nothing can make an outcome of it. */
  toError(): AslError {
    const { kind, site, advice, calls, missing } = this;
    const details = { site, advice, calls, missing };
    if (kind === 'unpredictable') return new AslError('unsupported', SIGNAL_NAMES[kind], details);
    if (!isSignal(kind)) return new AslError(kind, this.message, details);
    return new AslError('runtime', `${SIGNAL_NAMES[kind]}${this.message && `: ${this.message}`}`, details);
  }
}

const SIGNAL_NAMES: Record<SignalKind, string> = {
  undefined: 'UNDEFINED',
  trap: 'trap',
  fault: 'fault',
  see: 'SEE',
  end: 'the instruction ends here',
  unpredictable: 'the behaviour here is UNPREDICTABLE',
};

export function isSignal(kind: SignalKind | ErrorKind): kind is SignalKind {
  return kind in SIGNAL_NAMES;
}

export function failure(message: string, site: Site): Interruption {
  return new Interruption('runtime', message, site);
}

/** Gives a failure the place where it was first caught. A fault of this program passes unchanged. */
export function located(error: unknown, site: Site): unknown {
  if (error instanceof Interruption) return error;
  if (error instanceof Failure) return new Interruption(error.kind, error.message, site, error.advice);
  if (error instanceof AslError) {
    const interruption = new Interruption(
      error.kind,
      error.message,
      error.details.site ?? site,
      error.details.advice,
    );
    interruption.missing = error.details.missing;
    return interruption;
  }
  if (!(error instanceof RangeError)) return error;
  const failure = error.message.includes('call stack')
    ? pastLimit('recursion', "the calls are nested too deeply for JavaScript's stack")
    : pastLimit('integer', 'this value is too large for JavaScript');
  return new Interruption('limit', failure.message, site);
}

export function leavingCall(error: unknown, callee: string, site: Site): unknown {
  if (!(error instanceof Interruption)) return located(error, site);
  error.calls.push({ callee, site: siteOf(site.source, site) });
  return error;
}

/** Runs ASL where any interruption is an error. */
export function orError<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw error instanceof Interruption ? error.toError() : error;
  }
}
