import { fingerprints } from './fingerprints.js';

/** How esbuild compiles src, for the package and for the benchmark and the fuzzer alike. */
export const bundleOptions = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  loader: { '.ohm': 'text', '.cjs': 'copy' },
  define: fingerprints,
  logLevel: 'warning',
};
