import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pages, root } from '../support/pages';

const unindented = text => `\n${text.replace(/^[ \t]+/gm, '')}`;

const projects = join(root, 'examples', 'frameworks');
const sources = readdirSync(projects, { withFileTypes: true })
  .filter(entry => entry.isDirectory())
  .map(({ name }) => join(projects, name, 'src'))
  .flatMap(folder => readdirSync(folder).map(name => unindented(readFileSync(join(folder, name), 'utf8'))));

// They need frameworks, so `npm run compat` runs them where they come from.
test.each(['docs/frameworks.md', 'docs/angular.md'])('each block of %s is quoted from an example', page => {
  const { text } = pages.find(({ name }) => name === page);
  const quotes = [...text.matchAll(/```typescript\n([^]*?)```/g)].map(([, code]) => code);
  expect(quotes).not.toEqual([]);
  expect(quotes.filter(quote => !sources.some(source => source.includes(unindented(quote))))).toEqual([]);
});
