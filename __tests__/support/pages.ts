import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(__dirname, '..', '..');

/** The pages of the manual. A page's TypeScript blocks together are one test file. */
export const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter(name => name.endsWith('.md'))
    .map(name => `docs/${name}`),
].map(name => {
  const text = readFileSync(join(root, name), 'utf8');
  return { name, text, code: [...text.matchAll(/```ts\n([^]*?)```/g)].map(([, code]) => code).join('\n') };
});
