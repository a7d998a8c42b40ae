// Each runner uses the installed package in one way, and throws if that goes wrong.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';

/** Runs a command in a folder, and returns its output. */
export const run = (cwd, command, ...parameters) =>
  execFileSync(command, parameters, { cwd, encoding: 'utf8', stdio: 'pipe' });

const bundle = (folder, options) => buildSync({ absWorkingDir: folder, bundle: true, logLevel: 'error', ...options });

const script =
  (format, outfile, source = 'script.ts') =>
  (folder, node) => {
    bundle(folder, { entryPoints: [source], platform: 'node', packages: 'external', format, outfile });
    assert.match(run(folder, node, outfile), /verified/);
  };

const jest = (resolution, testEnvironment) => (folder, node, typescript) => {
  const modules = resolution === 'node16' ? { module: 'node16' } : { module: 'commonjs', moduleResolution: 'node' };
  const deprecations = typescript.startsWith('6') ? { ignoreDeprecations: '6.0' } : {};
  const compilerOptions = {
    ...modules,
    ...deprecations,
    strict: true,
    target: 'es2022',
    types: ['jest'],
    esModuleInterop: true,
    skipLibCheck: true,
    isolatedModules: true,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['suite.ts', 'script.ts'] }));
  run(folder, node, 'node_modules/typescript/bin/tsc', '--noEmit');
  const config = {
    testEnvironment,
    testMatch: ['**/suite.ts'],
    transform: { '\\.ts$': 'ts-jest' },
    moduleNameMapper: { '^(\\./(?:property|http|ensure))\\.js$': '$1' },
  };
  run(folder, node, 'node_modules/jest/bin/jest.js', '--no-cache', '--config', JSON.stringify(config));
};

// fast-check 5 is an ES module, which jest loads only once it has been converted.
function jestOnModule(folder, node) {
  const compilerOptions = { module: 'nodenext', strict: true, target: 'esnext', types: ['jest'], skipLibCheck: true };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['suite.ts', 'script.ts'] }));
  run(folder, node, 'node_modules/typescript/bin/tsc', '--noEmit');
  const config = {
    testMatch: ['**/suite.ts'],
    transform: { '\\.[jt]s$': ['ts-jest', { tsconfig: { module: 'commonjs', allowJs: true, isolatedModules: true } }] },
    transformIgnorePatterns: ['/node_modules/(?!fast-check|pure-rand)'],
    moduleNameMapper: { '^(\\./(?:property|http|ensure))\\.js$': '$1' },
  };
  run(folder, node, 'node_modules/jest/bin/jest.js', '--no-cache', '--config', JSON.stringify(config));
}

function configureVitest(folder, options) {
  const test = { globals: true, testTimeout: 20_000, ...options };
  writeFileSync(join(folder, 'vitest.config.mjs'), `export default ${JSON.stringify({ test })};`);
}

const vitest = options => (folder, node) => {
  configureVitest(folder, options);
  run(folder, node, 'node_modules/vitest/vitest.mjs', 'run');
};

/** Runs the checkout's tests of rxjs-ltl/angular on the installed package and the installed Angular. */
function angularTests(folder, node) {
  const entryPoints = [fileURLToPath(new URL('../../__tests__/angular/*.test.ts', import.meta.url))];
  // Without the checkout's tsconfig.json, whose paths lead to the sources.
  bundle(folder, { entryPoints, outdir: 'angular', format: 'esm', packages: 'external', tsconfigRaw: {} });
  vitest({ include: ['angular/*.test.js'], environment: 'jsdom' })(folder, node);
}

function angularTypes(folder, node) {
  const compilerOptions = { module: 'preserve', strict: true, target: 'es2022', types: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['angular/usage.ts'] }));
  run(folder, node, 'node_modules/typescript/bin/tsc', '--noEmit');
}

