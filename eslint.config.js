import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src, lowest first. A folder may import those in the rows above its own. */
const levels = [
  ['parser', 'runtime'],
  ['typing', 'host'],
  ['interp', 'spec'],
  ['jit', 'disassembly'],
  ['machine'],
  ['cases', 'check', 'scripting'],
  ['code'],
  ['linux', 'board'],
  ['step'],
  ['diff'],
  ['api'],
  ['cli', 'playground'],
];
const mayImport = Object.fromEntries(
  levels.flatMap((row, i) => row.map((folder) => [folder, levels.slice(0, i).flat()])),
);
const browserSafe = ['parser', 'runtime', 'typing', 'interp', 'jit'];

const importDirections = Object.entries(mayImport).map(([folder, allowed]) => {
  const barred = Object.keys(mayImport).filter((f) => f !== folder && !allowed.includes(f));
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
