/** The folder of inputs that cannot be redistributed. docs/conformance.md says what is in it. */
import { join, resolve } from 'node:path';
import { packagePath } from '../../src/host/package-path.js';

export const shared = (...parts) =>
  join(resolve(process.env.ASL_INPUTS || packagePath('..', 'shared')), ...parts);

export const absentInputs = (what) =>
  `Skipped, as ${shared()} lacks its inputs (ASL_INPUTS names another folder): ${what}`;
