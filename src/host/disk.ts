/** The disk, for what other programs read and write. In a browser each of these throws an AslError. */
export { randomUUID } from 'node:crypto';
export {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
export { tmpdir } from 'node:os';
export { dirname, join, resolve } from 'node:path';
