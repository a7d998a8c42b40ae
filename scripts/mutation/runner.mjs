// A Stryker test runner that loads the tests once and switches mutants in place.
// Stryker's jest runner starts jest for each mutant, and there are thousands.
import { readdirSync } from 'node:fs';
import { PluginKind, declareClassPlugin } from '@stryker-mutator/api/plugin';
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner';
import { Experience } from './experience.mjs';
import loadTests from './load-tests.cjs';

// The others are slow, or need jest's fake timers, module registry or jsdom.
const SUITES =
  /^(logic|run|api|search|warnings|host(?!.test-lifetime)|explore(?!.(never-rests|watch-model))|fakes|jest|node|values|report(?!.svg)|dstream(?=.per-batch)|generators(?=.(from-formula|events)))\W.*\.test\.ts$/;
// A mutant that outlives this much testing is a survivor, and slow tests are left out. Both can only lower the score.
const PATIENCE_MS = Number(process.env.MUTANT_MS ?? 2000);
const SLOWEST_MS = 1000;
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
    const experience = new Experience();
    for (const { run, ...test } of this.tests) {
      stryker.currentTestId = test.id;
      const start = performance.now();
      const failureMessage = await failureOf({ run });
      const status = failureMessage === undefined ? TestStatus.Success : TestStatus.Failed;
      const timeSpentMs = performance.now() - start;
      experience.noteDuration(test, Math.round(timeSpentMs));
      if (timeSpentMs > SLOWEST_MS) delete stryker.mutantCoverage.perTest[test.id];
      tests.push({ ...test, status, failureMessage, timeSpentMs });
    }
    stryker.currentTestId = undefined;
    return { status: DryRunStatus.Complete, tests, mutantCoverage: stryker.mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter, hitLimit }) {
    // Not before now, so that it has the durations of the dry run.
    const experience = (this.experience ??= new Experience());
    const covering = testFilter && new Set(testFilter);
    const tests = experience.inOrder(
      this.tests.filter(({ id }) => covering?.has(id) ?? true),
      activeMutant,
    );
    const deadline = performance.now() + PATIENCE_MS;
    Object.assign(stryker, { hitLimit, hitCount: 0 });
    for (const [index, test] of tests.entries()) {
      if (performance.now() > deadline) break;
      stryker.activeMutant = activeMutant.id;
      const failureMessage = await failureOf(test);
      stryker.activeMutant = undefined;
      if (failureMessage === undefined) continue;
      // If the test fails without the mutant too, this process is spoilt. Stryker retries in a new one.
      if ((await failureOf(test)) !== undefined) process.exit(1);
      experience.noteKill(test, activeMutant);
      return { status: MutantRunStatus.Killed, killedBy: [test.id], failureMessage, nrOfTests: index + 1 };
    }
    return { status: MutantRunStatus.Survived, nrOfTests: tests.length };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'in-process', InProcessRunner)];
