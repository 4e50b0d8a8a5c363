import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleOptions } from './bundle-options.js';

const source = fileURLToPath(new URL('../src', import.meta.url));

/** Stands for one of Node's modules: each export throws, and says why. */
async function absentModule(name) {
  const exported = Object.keys(await import(name)).filter((each) => each !== 'default');
  const refusal = `throw new AslError('unsupported', 'a browser has no files, threads or programs to run (${name})')`;
  return [
    `import { AslError } from './parser/diagnostic.js';`,
    `function absent() { ${refusal}; }`,
    `export { ${exported.map((each) => `absent as ${each}`).join(', ')} };`,
  ].join('\n');
}

/** A file NAME.browser.ts takes the place of NAME.ts, and what is left of Node refuses to run. */
const browserHost = {
  name: 'browser-host',
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ resolveDir, path }) => {
      const twin = join(resolveDir, path.replace(/\.js$/, '.browser.ts'));
      return resolveDir.startsWith(source) && existsSync(twin) ? { path: twin } : undefined;
    });
    build.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'absent' }));
    build.onLoad({ filter: /./, namespace: 'absent' }, async ({ path }) => ({
      contents: await absentModule(path),
      resolveDir: source,
    }));
  },
};

/** How esbuild compiles src for a browser. */
export const browserOptions = {
  ...bundleOptions,
  platform: 'browser',
  target: 'es2023',
  plugins: [browserHost],
  define: { ...bundleOptions.define, 'process.env': '{}', 'import.meta.url': '""' },
};
