// A Stryker test runner that loads the tests once and switches mutants in place.
// Stryker's jest runner starts jest for each mutant, and there are over four thousand.
import { readdirSync } from 'node:fs';
import { PluginKind, declareClassPlugin } from '@stryker-mutator/api/plugin';
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner';
import loadTests from './load-tests.cjs';

// The others are slow, or need jest's fake timers, module registry or jsdom.
const SUITES =
  /^(logic|run|property(?!.test-watch)|explore|fakes|jest|node|values|report(?!.svg)|dstream(?=.per-batch)|generators(?=.(from-formula|events)))\W.*\.test\.ts$/;
// Every survivor runs all the tests that cover it. Leaving slow ones out can only lower the score.
const SLOWEST_MS = 400;
// A mutant that has outlived this much testing counts as a survivor, which again can only lower the score.
const PATIENCE_MS = Number(process.env.MUTANT_MS ?? 2500);
const stryker = (globalThis.__stryker__ ??= {});
const failureOf = test =>
  test.run().then(
    () => undefined,
    error => `${error?.message ?? error}`.slice(0, 300),
  );

class InProcessRunner {
  capabilities() {
    // Nothing needs reloading, since static mutants are ignored; this keeps Stryker from restarting the process.
    return { reloadEnvironment: true };
  }

  async init() {
    process.env.FORMULA_RUNS = '200';
    process.on('unhandledRejection', () => undefined);
    this.tests = loadTests(
      readdirSync('__tests__', { recursive: true })
        .filter(file => SUITES.test(file))
        .map(file => `__tests__/${file}`),
    );
  }

  async dryRun() {
    const tests = [];
    for (const { run, ...test } of this.tests) {
      stryker.currentTestId = test.id;
      const start = performance.now();
      const failureMessage = await failureOf({ run });
      const status = failureMessage === undefined ? TestStatus.Success : TestStatus.Failed;
      const timeSpentMs = performance.now() - start;
      if (timeSpentMs > SLOWEST_MS) delete stryker.mutantCoverage.perTest[test.id];
      tests.push({ ...test, status, failureMessage, timeSpentMs });
    }
    stryker.currentTestId = undefined;
    return { status: DryRunStatus.Complete, tests, mutantCoverage: stryker.mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter, hitLimit }) {
    const room = activeMutant.fileName.split(/[\\/]/).at(-2);
    // The tests that killed this mutant's neighbours go first.
    const kills = test => test.kills?.[activeMutant.fileName] ?? 0;
    const cost = test => ((test.ms ?? 5) + (test.fileName.includes(room) ? 1 : 20)) / (1 + 20 * kills(test));
    const chosen = testFilter && new Set(testFilter);
    const deadline = performance.now() + PATIENCE_MS;
    const tests = this.tests
      .filter(test => !chosen || chosen.has(test.id))
      .sort((a, b) => cost(a) - cost(b));
    Object.assign(stryker, { hitLimit, hitCount: 0 });
    for (const [index, test] of tests.entries()) {
      if (performance.now() > deadline) break;
      stryker.activeMutant = activeMutant.id;
      const start = performance.now();
      const failureMessage = await failureOf(test);
      stryker.activeMutant = undefined;
      if (failureMessage === undefined) {
        test.ms = performance.now() - start;
        continue;
      }
      // If the test fails without the mutant too, this process is spoilt. Stryker retries in a new one.
      if ((await failureOf(test)) !== undefined) process.exit(1);
      test.kills = { ...test.kills, [activeMutant.fileName]: kills(test) + 1 };
      return { status: MutantRunStatus.Killed, killedBy: [test.id], failureMessage, nrOfTests: index + 1 };
    }
    return { status: MutantRunStatus.Survived, nrOfTests: tests.length };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'in-process', InProcessRunner)];
