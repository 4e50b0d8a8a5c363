import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { fingerprints } from './scripts/fingerprints.js';

const grammarsAsText = {
  name: 'grammars-as-text',
  transform: (text, id) => (id.endsWith('.ohm') ? `export default ${JSON.stringify(text)};` : undefined),
};

export default defineConfig({
  plugins: [grammarsAsText],
  define: fingerprints,
  test: {
    globalSetup: 'test/support/setup.js',
    maxWorkers: availableParallelism(),
    // Loading the source afresh for each file would take longer than most files' tests.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.js'], exclude: ['test/conformance/**'] },
      },
      {
        extends: true,
        test: { name: 'conformance', include: ['test/conformance/**/*.test.js'], testTimeout: 1_200_000 },
      },
    ],
  },
});
