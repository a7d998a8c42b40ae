import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { applyDiff, blocksOf } from '../../scripts/page-blocks.cjs';
import { checkTutorial, quoted } from '../../scripts/page-failures.cjs';
import { useFewCases } from '../support/long-run';
import { pages } from '../support/pages';

// `npm run compat` also checks the types of the tutorial's files, and runs them on the installed package.
const { text } = pages.find(({ name }) => name === 'docs/tutorial.md');
const block = kind => blocksOf('docs/tutorial.md').find(({ language }) => language === kind).code;
const fix = code => applyDiff(code, block('diff'));

let folder;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'tutorial-'))));
afterEach(() => rmSync(folder, { recursive: true }));
const check = (edits = {}) => checkTutorial(jest.requireActual, folder, edits);

test('the report is what the test gives (npm run readme renews it)', async () => {
  expect(block('text')).toBe(quoted(await check()));
});

test('the report has the sections and marks that the tutorial explains', () => {
  const explained = [...text.matchAll(/^- \*\*(\w+)\*\*|\(`(\w+)`\)/gm)].map(([, section, mark]) => section ?? mark);
  expect(explained).not.toEqual([]);
  expect(explained.filter(word => !block('text').includes(word))).toEqual([]);
});

test('the fix passes without a warning, and undoing it fails on the kept case', async () => {
  await check();
  useFewCases(15);
  expect(await check({ editService: fix })).toMatchObject({ passed: true, warnings: [] });
  expect((await check()).report).toContain('the kept case');
});

test('a tracker that does nothing breaks the second rule', async () => {
  const { report } = await check({ editService: code => code.replace('this.tracked.next(orderId);', '') });
  expect(report).toContain('rules.follows');
});

test('a server that fails shows another bug in the fixed tracker', async () => {
  const [, options] = /a second argument, `(.*?)`/.exec(text);
  const editTest = code => code.replace(/(fakeService\(.*)\);/, `$1, ${options});`);
  expect(await check({ editService: fix, editTest })).toMatchObject({ passed: false, error: { message: '503' } });
});
