import { existsSync } from 'node:fs';
import { readFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { marbleSvg } from '../api/marble-svg.js';
import { escapeControls } from '../printing/print.js';
import type { CounterexampleStore } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { formatCounterexample, parseCounterexample, type KeptCase } from './counterexample-format.js';
import { checkPath, decodeText, pathFor, writeAtomically } from './files.js';

async function read(path: string): Promise<KeptCase> {
  try {
    return parseCounterexample(decodeText(await readFile(path)));
  } catch (cause) {
    const reason = escapeControls((cause as Error).message.replace(/\s+/g, ' ').replace(/\.$/, ''));
    throw new Error(
      `Cannot read the kept counterexample ${path}: ${reason}. The file is left as it is; restore or delete it.`,
      { cause },
    );
  }
}

/**
 * A store for the `keep` option: a folder, meant to be committed, with one JSON file for each counterexample.
 * Give each property a folder of its own. Files are never changed or deleted.
 *
 * @example scenario.assert(formula, { keep: keepIn('__counterexamples__/search') })
 */
export function keepIn(folder: string): CounterexampleStore {
  checkPath('keepIn: the folder', folder);
  return {
    async load() {
      const names = existsSync(folder) ? await readdir(folder) : [];
      const kept: ({ name: string } & KeptCase)[] = [];
      for (const name of names.filter(each => each.endsWith('.json')).sort()) {
        kept.push({ name: join(folder, name), ...(await read(join(folder, name))) });
      }
      return kept;
    },
    async save(input, options) {
      const contents = formatCounterexample({ input, options });
      // A file of this name that has since been edited stays, and the input gets the next name.
      for (let salt = ''; ; salt += '+') {
        const path = pathFor(folder, contents + salt, 'json');
        if (!existsSync(path)) await writeAtomically(path, contents);
        else if (formatCounterexample(await read(path)) !== contents) continue;
        return path;
      }
    },
  };
}

/**
 * A callback for the `onFailure` option, which writes the counterexample to a folder as an SVG marble diagram.
 *
 * @example scenario.assert(formula, { onFailure: drawIn('reports/marbles') })
 */
export function drawIn(folder: string): (result: CheckResult<unknown>) => Promise<string> {
  checkPath('drawIn: the folder', folder);
  return async result => {
    const svg = marbleSvg(result);
    const path = pathFor(folder, svg, 'svg');
    await writeAtomically(path, svg);
    return `Drawn in ${path}`;
  };
}
