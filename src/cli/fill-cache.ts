/** Run by the build: parses the project's own ASL and pages into the cache that ships with the package. */
import { Machine } from '../machine/machine.js';
import { loadSpec } from '../spec/load.js';

const spec = await loadSpec();
const { parser, interpreter } = new Machine(spec);
for (const layer of interpreter.library.layers) layer.definitions().forEach((parse) => parse());
for (const { page, encoding } of spec.instructions) {
  for (const source of [...encoding.decode, ...page.operation]) parser.statements(source);
}
