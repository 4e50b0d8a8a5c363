/** Run by the build: parses the project's own ASL and pages into the cache that ships with the package. */
import { readdirSync } from 'node:fs';
import { packagePath } from '../host/package-path.js';
import { projectDefinitions } from '../machine/layers.js';
import { Machine } from '../machine/machine.js';
import { loadSpec } from '../spec/load.js';

readdirSync(packagePath('asl')).forEach(projectDefinitions);
const spec = await loadSpec();
const { parser, interpreter } = new Machine(spec);
for (const layer of interpreter.library.layers) layer.definitions().forEach((parse) => parse());
for (const { page, encoding } of spec.instructions) {
  for (const source of [...encoding.decode, ...page.operation]) parser.statements(source);
}
