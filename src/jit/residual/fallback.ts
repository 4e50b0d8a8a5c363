import { Interruption } from '../../interp/interruption.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Site } from '../../parser/source.js';
import { Failure } from '../../runtime/failure.js';

/**
 * Thrown where a path is left to the tree-walker: it fails, or needs what compiled code cannot do. The walker runs
 * the instruction again from its start, which is why errors and their places are the same with and without the JIT.
 * It is no Error, as that would cost a stack trace.
 */
export class Fallback {
  /** The innermost statement that it left. */
  site: Site | undefined;

  constructor(
    readonly reason: string,
    /** The statement that ends the instruction on this path, as ASL, if the text has one. */
    readonly ending?: string,
  ) {}
}

/** The instruction ends here with success. */
export class EarlyEnd extends Fallback {}

/** The opcode belongs to another encoding. */
export class Redirection extends Fallback {}

/** Folding met a failure, which the tree-walker will meet too if this path ever runs. */
export function asFallback(error: unknown): unknown {
  const isFailure = [Failure, Interruption, AslError].some((kind) => error instanceof kind);
  return isFailure ? new Fallback((error as Failure).message) : error;
}
