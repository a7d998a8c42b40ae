// Follows the fenced blocks of the README, docs/install.md and the tutorial in empty projects.
import { cpSync, existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { applyDiff, blocksOf, withMergeMap } from '../page-blocks.cjs';
import { Project } from './project.mjs';
import { findChromium, run } from './runners.mjs';

const [pack, jestSetUp] = blocksOf('README.md', 'Install');
const [firstTest, runJest] = blocksOf('README.md', 'A first test');
const installPage = heading => blocksOf('docs/install.md', heading);

/** The test passes, and fails for the right reason once it is broken: a runner that ran nothing would pass too. */
function tryTest(project, test, command) {
  project.follow({ ...test, code: withMergeMap(test.code) });
  project.expectFailure(command, 'rules.inOrder: ');
  project.follow(test, command);
}

const checkTypes = project => project.shell('npx tsc --noEmit');

function jest(project) {
  project.follow(jestSetUp);
  tryTest(project, firstTest, runJest);
  checkTypes(project);
}

function tutorial(project) {
  const [service, test, command, , fix] = blocksOf('docs/tutorial.md');
  project.follow(service, test);
  checkTypes(project);
  project.expectFailure(command, 'rules.never: ');
  project.expectFailure(command, 'the kept case');
  project.edit(service.file, code => applyDiff(code, fix.code));
  project.follow(command);
}

function fastCheck5(project) {
  project.follow(...installPage('fast-check 5 under jest'));
  tryTest(project, firstTest, runJest);
  checkTypes(project);
}

function vitest(project) {
  const [setUp, config, command] = installPage('vitest');
  project.follow(setUp, config);
  tryTest(project, firstTest, command);
  checkTypes(project);
}

function ngTest(project) {
  const [setUp, test, command] = installPage('Angular');
  project.follow(setUp);
  tryTest(project, test, command);
}

function karma(project, flags = '') {
  const [, test] = installPage('Angular');
  const [setUp, command] = installPage('Karma');
  project.env.CHROME_BIN = chromiumLauncher(dirname(project.folder));
  project.shell(setUp.code.replace(/^ng new .*/, line => `${line} ${flags}`));
  tryTest(project, test, command);
}

const karmaWithZone = project => karma(project, '--no-zoneless');

// Karma takes flags only from a config file, which the manual's project does not have. As root, Chromium needs --no-sandbox.
function chromiumLauncher(folder) {
  const flags = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  const path = join(folder, 'chromium.sh');
  writeFileSync(path, `#!/bin/sh\nexec "${findChromium()}" ${flags.join(' ')} "$@"\n`, { mode: 0o755 });
  return path;
}

// The steps of a row share a project. `tools` are on the PATH, as if installed globally: Node 20 and 22 come with npm 10.
const ROWS = [
  { node: '20', tools: ['npm@10'], fromClone: true, steps: { jest, tutorial } },
  { node: '22', tools: ['npm@10'], fromClone: true, steps: { jest, tutorial, 'fast-check 5': fastCheck5 } },
  { node: '24', tools: ['npm@11'], fromClone: true, steps: { jest, tutorial, 'fast-check 5': fastCheck5 } },
  { node: '20', tools: ['npm@10'], steps: { vitest } },
  { node: '22', tools: ['npm@10'], steps: { vitest } },
  { node: '24', tools: ['npm@11'], steps: { vitest } },
  { node: '22', tools: ['npm@10', '@angular/cli@22'], steps: { 'ng test': ngTest } },
  { node: '24', tools: ['npm@11', '@angular/cli@22'], steps: { 'ng test with Karma': karma } },
  { node: '24', tools: ['npm@11', '@angular/cli@22'], steps: { 'ng test with Karma and zone.js': karmaWithZone } },
];
const QUICK_ROWS = [{ node: 'this', tools: [], steps: { jest, tutorial } }];

function packClone(project) {
  const files = run('.', 'git', 'ls-files', '-z').split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(project.folder, file));
  project.follow(pack);
}

/** With `quick`, only the lines for jest, on this Node. A row that is not `fromClone` starts with the tarball in its folder. */
export async function followManual({ tarball, scratch, quick, binaryOf, install, attempt }) {
  // `npm run` puts the checkout's tools on the PATH and its settings in the environment. A reader has neither.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_/.test(name));
  const path = process.env.PATH.split(delimiter).filter(folder => !folder.includes('node_modules'));

  for (const { node, tools, fromClone, steps } of quick ? QUICK_ROWS : ROWS) {
    const bins = tools.map(tool => join(install(tool, [tool]), 'node_modules', '.bin'));
    const PATH = [...bins, dirname(binaryOf(node)), ...path].join(delimiter);
    const env = {
      ...Object.fromEntries(inherited),
      PATH,
      RXJS_LTL_SEED: '1',
      NO_COLOR: '1',
      NG_CLI_ANALYTICS: 'false',
    };
    const project = new Project(join(mkdtempSync(join(scratch, 'manual-')), 'start'), env);
    mkdirSync(project.folder);
    if (!fromClone) cpSync(tarball, join(project.folder, basename(tarball)));
    const setting = `the manual, Node ${run('.', binaryOf(node), '--version').trim()}`;
    for (const [name, step] of Object.entries({ ...(fromClone && { 'packing a clone': packClone }), ...steps }))
      if (!(await attempt(`${setting}: ${name}`, () => step(project)))) break;
  }
}
