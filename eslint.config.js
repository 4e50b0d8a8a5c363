import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each folder of src, and the folders that it may import. */
const mayImport = {
  parser: [],
  runtime: [],
  interp: ['parser', 'runtime'],
  host: ['parser'],
  spec: ['parser', 'host'],
  machine: ['parser', 'runtime', 'interp', 'host', 'spec'],
  diff: ['parser', 'runtime', 'interp', 'host', 'spec', 'machine'],
  step: ['parser', 'runtime', 'interp', 'host', 'spec', 'machine'],
};
const browserSafe = ['parser', 'runtime', 'interp'];

const importDirections = Object.entries(mayImport).map(([folder, allowed]) => {
  const barred = [...Object.keys(mayImport), 'cli'].filter((f) => f !== folder && !allowed.includes(f));
  const patterns = [
    {
      regex: `^(\\.\\./)+((${barred.join('|')})/|index\\.js)`,
      message: `src/${folder} may import: ${allowed.join(', ') || 'nothing else in src'}.`,
    },
  ];
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (browserSafe.includes(folder)) {
    patterns.push({ regex: '^node:', message: `src/${folder} must run in a browser.` });
    rules['no-restricted-globals'] = ['error', 'process', 'Buffer', 'require'];
  }
  return { files: [`src/${folder}/**/*.ts`], rules };
});

export default tseslint.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      'max-lines': ['error', 400],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  importDirections,
);
