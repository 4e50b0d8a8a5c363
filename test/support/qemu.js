import { spawnSync } from 'node:child_process';
import { describe } from 'vitest';

const versionOf = (tool) => spawnSync(tool, ['--version'], { encoding: 'utf8' }).stdout ?? '';

export const QEMU_VERSION = /version (\d+\.\d+)/.exec(versionOf('qemu-aarch64'))?.[1];

/** With `version`, the tests are of that QEMU's own faults. */
export function describeQemu(name, body, version = QEMU_VERSION) {
  if (QEMU_VERSION && QEMU_VERSION === version && versionOf('aarch64-linux-gnu-gcc'))
    return describe(name, body);
  const needs = `needs qemu-aarch64 ${version ?? ''} and aarch64-linux-gnu-gcc`;
  console.warn(`Skipped, as it ${needs}: ${name}`);
  return describe.skip(name, (test) => test(needs));
}
