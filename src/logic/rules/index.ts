import { MAKES_FORMULA } from '../syntax/formula.js';
import * as all from './all.js';

// With the module's type, an editor shows each rule's doc comment. An object literal's type would lose them.
/**
 * Ready-made properties to give to `assert`. Join several with `and`. Their functions read `l`, the letter: all that
 * happened in one tick, which is a millisecond by default. `l.output` is an array of what was emitted in it.
 *
 * @example rules.eachAnswered(l => l.input.jobs, l => l.output, { within: { ms: 2000 } })
 */
export const rules: typeof all = { ...all };

for (const [name, rule] of Object.entries(rules))
  Object.defineProperty(rule, MAKES_FORMULA, { value: `rules.${name}` });
