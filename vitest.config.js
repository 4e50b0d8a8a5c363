import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { fingerprints } from './scripts/fingerprints.js';

const grammarsAsText = {
  name: 'grammars-as-text',
  transform: (text, id) => (id.endsWith('.ohm') ? `export default ${JSON.stringify(text)};` : undefined),
};

/** These start many other programs, or a browser, which would take `npm test` past two minutes. */
const LONG = [
  'test/conformance/**/*.test.js',
  'test/cli/diff.test.js',
  'test/diff/models.test.js',
  'test/step/page.test.js',
  'test/step/terminal.test.js',
];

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
        test: { name: 'unit', include: ['test/**/*.test.js'], exclude: LONG },
      },
      {
        extends: true,
        test: { name: 'conformance', include: LONG, testTimeout: 1_200_000 },
      },
    ],
  },
});
