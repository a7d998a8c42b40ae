// Installs the package outside the checkout, in each setting that it claims to support, and in the framework examples.
// It also follows the manual's install lines. `--manual` does only that, `--frameworks` only the examples, and `--angular`
// only the oldest and the newest Angular.
// `--quick` does the first row, the lines for jest, and the examples that need no framework.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runFrameworks } from './frameworks.mjs';
import { followManual } from './manual.mjs';
import { run, runners } from './runners.mjs';

const PLAIN = ['CommonJS', 'ES module', 'named imports'];
const SUITES = [...PLAIN, 'jest', 'jest, node10 types', 'jest, jsdom', 'vitest', 'vitest, jsdom'];
const TOOLS = ['jest@30', 'jest-environment-jsdom@30', 'ts-jest@29', '@types/jest@30', 'vitest@4'];
const CURRENT = { rxjs: '7', fastCheck: '4', typescript: '6.0' };

const angularRow = (version, zone, row) => ({
  from: 'tarball',
  ...CURRENT,
  others: [...['core', 'common', 'compiler', 'platform-browser'].map(name => `@angular/${name}@${version}`), zone],
  uses: Object.keys(runners).filter(use => use.startsWith('Angular')),
  ...row,
});
const ANGULAR = [
  angularRow('20.0.0', 'zone.js@0.15', { typescript: '5.8', nodes: ['20'] }),
  angularRow('22', 'zone.js@0.16', { nodes: ['24'] }),
];

const MATRIX = [
  {
    from: 'tarball',
    ...CURRENT,
    nodes: ['this'],
    uses: [...PLAIN, 'logic bundle without fast-check', 'types without those of Node'],
  },
  {
    from: 'tarball',
    ...CURRENT,
    nodes: ['20.16', '22', '24'],
    uses: [...SUITES, 'jest, time-outs', 'vitest, time-outs'],
  },
  { from: 'git', ...CURRENT, nodes: ['20'], uses: [...SUITES, 'Chromium'] },
  { from: 'tarball', rxjs: '7.5.5', fastCheck: '4.0.0', typescript: '5.4', nodes: ['20'], uses: SUITES },
  {
    from: 'tarball',
    ...CURRENT,
    fastCheck: '5',
    nodes: ['22', '24'],
    uses: [...PLAIN, 'jest, converting fast-check', 'vitest', 'Chromium'],
  },
  ...ANGULAR,
];

const quick = process.argv.includes('--quick');
const only = ['manual', 'frameworks', 'angular'].find(part => process.argv.includes(`--${part}`));
const rows = only === 'angular' ? ANGULAR : only ? [] : quick ? MATRIX.slice(0, 1) : MATRIX;

const scratch = mkdtempSync(join(tmpdir(), 'rxjs-ltl-'));

function install(name, packages) {
  const folder = join(scratch, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  return folder;
}

const binaryOf = version =>
  version === 'this'
    ? process.execPath
    : join(install(`node-${version}`, [`node@${version}`]), 'node_modules/node/bin/node');

const counts = { passed: 0, failed: 0 };

async function attempt(name, action) {
  try {
    await action();
    counts.passed++;
    console.log(`ok      ${name}`);
    return true;
  } catch (error) {
    counts.failed++;
    console.log(`FAILED  ${name}\n${error.message}\n${error.stdout ?? ''}`);
    return false;
  }
}

try {
  const tarball = join(scratch, run('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).trim());
  const sources = { tarball, git: `git+${pathToFileURL('.').href}` };
  if (!only) {
    await attempt('publint', () => run('.', 'npx', 'publint', '--strict', tarball));
    await attempt('are the types wrong', () => run('.', 'npx', 'attw', tarball));
  }
  for (const [index, row] of rows.entries()) {
    const peers = [`rxjs@${row.rxjs}`, `fast-check@${row.fastCheck}`, `typescript@${row.typescript}`];
    const folder = install(`app-${index}`, [
      sources[row.from],
      ...peers,
      ...(row.others ?? []),
      ...(row.others || row.uses.includes('vitest') ? TOOLS : []),
    ]);
    cpSync(new URL('app', import.meta.url), folder, { recursive: true });
    for (const version of row.nodes) {
      const node = binaryOf(version);
      const setting = `${row.from}, ${[...peers, ...(row.others?.slice(0, 1) ?? [])].join(' ')}, Node ${run('.', node, '--version').trim()}`;
      for (const use of row.uses) await attempt(`${setting}: ${use}`, () => runners[use](folder, node, row.typescript));
    }
  }
  if (!only || only === 'manual') await followManual({ tarball, scratch, quick, binaryOf, install, attempt });
  if (!only || only === 'frameworks') await runFrameworks({ tarball, scratch, quick, binaryOf, attempt });
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(`compatibility: ${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 ? 1 : 0;
