export default {
  mutate: ['src/logic/**', 'src/run/**', 'src/{api,judge,length,search,results,warnings}/**'],
  plugins: ['./scripts/mutation/runner.mjs'],
  testRunner: 'in-process',
  testRunnerNodeArgs: ['--max-old-space-size=3000'],
  // The runner spends a bounded time on a mutant, however many tests cover it.
  timeoutFactor: 0,
  timeoutMS: 10_000,
  // The instrumented tests take about four minutes.
  dryRunTimeoutMinutes: 15,
  coverageAnalysis: 'perTest',
  // Code that runs only while modules load cannot be switched in place.
  ignoreStatic: true,
  ignorePatterns: ['dist', 'reports', 'examples/frameworks'],
  reporters: ['clear-text', 'json', 'progress-append-only'],
  clearTextReporter: { reportTests: false, reportMutants: false },
};
