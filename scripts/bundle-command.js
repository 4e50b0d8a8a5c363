import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { chmodSync, writeFileSync } from 'node:fs';

/** The two files of src/cli/start.ts. Both use `require`, which loads Node's own modules faster than `import` does. */
export async function bundleCommand(options) {
  const asScript = {
    ...options,
    format: 'cjs',
    loader: { ...options.loader, '.cjs': 'js' },
    define: { ...options.define, 'import.meta.url': 'moduleUrl' },
  };
  const { outputFiles } = await build({
    ...asScript,
    entryPoints: ['src/cli/main.ts'],
    write: false,
  });
  // It is read as Latin-1, and esbuild leaves wider characters in comments and regular expressions.
  const code = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  // `import()` does not work in a script that comes from cached bytecode, so start.ts does it.
  const script = code.replace(/\bimport\((?=")/g, 'importPackage(');
  const hash = createHash('sha256').update(script).digest('hex');
  writeFileSync(
    'dist/main.cjs',
    `// ${hash}\n(function (module, require, importPackage, moduleUrl) {\n${script}})\n`,
  );

  const preamble = [
    "import { createRequire } from 'node:module';",
    'const moduleUrl = import.meta.url;',
    'const require = createRequire(moduleUrl);',
  ];
  await build({
    ...asScript,
    entryPoints: ['src/cli/start.ts'],
    outfile: 'dist/asl.js',
    banner: { js: preamble.join('\n') },
  });
  chmodSync('dist/asl.js', 0o755);
}
