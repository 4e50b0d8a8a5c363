import { AslError, printable } from '../parser/diagnostic.js';
import { EXIT, reportError } from './output.js';
import { createProgram } from './program.js';

/** Runs the command line, and says whether the command ran to its end. */
export async function main(): Promise<boolean> {
  // A reader that has had enough, such as `head`, is no error.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) =>
      process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.unusable),
    );
  }
  try {
    await createProgram().parseAsync();
    return true;
  } catch (error) {
    if (error instanceof AslError) reportError(error);
    else if (process.env.ASL_DEBUG) throw error;
    else
      console.error(
        `internal error: ${printable(String(error))}\n  help: this is a fault of asl-interp; ASL_DEBUG=1 shows where`,
      );
    process.exitCode = error instanceof AslError && error.kind === 'runtime' ? EXIT.finding : EXIT.unusable;
    return false;
  }
}
