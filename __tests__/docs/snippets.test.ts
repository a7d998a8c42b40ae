import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as ts from 'typescript';
import { marbleSvg } from 'rxjs-ltl';
import { checkFaultyReadme, quoted } from '../../scripts/page-failures.cjs';
import { useFewCases } from '../support/long-run';
import { pages, root } from '../support/pages';

function run(code) {
  const { outputText } = ts.transpileModule(code, { compilerOptions: { module: 'commonjs', target: 'es2022' } });
  new Function('require', 'exports', 'test', 'jest', outputText)(jest.requireActual, {}, test, jest);
}

let warn;
beforeEach(() => {
  process.env.RXJS_LTL_SEED ??= '1';
  warn = jest.spyOn(console, 'warn').mockClear();
});
afterEach(() => expect(warn).not.toHaveBeenCalled());

for (const { name, code } of pages.filter(page => page.code))
  describe(name, () => {
    beforeEach(() => useFewCases(15));
    run(code);
  });

test("the README's report and picture are what its faulty variant gives (npm run readme renews them)", async () => {
  const result = await checkFaultyReadme(jest.requireActual);
  expect(pages[0].text).toContain(`\`\`\`text\n${quoted(result)}\`\`\``);
  expect(readFileSync(join(root, 'docs', 'failure.svg'), 'utf8')).toBe(marbleSvg(result));
});
