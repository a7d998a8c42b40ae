// Loads jest test files into this process, with as much of jest's API as they use.
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { basename, dirname, join, resolve } = require('node:path');
const { expect } = require('expect');
const { bind } = require('jest-each');
const { ModuleMocker } = require('jest-mock');
const { SnapshotState, toMatchSnapshot } = require('jest-snapshot');

require.extensions['.ts'] = (module, file) => {
  const compilerOptions = { module: 'commonjs', target: 'es2022', useDefineForClassFields: false };
  // Kept in Stryker's sandbox, since the process is started anew after each mutant that hangs.
  const compiled = `${file}.compiled`;
  if (!existsSync(compiled)) {
    writeFileSync(
      compiled + process.pid,
      require('typescript').transpileModule(readFileSync(file, 'utf8'), { compilerOptions }).outputText,
    );
    renameSync(compiled + process.pid, compiled);
  }
  module._compile(readFileSync(compiled, 'utf8'), file);
};

const resolveFilename = Module._resolveFilename;
Module._resolveFilename = (request, parent, ...rest) => {
  const source = request
    .replace(/^rxjs-ltl(.*)/, (_, entry) => resolve(`src${entry}/index.ts`))
    .replace(/^(\..*)\.js$/, '$1');
  return resolveFilename(parent?.filename?.endsWith('.ts') ? source : request, parent, ...rest);
};

/** Returns the tests of the files, each with a `run` that rejects if it fails. */
module.exports = function loadTests(files) {
  const tests = [];
  const mocker = new ModuleMocker(globalThis);
  let scope;
  const describe = (name, body) => {
    const outer = scope;
    scope = { ...outer, names: [...outer.names, name], before: [...outer.before], after: [...outer.after] };
    body();
    scope = outer;
  };
  const test = (name, body) => {
    const { file, names, before, after } = scope;
    const currentTestName = [...names, name].join(' ');
    const run = async () => {
      const options = { updateSnapshot: 'none', snapshotFormat: { escapeString: false, printBasicPrototype: false } };
      const snapshotState = new SnapshotState(join(dirname(file), '__snapshots__', `${basename(file)}.snap`), options);
      expect.setState({ currentTestName, snapshotState, dontThrow: undefined });
      try {
        for (const hook of before) await hook();
        await body();
        if (snapshotState.unmatched > 0) throw new Error('A snapshot differs.');
      } finally {
        for (const hook of after) await hook();
        mocker.restoreAllMocks();
      }
    };
    const namesakes = tests.filter(each => each.fileName === file && each.name === currentTestName).length;
    tests.push({ id: `${file} ${currentTestName} ${namesakes}`, name: currentTestName, fileName: file, run });
  };
  describe.each = bind(describe, false);
  test.each = bind(test, false);
  test.skip = () => undefined;
  expect.extend({ toMatchSnapshot });
  const hooks = { beforeEach: hook => scope.before.push(hook), afterEach: hook => scope.after.push(hook) };
  Object.assign(globalThis, { describe, test, expect, jest: mocker, ...hooks });
  for (const file of files) {
    scope = { file, names: [], before: [], after: [] };
    scope.before.push(() => require('fast-check').configureGlobal({ seed: 1 }));
    require(resolve(file));
  }
  return tests;
};
