import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as ts from 'typescript';
import { marbleSvg } from 'rxjs-ltl';
import { pages, root } from '../support/pages';

function run(code, register = test) {
  const { outputText } = ts.transpileModule(code, { compilerOptions: { module: 'commonjs', target: 'es2022' } });
  new Function('require', 'exports', 'test', 'jest', outputText)(jest.requireActual, {}, register, jest);
}

let warn;
beforeEach(() => {
  process.env.RXJS_LTL_SEED ??= '1';
  warn = jest.spyOn(console, 'warn').mockClear();
});
afterEach(() => expect(warn).not.toHaveBeenCalled());

for (const { name, code } of pages) if (code) describe(name, () => run(code));

test("the README's report and picture are what its faulty variant gives (npm run readme renews them)", async () => {
  const [{ text }] = pages;
  const [, code] = /```ts\n([^]*?)```/.exec(text);
  let faulty;
  run(code.replaceAll('switchMap', 'mergeMap').replace('.assert(', '.check('), (_, body) => (faulty = body));
  const environment = jest.replaceProperty(process, 'env', { RXJS_LTL_SEED: '1' });
  const result = await faulty();
  environment.restore();
  expect(text).toContain(`\`\`\`text\n${result.report.split('\n\nAs a fixed test:')[0]}\n\`\`\``);
  expect(readFileSync(join(root, 'docs', 'failure.svg'), 'utf8')).toBe(marbleSvg(result));
});
