import { spawnSync } from 'node:child_process';
import config from '../../jest.config';
import { root } from '../support/pages';

test('a check ends with its test or its file, and jest lives to report it', () => {
  const own = JSON.stringify({
    ...config,
    rootDir: root,
    testMatch: ['<rootDir>/__tests__/host/fixtures/overrun.ts'],
    transform: { '\\.ts$': '<rootDir>/__tests__/host/fixtures/transform.cjs' },
  });
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [require.resolve('jest/bin/jest'), '--json', '--config', own],
    { encoding: 'utf8', timeout: 100_000 },
  );
  const results = JSON.parse(stdout).testResults[0].assertionResults;
  expect(results.filter(({ status }) => status === 'failed').map(({ title }) => title)).toEqual([
    'an assert that overruns',
    'a property that overruns',
  ]);
  expect(results).toHaveLength(7);
  expect(results[2].failureMessages.join()).toMatch(/stopped after [\d,]+ cases? with seed 1/);
  expect(stderr).toContain('await it');
  expect(stderr).not.toMatch(/did not exit|JEST-01|Cannot log/);
});
