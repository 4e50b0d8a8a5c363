import { build } from 'esbuild';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

function licenceOf(folder) {
  const name = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${name}`, 'utf8').trim()}\n`;
}

/** The page's script and its worker's. They hold their dependencies, and so must travel with the licences of those. */
export async function bundlePlayground(options) {
  const { metafile } = await build({
    ...options,
    entryPoints: { page: 'src/playground/page/main.ts', engine: 'src/playground/engine/main.ts' },
    outdir: 'dist/playground',
    format: 'iife',
    packages: 'bundle',
    loader: { ...options.loader, '.cjs': 'js' },
    minify: true,
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const own = `asl-interp\n\n${readFileSync('LICENSE', 'utf8')}`;
  writeFileSync(
    'dist/playground/licenses.txt',
    [own, ...[...new Set(packages)].sort().map(licenceOf)].join(`\n${'-'.repeat(72)}\n`),
  );
}
