import { join } from 'node:path';
import { expect, test } from 'vitest';
import { noImportCircles } from '../scripts/no-import-circles.js';
import { folderWith } from './support/cli.js';

test('the lint finds a circle through a type import and a dynamic one', () => {
  const cwd = folderWith({
    'a.ts': "import './b.js';\nimport './d.js';\n",
    'b.ts': "import type { C } from './c.js';\n",
    'c.ts': "await import('./a.js');\n",
    'd.ts': 'export {};\n',
  });
  const paths = [];
  const rule = noImportCircles.create({
    filename: join(cwd, 'a.ts'),
    cwd,
    report: ({ data }) => paths.push(data.path),
  });
  for (const value of ['./d.js', './b.js']) rule.ImportDeclaration({ source: { value } });
  expect(paths).toEqual(['b.ts > c.ts > a.ts']);
});
