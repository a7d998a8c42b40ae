/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkDuration, checkSelector, checkOptions, checkWhole } from '../../arguments/checks.js';
import { duration } from '../../printing/duration.js';
import { plural } from '../../printing/print.js';
import type { Statement } from '../syntax/fold.js';
import type { Formula } from '../syntax/formula.js';
import { checkScope, optionalHappening, type Records, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { Rule, nameOf } from './rule.js';
import { firstMention, laterMention, type Picked } from './sources.js';
import type { AnySelect, Tick } from './tick.js';
import { state } from './wording.js';

const OWNER = 'rules.atMost';

class AtMost extends RuleState {
  /** The latest records, one more than are allowed, in a ring. */
  private readonly latest: Picked[] = [];
  private seen = 0;

  constructor(
    private readonly count: number,
    private readonly select: AnySelect,
    private readonly ms: number,
  ) {
    super();
  }

  protected take(tick: Tick): boolean {
    const { count, latest, ms, select } = this;
    const { at } = tick;
    const values = tick.select(OWNER, select);
    for (let place = 0; place < values.length; place++) {
      const record = (latest[this.seen++ % (count + 1)] = { value: values[place], at, tick, place });
      const first = latest[this.seen % (count + 1)] as Picked | undefined;
      if (first === undefined || at.time - first.at.time >= ms) continue;
      this.fail(() => this.complaint(first, record));
    }
    this.exercised ||= values.length > 0;
    return values.length > 0;
  }

  private complaint(first: Picked, last: Picked): Statement {
    const { count, latest, ms, select } = this;
    const { parts } =
      state`${plural(count + 1, 'record')} came in less than ${duration(ms)}, from ${firstMention(select, first)} to ${laterMention(select, last)}.`;
    return { parts, records: [...latest].sort((a, b) => a.at.index - b.at.index) };
  }
}

/**
 * At most `count` records come in any `per.ms` milliseconds.
 *
 * @example rules.atMost(10, l => l.output, { ms: 1000 })
 */
export function atMost<L>(
  count: number,
  records: Records<L, unknown>,
  per: { ms: number } & Scope<L>,
  options?: Scope<L>,
): Formula<L> {
  const before = checkScope(OWNER, options, arguments, 3);
  checkWhole(`${OWNER}: the count`, count, 0, 'It comes first: rules.atMost(10, l => l.output, { ms: 1000 }).');
  checkSelector(`${OWNER}: the selector`, records);
  checkOptions(`${OWNER}: the period`, per, ['ms', 'before']);
  const ms = checkDuration(`${OWNER}: ms`, per.ms);
  const rule = new Rule(
    {
      owner: OWNER,
      operands: [`${count}`, nameOf(records), `{ ms: ${ms} }`],
      before: before ?? optionalHappening(OWNER, 'before', per.before),
      durations: [ms],
    },
    () => new AtMost(count, records as AnySelect, ms),
  );
  return rule.always(...(count > 0 ? [rule.expects('a record')] : []));
}
