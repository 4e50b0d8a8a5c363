import js from '@eslint/js';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';
import { noImportCircles } from './scripts/no-import-circles.js';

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
  ['diff', 'views'],
  ['api'],
  ['cli', 'playground'],
];
const mayImport = Object.fromEntries(
  levels.flatMap((row, i) => row.map((folder) => [folder, levels.slice(0, i).flat()])),
);
/** Every other folder reaches Node through src/host, so that it also runs in a browser. */
const mayUseNode = ['host', 'cli'];
const NODE_MODULE = `^(node:|(${builtinModules.join('|')})$)`;

const importDirections = Object.entries(mayImport).flatMap(([folder, allowed]) => {
  const barred = Object.keys(mayImport).filter((f) => f !== folder && !allowed.includes(f));
  const patterns = [
    {
      regex: `^(\\.\\./)+((${barred.join('|')})/|index\\.js)`,
      message: `src/${folder} may import: ${allowed.join(', ') || 'nothing else in src'}.`,
    },
  ];
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  const files = [`src/${folder}/**/*.ts`];
  if (mayUseNode.includes(folder)) return [{ files, rules }];
  const message = `src/${folder} must run in a browser: reach Node through src/host.`;
  const browserRules = {
    'no-restricted-imports': ['error', { patterns: [...patterns, { regex: NODE_MODULE, message }] }],
    'no-restricted-globals': [
      'error',
      ...['process', 'Buffer', 'require'].map((name) => ({ name, message })),
    ],
    'no-restricted-syntax': [
      'error',
      { selector: 'ImportExpression[source.value=/^node:/]', message },
      { selector: 'MetaProperty[meta.name="import"]', message },
    ],
  };
  // A worker is a program's entry, as the command line is.
  return [
    { files, rules },
    { files, ignores: ['**/*.worker.ts'], rules: browserRules },
  ];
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
    plugins: { project: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'project/no-import-circles': 'error',
      'max-lines': ['error', 400],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  importDirections,
);
