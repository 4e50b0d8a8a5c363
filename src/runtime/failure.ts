/** Ends an instruction in a way that the architecture defines. `end` is an early, successful end. */
export type SignalKind = 'undefined' | 'trap' | 'fault' | 'see' | 'end' | 'unpredictable';

export type FailureKind = SignalKind | 'runtime' | 'limit' | 'unsupported';

/**
 * What the runtime throws; the interpreter adds the place in the ASL. It is no Error, because
 * UNDEFINED is an everyday answer and capturing a JavaScript stack would cost more than the instruction.
 */
export class Failure {
  constructor(
    readonly kind: FailureKind,
    readonly message: string,
    readonly advice?: string,
  ) {}
}

export function fail(message: string): never {
  throw new Failure('runtime', message);
}
