import { readdirSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// What each folder of src/ may import besides its own files; docs/architecture.md gives the reasons.
const rooms = {
  values: { packages: ['node:.*'] },
  logic: { packages: ['rxjs'], rooms: ['values'] },
  'logic/syntax': { rooms: ['values'] },
  'logic/rules': { rooms: ['values', 'logic/syntax'] },
  'logic/evaluation': { rooms: ['values', 'logic/syntax'] },
  'logic/explanation': { rooms: ['values', 'logic/syntax', 'logic/evaluation'] },
  dstream: { packages: ['rxjs'], rooms: ['values'] },
  prefix: { packages: ['rxjs'], rooms: ['values'] },
  clock: { packages: ['rxjs', 'rxjs/testing', 'rxjs/internal/.*'], rooms: ['values'] },
  guard: { rooms: ['values'] },
  fakes: { packages: ['rxjs', 'rxjs/webSocket'], rooms: ['values', 'prefix', 'clock', 'guard'] },
  run: { packages: ['rxjs', 'rxjs/testing'], rooms: ['values', 'logic', 'prefix', 'clock', 'guard', 'fakes'] },
  generators: { packages: ['rxjs', 'fast-check'], rooms: ['values', 'logic', 'dstream', 'prefix', 'fakes', 'run'] },
  explore: { packages: ['fast-check'], rooms: ['values', 'prefix', 'clock', 'fakes', 'run', 'generators'] },
  report: { rooms: ['values', 'logic/explanation', 'prefix', 'fakes', 'run'] },
  property: {
    packages: ['rxjs', 'fast-check'],
    rooms: ['values', 'logic', 'prefix', 'clock', 'fakes', 'run', 'generators', 'explore', 'report'],
  },
  laws: {
    packages: ['rxjs', 'fast-check'],
    rooms: ['values', 'logic', 'prefix', 'run', 'generators', 'report', 'property'],
  },
  jest: { rooms: ['values', 'logic', 'prefix', 'run', 'report', 'property'] },
  node: {
    packages: ['rxjs', 'fast-check', 'node:.*'],
    rooms: ['values', 'prefix', 'fakes', 'run', 'generators', 'property'],
  },
};

const source = new URL('src/', import.meta.url);
const folders = readdirSync(source, { recursive: true })
  .filter(path => statSync(new URL(path, source)).isDirectory())
  .map(path => path.replaceAll('\\', '/'));

// Imports are relative, so each folder gets the rule of the nearest room in its own terms.
const importRules = folders.sort().map(folder => {
  const room = Object.keys(rooms).findLast(name => `${folder}/`.startsWith(`${name}/`));
  if (room === undefined) throw new Error(`Say in eslint.config.mjs what src/${folder} may import.`);
  const { packages = [], rooms: others = [] } = rooms[room];
  const within = name => `${(posix.relative(folder, name) || '.').replaceAll('.', '\\.')}/(?!\\.\\.).*`;
  const allowed = [...packages, ...[folder, room, ...others].map(within)];
  const patterns = [{ regex: `^(?!(${allowed.join('|')})$)`, message: `src/${room} may not import this.` }];
  return { files: [`src/${folder}/*`], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
});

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
    },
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
