// Runs the projects of examples/frameworks on the packed tarball, each in a copy installed from its lock file.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';

const PROJECTS = [
  { name: 'plain', node: 'this', scripts: ['test'], quick: true },
  { name: 'redux-observable', node: 'this', scripts: ['test'] },
  { name: 'graphql-ws', node: 'this', scripts: ['test'] },
  { name: 'http-clients', node: '22', scripts: ['test'] },
  { name: 'nest', node: '22', scripts: ['test'] },
  { name: 'angular', node: '22', scripts: ['test:jest', 'test:jest-zone', 'test:ng', 'test:ng-zone'] },
];

/** With `quick`, only the projects that need no framework. `binaryOf` gives the path of a version of Node. */
export async function runFrameworks({ tarball, scratch, quick, binaryOf, attempt }) {
  for (const { name, node, scripts } of PROJECTS.filter(project => project.quick || !quick)) {
    const cwd = join(scratch, 'frameworks', name);
    const source = new URL(`../../examples/frameworks/${name}`, import.meta.url);
    cpSync(source, cwd, { recursive: true, filter: path => basename(path) !== 'node_modules' });
    // npm and the test runners start whichever Node comes first on the PATH.
    const env = { ...process.env, PATH: dirname(binaryOf(node)) + delimiter + process.env.PATH };
    const npm = (...parameters) => execFileSync('npm', parameters, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
    const installed = await attempt(`examples/frameworks/${name}: install`, () => {
      npm('ci', '--no-audit', '--no-fund');
      npm('install', '--no-save', '--no-audit', '--no-fund', tarball);
    });
    if (!installed) continue;
    for (const script of ['typecheck', ...scripts])
      await attempt(`examples/frameworks/${name}: ${script}`, () => npm('run', script));
  }
}
