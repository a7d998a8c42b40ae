/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkDuration, checkSelector, checkOptions, checkWhole } from '../../arguments/checks.js';
import { duration } from '../../printing/duration.js';
import { plural } from '../../printing/print.js';
import type { Statement } from '../syntax/rule-definition.js';
import type { Formula } from '../syntax/formula.js';
import { tooManyHeld } from './limits.js';
import { checkScope, optionalHappening, type Records, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import { firstMention, laterMention, type Picked } from './sources.js';
import type { AnySelect, Tick } from './tick.js';
import { state } from './wording.js';

const OWNER = 'rules.atMost';

class AtMost extends RuleState {
  /** From `first` on, the records of the latest period, but never more than are allowed. */
  private latest: Picked[] = [];
  private first = 0;

  constructor(
    private readonly count: number,
    private readonly select: AnySelect,
    private readonly ms: number,
    private readonly mostHeld: number,
  ) {
    super();
  }

  protected take(tick: Tick): boolean {
    const { count, latest, ms, select } = this;
    const { at } = tick;
    const values = tick.select(OWNER, select);
    const times = tick.timesOf(select, values);
    for (let place = 0; place < values.length; place++) {
      const record = { value: values[place], at, tick, place };
      const time = times?.[place] ?? at.time;
      while (this.first < latest.length && time - latest[this.first].at.time >= ms) this.first++;
      const held = latest.push(record) - this.first;
      if (held > count && ms > 0) {
        this.fail(() => this.complaint(latest[this.first], record));
        this.first++;
      } else if (held > this.mostHeld) throw tooManyHeld(this.mostHeld, 'record', 'in one period');
    }
    if (2 * this.first > latest.length) {
      this.latest = latest.slice(this.first);
      this.first = 0;
    }
    this.exercised = values.length > 0;
    return this.exercised;
  }

  private complaint(first: Picked, last: Picked): Statement {
    const { count, latest, ms, select } = this;
    const { parts } =
      state`${plural(count + 1, 'record')} came in less than ${duration(ms)}, from ${firstMention(select, first)} to ${laterMention(select, last)}.`;
    return { parts, records: latest.slice(this.first) };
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
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: [`${count}`, nameOf(records), `{ ms: ${ms} }`],
    before: before ?? optionalHappening(OWNER, 'before', per.before),
    durations: [ms],
    expects: count > 0 ? ['a record'] : [],
    looksBack: true,
    looksBackMs: ms,
    create: ({ mostPending }) => new AtMost(count, records as AnySelect, ms, mostPending),
  });
}
