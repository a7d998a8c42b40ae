const project = (name, testPathIgnorePatterns) => ({
  displayName: name,
  preset: 'jest-preset-angular',
  setupFilesAfterEnv: [`<rootDir>/setup-${name}.ts`],
  testPathIgnorePatterns,
});

export default { testTimeout: 60_000, projects: [project('zoneless', ['\\.zone\\.spec\\.ts$']), project('zone', [])] };
