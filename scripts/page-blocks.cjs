// Reads the fenced blocks of the manual, for the scripts and tests that follow its pages.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');

/** A page's blocks in order, or those directly under one heading. A block that starts with `// name.ts` is that file. */
function blocksOf(page, heading) {
  const text = readFileSync(join(__dirname, '..', page), 'utf8');
  const blocks = [];
  let section;
  for (const [, title, language, code] of text.matchAll(/^#+ (.*)|^```(\w+)\n([^]*?)^```/gm)) {
    if (title !== undefined) section = title;
    else if (heading === undefined || section === heading)
      blocks.push({ language, code, file: /^\/\/ ([\w./-]+\.\w+)\n/.exec(code)?.[1] });
  }
  if (blocks.length === 0) throw new Error(`${page} has no fenced block under the heading "${heading}".`);
  return blocks;
}

/** The source with the change that a `diff` block shows. */
function applyDiff(source, diff) {
  const before = diff.replace(/^\+.*\n/gm, '').replace(/^./gm, '');
  const after = diff.replace(/^-.*\n/gm, '').replace(/^./gm, '');
  if (!source.includes(before)) throw new Error(`The diff changes lines that its file does not have:\n${before}`);
  return source.replace(before, () => after);
}

/** The first test, with the fault that the README describes. */
const withMergeMap = code => code.replaceAll('switchMap', 'mergeMap');

module.exports = { applyDiff, blocksOf, withMergeMap };
