import type { Config } from 'jest';

const config: Config = {
  testMatch: ['<rootDir>/__tests__/**/*.test.ts'],
  runtime: '<rootDir>/__tests__/support/runtime.cjs',
  transform: { '\\.ts$': 'ts-jest', '\\.mjs$': '<rootDir>/__tests__/support/es-modules.cjs' },
  transformIgnorePatterns: ['/node_modules/(?!@angular/)'],
  setupFilesAfterEnv: ['<rootDir>/__tests__/support/seed.ts', '<rootDir>/__tests__/support/async-storage.ts'],
  moduleNameMapper: {
    '^rxjs-ltl$': '<rootDir>/src/index.ts',
    '^rxjs-ltl/(\\w+)$': '<rootDir>/src/$1/index.ts',
    '^typescript$': '<rootDir>/__tests__/support/typescript.cjs',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/.stryker-tmp', '<rootDir>/examples/frameworks'],
  // Reading a global is slow in jest's realm. Each module gets these as variables, so name none that a test replaces.
  sandboxInjectedGlobals: [
    'Array',
    'Infinity',
    'Map',
    'Math',
    'Number',
    'Object',
    'Reflect',
    'Set',
    'String',
    'Symbol',
  ],
  // By default jest leaves a core free, which on two cores means one worker.
  maxWorkers: '100%',
  // After some fifty files, a worker with nothing open can need more than jest's 500 ms to free its heap and exit.
  // One that has leaked a handle is still reported.
  workerGracefulExitTimeout: 10_000,
  testTimeout: 120_000,
};

export default config;
