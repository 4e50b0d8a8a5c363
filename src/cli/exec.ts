import { Worker } from 'node:worker_threads';
import { packagePath } from '../host/package-files.js';
import { AslError } from '../parser/diagnostic.js';
import type { Dialect } from '../parser/source.js';
import type { MachineFlags, StateFlags } from './options.js';
import { EXIT, note } from './output.js';

export interface ExecJob {
  readonly file: string;
  readonly flags: MachineFlags & StateFlags & { dialect?: Dialect; strict?: boolean };
}

export type ExecEnding = { returned: string } | { error: Pick<AslError, 'kind' | 'message' | 'details'> };

/** Only what is used is ever mapped in. It is enough for about 200,000 ASL calls. */
const STACK_MB = 256;

/** The program runs on a thread of its own, as the main thread's stack holds only a few thousand ASL calls. */
export async function exec(file: string, flags: ExecJob['flags']): Promise<void> {
  const job: ExecJob = { file, flags };
  const worker = new Worker(packagePath('dist', 'exec.worker.js'), {
    workerData: job,
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  const ending = await new Promise<ExecEnding>((resolve, reject) => {
    worker.on('message', resolve).on('exit', () => resolve({ returned: '0' }));
    worker.on('error', (error: NodeJS.ErrnoException) =>
      reject(
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? new AslError('limit', `${file} has filled the JavaScript heap`)
          : error,
      ),
    );
  });
  if ('error' in ending) throw new AslError(ending.error.kind, ending.error.message, ending.error.details);
  if (ending.returned === '0') return;
  note(`main returned ${ending.returned}`);
  process.exitCode = EXIT.finding;
}