/** Runs lifetimes.cjs, which fails as a whole, and looks at the tests that must pass. */
function checkLifetimes(folder, node, parameters) {
  const report = join(folder, 'lifetimes.json');
  rmSync(report, { force: true });
  spawnSync(node, [...parameters, `--outputFile=${report}`], { cwd: folder, timeout: 300_000 });
  const results = JSON.parse(readFileSync(report, 'utf8')).testResults[0].assertionResults;
  const demanded = results.filter(({ title }) => title.startsWith('must'));
  assert.ok(demanded.length > 0);
  assert.deepEqual(
    demanded.filter(({ status }) => status !== 'passed').map(({ fullName }) => fullName),
    [],
  );
}

function jestLifetimes(folder, node) {
  const config = JSON.stringify({ testMatch: ['<rootDir>/lifetimes.cjs'], transform: {}, testTimeout: 20_000 });
  checkLifetimes(folder, node, ['node_modules/jest/bin/jest.js', '--json', '--config', config]);
}

const vitestLifetimes = options => (folder, node) => {
  configureVitest(folder, options);
  checkLifetimes(folder, node, ['node_modules/vitest/vitest.mjs', 'run', '--reporter=json']);
};

/** The path of Chromium. */
export function findChromium() {
  const onPath = process.env.PATH.split(delimiter)
    .map(directory => join(directory, 'chromium'))
    .find(existsSync);
  return process.env.CHROMIUM ?? onPath ?? assert.fail('Put chromium on the PATH, or set CHROMIUM.');
}

async function browser(folder) {
  const executablePath = findChromium();
  bundle(folder, { entryPoints: ['page.ts'], outfile: 'bundle.js' });
  writeFileSync(join(folder, 'index.html'), '<script src="bundle.js"></script>');
  const instance = await chromium.launch({ executablePath });
  try {
    const page = await instance.newPage();
    // A page from a file is not told of unhandled rejections, so the files are given an origin. Nothing is served.
    await page.route('**/*', route => route.fulfill({ path: join(folder, basename(route.request().url())) }));
    await page.goto('http://localhost/index.html');
    await page.waitForFunction('document.title');
    assert.equal(await page.title(), 'verified');
  } finally {
    await instance.close();
  }
}

function typesAlone(folder, node) {
  const compilerOptions = { module: 'node16', strict: true, target: 'es2022', types: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['property.ts'] }));
  run(folder, node, 'node_modules/typescript/bin/tsc', '--noEmit');
}

function leanBundle(folder) {
  const contents = "export * from 'rxjs-ltl/logic'; export * as ds from 'rxjs-ltl/dstream';";
  const inputs = Object.keys(
    bundle(folder, { stdin: { contents, resolveDir: folder }, write: false, metafile: true }).metafile.inputs,
  );
  assert.ok(inputs.some(input => input.endsWith('logic/monitor.js')));
  assert.deepEqual(
    inputs.filter(input => input.includes('fast-check')),
    [],
  );
}

export const runners = {
  CommonJS: script('cjs', 'script.cjs'),
  'ES module': script('esm', 'script.mjs'),
  jest: jest('node16', 'node'),
  'jest, node10 types': jest('node10', 'node'),
  'jest, jsdom': jest('node16', 'jsdom'),
  'jest, converting fast-check': jestOnModule,
  vitest: vitest({ include: ['suite.ts'] }),
  'vitest, jsdom': vitest({ include: ['suite.ts'], environment: 'jsdom' }),
  'jest, time-outs': jestLifetimes,
  'vitest, time-outs': vitestLifetimes({ include: ['lifetimes.cjs'] }),
  'named imports': (folder, node) => assert.match(run(folder, node, 'named-imports.mjs'), /verified/),
  Chromium: browser,
  'types without those of Node': typesAlone,
  'logic bundle without fast-check': leanBundle,
  'Angular, types': angularTypes,
  'Angular, require': script('cjs', 'script.cjs', 'angular/usage.ts'),
  'Angular, import': script('esm', 'script.mjs', 'angular/usage.ts'),
  'Angular, tests': angularTests,
  'Angular, time-outs': vitestLifetimes({ include: ['angular/lifetimes.cjs'], environment: 'jsdom' }),
};
