import { readdirSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// What each folder of src/ may import besides its own files and the basic ones. docs/architecture.md says what each is for.
const BASIC = ['host', 'values', 'collections', 'printing', 'arguments'];
const CASE = ['logic', 'prefix', 'random', 'clock', 'drafts', 'fakes', 'warnings', 'length', 'run'];
const CHECK = [...CASE, 'judge', 'generators', 'explore', 'report', 'search'];
const allowedImports = {
  // Each of the basic ones may import only those before it.
  ...Object.fromEntries(BASIC.map((name, index) => [name, { basic: BASIC.slice(0, index) }])),
  host: { packages: ['node:.*'], basic: [] },
  logic: { packages: ['rxjs'] },
  'logic/syntax': {},
  'logic/rules': { folders: ['logic/syntax'] },
  'logic/evaluation': { folders: ['logic/syntax'] },
  'logic/explanation': { folders: ['logic/syntax', 'logic/evaluation'] },
  dstream: { packages: ['rxjs'] },
  prefix: { packages: ['rxjs'] },
  random: { packages: ['fast-check'] },
  clock: { packages: ['rxjs', 'rxjs/testing', 'rxjs/internal/.*'], folders: ['random'] },
  snapshots: {},
  drafts: { packages: ['fast-check'], folders: ['prefix', 'random'] },
  fakes: {
    packages: ['rxjs', 'rxjs/webSocket', 'fast-check'],
    folders: ['prefix', 'random', 'clock', 'snapshots', 'drafts'],
  },
  warnings: {},
  length: { folders: ['logic', 'prefix', 'clock'] },
  run: { packages: ['rxjs', 'rxjs/testing', 'fast-check'], folders: [...CASE, 'snapshots'] },
  judge: { folders: [...CASE, 'snapshots'] },
  generators: {
    packages: ['rxjs', 'fast-check'],
    folders: ['logic', 'dstream', 'prefix', 'random', 'drafts', 'fakes', 'length', 'run'],
  },
  explore: { packages: ['fast-check'], folders: [...CASE, 'judge'] },
  report: { folders: ['logic/explanation', 'prefix', 'fakes', 'length', 'run'] },
  search: { packages: ['fast-check'], folders: [...CASE, 'judge', 'generators', 'explore'] },
  results: { folders: CHECK },
  api: { packages: ['rxjs', 'fast-check'], folders: [...CHECK, 'results'] },
  laws: { packages: ['rxjs', 'fast-check'], folders: [...CHECK, 'results', 'api'] },
  jest: { folders: [...CHECK, 'results', 'api'] },
  angular: { packages: ['rxjs', '@angular/.*'], folders: ['run'] },
  node: { packages: ['rxjs', 'fast-check', 'node:.*'], folders: [...CHECK, 'api'] },
};

const source = new URL('src/', import.meta.url);
const folders = readdirSync(source, { recursive: true })
  .filter(path => statSync(new URL(path, source)).isDirectory())
  .map(path => path.replaceAll('\\', '/'));

// Imports are relative, so each folder gets the rule of the nearest listed one in its own terms.
const importRules = folders.sort().map(folder => {
  const listed = Object.keys(allowedImports).findLast(name => `${folder}/`.startsWith(`${name}/`));
  if (listed === undefined) throw new Error(`Say in eslint.config.mjs what src/${folder} may import.`);
  const { packages = [], folders: others = [], basic = BASIC } = allowedImports[listed];
  const within = name => `${(posix.relative(folder, name) || '.').replaceAll('.', '\\.')}/(?!\\.\\.).*`;
  const allowed = [...packages, ...[folder, listed, ...basic, ...others].map(within)];
  const patterns = [{ regex: `^(?!(${allowed.join('|')})$)`, message: `src/${listed} may not import this.` }];
  return { files: [`src/${folder}/*`], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
});

// V8 puts such a function in its old space, and so keeps all that it refers to until the next full collection.
const FUNCTION_IN_FIELD = {
  selector:
    ':matches(PropertyDefinition, AssignmentExpression[operator="="][left.type="MemberExpression"]) > :function',
  message: 'This would keep a whole case in memory. Use a method, or give the function a name first.',
};

export default defineConfig(
  { ignores: ['dist', 'coverage', 'reports', '.stryker-tmp'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/angular/**', 'src/host/**'],
    rules: { 'no-restricted-syntax': ['error', FUNCTION_IN_FIELD] },
  },
  {
    files: ['**/*.{mjs,cjs}'],
    languageOptions: {
      globals: { console: 'readonly', process: 'readonly', performance: 'readonly', URL: 'readonly' },
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { globals: { __dirname: 'readonly', __filename: 'readonly' }, sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  importRules,
);
