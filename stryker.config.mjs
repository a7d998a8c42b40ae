// Each mutant needs a run of the tests, so the slow suites that add no kills are left out, and the random ones are shortened.
process.env.FORMULA_RUNS = '400';

export default {
  testRunner: 'jest',
  mutate: ['src/logic/**', 'src/run/**', 'src/property/**'],
  jest: {
    configFile: 'jest.config.ts',
    config: { testPathIgnorePatterns: ['/__tests__/(millions|docs|examples|dstream|generators|values|clock/jsdom)'] },
  },
  ignorePatterns: ['dist', 'reports'],
  coverageAnalysis: 'perTest',
  incremental: true,
  reporters: ['clear-text', 'json', 'progress-append-only'],
  clearTextReporter: { reportTests: false, reportMutants: false },
};
