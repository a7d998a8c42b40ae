// A Stryker test runner that loads the tests once and switches mutants in place.
// Stryker's jest runner starts jest for each mutant, and there are thousands.
import { readdirSync } from 'node:fs';
import { clearInterval, setInterval } from 'node:timers';
import { PluginKind, commonTokens, declareClassPlugin } from '@stryker-mutator/api/plugin';
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner';
import { Experience } from './experience.mjs';
import loadTests from './load-tests.cjs';

// The others need more of jest, such as `beforeAll`, fake timers or jsdom, or a compiler.
const SUITES =
  /^(logic|run|judge|length|api|search|warnings|host(?!.test-lifetime)|explore|examples|fakes(?!.*(jsdom|real-|http))|jest|node|values|report(?!.svg)|dstream|generators)\W.*\.test\.ts$/;
const CHOSEN = new RegExp(process.env.MUTANT_TESTS ?? '');
// A mutant survives if it outlives so much of the quick tests, and then of the slow ones. That can only lower the score.
const QUICK_PATIENCE_MS = Number(process.env.MUTANT_MS ?? 2000);
const SLOW_PATIENCE_MS = Number(process.env.MUTANT_SLOW_MS ?? 10_000);
const SLOWEST_QUICK_MS = 500;
/** A test hangs once it has taken so many times its usual time, and so much more. */
const [HANG_FACTOR, HANG_MS] = [3, 1000];
/** Or once it has waited so long for nothing. */
const STALL_MS = 4000;
const HITS_BETWEEN_LOOKS = 64;

// Times are CPU times, so that a busy machine gives the same score.
function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const idleMs = () => performance.nodeTiming.idleTime;

const stryker = (globalThis.__stryker__ ??= {});
const failureOf = test =>
  test.run().then(
    () => undefined,
    error => `${error?.message ?? error}`.slice(0, 300),
  );

// Mutated code throws when its hits pass this limit, which ends a loop without a new process.
let hangsAt = Infinity;
Object.defineProperty(stryker, 'hitLimit', {
  get: () => (stryker.hitCount % HITS_BETWEEN_LOOKS === 0 && cpuMs() > hangsAt ? 0 : Infinity),
});

/** Why a test fails, hangs or stalls with a mutant; undefined if it passes. */
async function failureWith(mutant, test, usualMs) {
  hangsAt = cpuMs() + HANG_FACTOR * usualMs + HANG_MS;
  Object.assign(stryker, { activeMutant: mutant?.id, hitCount: 0 });
  const stallsAt = idleMs() + STALL_MS;
  let poll;
  const stalled = new Promise(resolve => {
    poll = setInterval(() => idleMs() > stallsAt && resolve('The test stalled.'), 500).unref();
  });
  const failure = await Promise.race([failureOf(test), stalled]);
  clearInterval(poll);
  stryker.activeMutant = undefined;
  return failure;
}

class InProcessRunner {
  static inject = [commonTokens.logger];

  constructor(logger) {
    this.logger = logger;
  }

  capabilities() {
    // Nothing needs reloading, since static mutants are ignored; this keeps Stryker from restarting the process.
    return { reloadEnvironment: true };
  }

  async init() {
    process.env.FORMULA_RUNS = '200';
    process.on('unhandledRejection', () => undefined);
    this.tests = loadTests(
      readdirSync('__tests__', { recursive: true })
        .filter(file => SUITES.test(file) && CHOSEN.test(file))
        .map(file => `__tests__/${file}`),
    );
  }

  async dryRun() {
    const tests = [];
    const experience = new Experience();
    for (const { run, ...test } of this.tests) {
      stryker.currentTestId = test.id;
      const start = cpuMs();
      const failure = await failureOf({ run });
      const timeSpentMs = cpuMs() - start;
      experience.noteDuration(test, Math.round(timeSpentMs));
      if (failure === undefined) tests.push({ ...test, status: TestStatus.Success, timeSpentMs });
      else {
        this.logger.warn(`Left out, since it fails without a mutant: ${test.id}\n${failure}`);
        delete stryker.mutantCoverage.perTest[test.id];
      }
    }
    stryker.currentTestId = undefined;
    return { status: DryRunStatus.Complete, tests, mutantCoverage: stryker.mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter }) {
    // Not before now, so that it has the durations of the dry run.
    const experience = (this.experience ??= new Experience());
    const covering = testFilter && new Set(testFilter);
    const tests = experience.inOrder(
      this.tests.filter(({ id }) => covering?.has(id) ?? true),
      activeMutant,
    );
    const isSlow = test => experience.durationOf(test) > SLOWEST_QUICK_MS;
    let nrOfTests = 0;
    for (const [group, patienceMs] of [
      [tests.filter(test => !isSlow(test)), QUICK_PATIENCE_MS],
      [tests.filter(isSlow), SLOW_PATIENCE_MS],
    ]) {
      let leftMs = patienceMs;
      for (const test of group) {
        if (experience.durationOf(test) > leftMs) continue;
        const start = cpuMs();
        nrOfTests++;
        const failureMessage = await failureWith(activeMutant, test, experience.durationOf(test));
        leftMs -= cpuMs() - start;
        if (failureMessage === undefined) continue;
        // If the test fails without the mutant too, this process is spoilt. Stryker retries in a new one.
        if ((await failureWith(undefined, test, 0)) !== undefined) process.exit(1);
        experience.noteKill(test, activeMutant);
        return { status: MutantRunStatus.Killed, killedBy: [test.id], failureMessage, nrOfTests };
      }
    }
    return { status: MutantRunStatus.Survived, nrOfTests };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'in-process', InProcessRunner)];
