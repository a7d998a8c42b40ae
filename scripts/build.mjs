// Builds both module formats, so that the package loads the same copy of fast-check as its user does.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const compile = (...options) =>
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json', ...options], { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
compile('--outDir', 'dist/cjs');
compile('--outDir', 'dist/esm', '--module', 'es2022', '--moduleResolution', 'bundler');
writeFileSync('dist/esm/package.json', JSON.stringify({ type: 'module', sideEffects: ['./jest/index.js'] }));
