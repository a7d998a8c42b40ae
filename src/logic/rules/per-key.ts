/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, checkSelector, wrongType } from '../../arguments/checks.js';
import { printFunction } from '../../printing/print.js';
import { canonicalText } from '../../values/canonical-text.js';
import { isNode, type Formula } from '../syntax/formula.js';
import { tooManyHeld } from './limits.js';
import { checkScope, type Records, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import type { AnySelect, Tick } from './tick.js';

const OWNER = 'rules.perKey';

/** It only tells which keys are new. The evaluator starts their formulas, which may be any. */
class Keys extends RuleState {
  override newKeys: unknown[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly select: AnySelect,
    private readonly mostHeld: number,
  ) {
    super();
  }

  override get strictness(): undefined {
    return undefined;
  }

  override get size(): number {
    return this.seen.size;
  }

  override summary(): string {
    return JSON.stringify([...this.seen].sort());
  }

  protected take(tick: Tick): boolean {
    const { seen } = this;
    const keys = tick.select(OWNER, this.select);
    this.newKeys = keys.filter(key => seen.size < seen.add(canonicalText(key)).size);
    if (seen.size > this.mostHeld) throw tooManyHeld(this.mostHeld, 'key', 'to remember');
    this.exercised = keys.length > 0;
    return this.newKeys.length > 0;
  }
}

/**
 * One rule for each key, from the tick in which that key first comes. Keys are compared by value. The rule sees whole
 * letters, so its selectors must pick the events of its key.
 *
 * @example rules.perKey(l => l.input.query, query => rules.atMost(1, l => l.services.api.started.filter(call => call.request === query), { ms: 1000 }))
 */
export function perKey<L, Key>(
  keys: Records<L, Key>,
  ruleFor: (key: Key) => Formula<L>,
  options: Scope<L> = {},
): Formula<L> {
  checkSelector(`${OWNER}: the keys`, keys);
  checkFunction(`${OWNER}: the second argument`, ruleFor, 'Write key => rules.never(…), with any rule.');
  const before = checkScope(OWNER, options, arguments, 2);
  const body = (key: unknown): unknown => {
    const rule: unknown = ruleFor(key as Key);
    if (isNode(rule)) return rule;
    // A bare condition would be checked in the key's first tick alone.
    const cure = 'Return a rule. Wrap a condition in always(…), and write solved(true) for a key that needs no rule.';
    return wrongType(`${OWNER}: the result of ${printFunction(ruleFor)}`, 'a rule or a formula', rule, cure);
  };
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: [nameOf(keys), nameOf(ruleFor)],
    before,
    expects: ['a key'],
    binder: { body },
    create: ({ mostPending }) => new Keys(keys as AnySelect, mostPending),
  });
}
