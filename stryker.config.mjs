export default {
  mutate: ['src/logic/**', 'src/run/**', 'src/{api,dstream,judge,length,search,results,warnings}/**'],
  plugins: ['./scripts/mutation/runner.mjs'],
  testRunner: 'in-process',
  testRunnerNodeArgs: ['--max-old-space-size=3000'],
  // The runner spends a bounded time on a mutant, however many tests cover it.
  timeoutFactor: 0,
  timeoutMS: 60_000,
  dryRunTimeoutMinutes: 30,
  // The runner does not check types.
  disableTypeChecks: false,
  coverageAnalysis: 'perTest',
  // Code that runs only while modules load cannot be switched in place.
  ignoreStatic: true,
  ignorePatterns: ['dist', 'reports', 'examples/frameworks'],
  reporters: ['clear-text', 'json', 'progress-append-only'],
  clearTextReporter: { reportTests: false, reportMutants: false },
};
