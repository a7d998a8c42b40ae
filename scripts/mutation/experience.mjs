// What earlier mutants have shown about the tests, which decides their order and nothing else.
// It is in a file, since Stryker has several processes and restarts them. The file also speeds up the next run.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';

// From Stryker's sandbox.
const FILE = '../../reports/mutation/experience.jsonl';
/** How much likelier a test is to kill a mutant if it is in the folder of that name, or has killed one on that line. */
const [SAME_FOLDER, SAME_LINE] = [10, 2000];

const placeOf = ({ fileName, location }) => ({
  file: fileName.replace(/.*[\\/]src[\\/]/, ''),
  line: location.start.line,
});

export class Experience {
  durations = new Map();
  kills = [];

  constructor() {
    mkdirSync(dirname(FILE), { recursive: true });
    const lines = existsSync(FILE) ? readFileSync(FILE, 'utf8').split('\n').slice(0, -1) : [];
    for (const line of lines) this.take(JSON.parse(line));
  }

  noteDuration({ id }, ms) {
    this.write({ id, ms });
  }

  durationOf({ id }) {
    return this.durations.get(id) ?? 0;
  }

  noteKill({ id }, mutant) {
    this.write({ id, ...placeOf(mutant) });
  }

  /** The tests, with those first that promise most for their time. */
  inOrder(tests, mutant) {
    const { file, line } = placeOf(mutant);
    const nearness = new Map();
    for (const kill of this.kills.filter(each => each.file === file))
      nearness.set(kill.id, Math.max(nearness.get(kill.id) ?? 0, SAME_LINE / (1 + Math.abs(kill.line - line)) ** 2));
    const promise = ({ id, fileName }) =>
      ((file.startsWith(basename(dirname(fileName))) ? SAME_FOLDER : 1) + (nearness.get(id) ?? 0)) /
      (2 + this.durationOf({ id }));
    return tests.toSorted((a, b) => promise(b) - promise(a));
  }

  take(entry) {
    if ('ms' in entry) this.durations.set(entry.id, entry.ms);
    else this.kills.push(entry);
  }

  write(entry) {
    this.take(entry);
    appendFileSync(FILE, `${JSON.stringify(entry)}\n`);
  }
}
