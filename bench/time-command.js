import { strict as assert } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../src/host/package-files.js';
import { seconds } from './measure.js';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Wall time in seconds, and with `weigh` the peak resident memory in MB. With `keep`, the output too. */
export function timeCommand(cache, args, { input, weigh, keep } = {}) {
  const stdin = input ? openSync(input, 'r') : 'ignore';
  const node = weigh ? ['--import', REPORT_PEAK] : [];
  let result;
  const time = seconds(() => {
    result = spawnSync(process.execPath, [...node, packagePath('dist', 'asl.js'), ...args], {
      env: { ...process.env, ASL_CACHE_DIR: cache, ASL_SPEC: '' },
      stdio: [stdin, keep ? 'pipe' : 'ignore', 'pipe'],
      maxBuffer: 1 << 26,
    });
  });
  if (input) closeSync(stdin);
  const [output, messages] = [result.stdout, String(result.stderr)];
  assert.ok(result.status === 0 || (args[0] === 'check' && result.status === 1), messages);
  return { time, output, messages, megabytes: Math.round(Number(/peak (\d+)/.exec(messages)?.[1]) / 1024) };
}

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'asl-bench-'));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
