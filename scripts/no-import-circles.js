/** An ESLint rule: no file may import itself by any path, type imports included. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

/** Prettier has laid the imports out, so no parser is needed to find them in the other files. */
const IMPORT = /(?:\bfrom |\bimport\(?\s*)'(\.[^']*)'/g;

const known = new Map();

function fileFor(importer, specifier) {
  const path = resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));
  return existsSync(path) ? path : undefined;
}

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const specifiers = [...readFileSync(file, 'utf8').matchAll(IMPORT)].map((match) => match[1]);
    known.set(file, { mtimeMs, files: specifiers.flatMap((each) => fileFor(file, each) ?? []) });
  }
  return known.get(file).files;
}

/** The shortest chain of imports from `start` to `goal`. No file in `barren` has one, and more are added. */
function chain(start, goal, barren) {
  const reached = new Map([[start, [start]]]);
  for (const [file, path] of reached) {
    if (file === goal) return path;
    if (barren.has(file)) continue;
    for (const next of importsOf(file)) if (!reached.has(next)) reached.set(next, [...path, next]);
  }
  for (const file of reached.keys()) barren.add(file);
  return undefined;
}

export const noImportCircles = {
  meta: { type: 'problem', messages: { circle: 'This import leads back here: {{path}}.' } },
  create(context) {
    const { filename, cwd } = context;
    const barren = new Set();
    const check = ({ source }) => {
      const target = String(source?.value).startsWith('.') && fileFor(filename, source.value);
      const path = target && chain(target, filename, barren);
      if (path)
        context.report({
          node: source,
          messageId: 'circle',
          data: { path: path.map((file) => relative(cwd, file)).join(' > ') },
        });
    };
    return {
      ImportDeclaration: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      ImportExpression: check,
    };
  },
};
