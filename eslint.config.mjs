import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// What each folder of src/ may import; docs/architecture.md gives the reasons.
const rooms = {
  values: {},
  logic: { packages: ['rxjs'], rooms: ['values'] },
  dstream: { packages: ['rxjs'], rooms: ['values'] },
  clock: { packages: ['rxjs', 'rxjs/testing', 'rxjs/internal/.*'] },
  run: { packages: ['rxjs', 'rxjs/testing'], rooms: ['values', 'logic', 'clock'] },
  generators: { packages: ['rxjs', 'fast-check'], rooms: ['values', 'logic', 'dstream', 'clock', 'run'] },
  report: { rooms: ['values'], types: ['logic', 'run'] },
  property: { packages: ['rxjs', 'fast-check'], rooms: ['values', 'logic', 'generators', 'run', 'report'] },
  jest: { rooms: ['values', 'logic', 'run', 'report', 'property'] },
  node: { packages: ['rxjs', 'fast-check', 'node:.*'], rooms: ['values', 'run', 'property'] },
};

const importRules = Object.entries(rooms).map(([room, { packages = [], rooms: others = [], types = [] }]) => {
  const within = name => `\\.\\./${name}/.*`;
  const allowed = ['\\./.*', ...packages, ...others.map(within), ...types.map(within)];
  const patterns = [
    { regex: `^(?!(${allowed.join('|')})$)`, message: `src/${room} may not import this.` },
    ...types.map(name => ({ regex: within(name), allowTypeImports: true, message: 'Import only its types.' })),
  ];
  return { files: [`src/${room}/**`], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'coverage', 'reports', '.stryker-tmp'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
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
    languageOptions: { globals: { __dirname: 'readonly' }, sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  importRules,
);
