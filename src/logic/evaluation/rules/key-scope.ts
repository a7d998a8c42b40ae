import { canonicalText } from '../../../values/canonical-text.js';
import { eventLettersOf } from '../../syntax/event-letters.js';
import type { Node } from '../../syntax/formula.js';
import type { EventTest } from '../../syntax/rule-definition.js';

/** A key's formula is kept only so that its starts can merge, so forgetting it is safe. */
const MOST_FORMULAS = 10_000;

/**
 * What the formulas that one `perKey` has started have in common: they all end at its next `before`, or at that of
 * a `perKey` around it. So all of its starts share one of these, and nothing merges with what is outside.
 */
export class KeyScope {
  /** Whether an event ends them; undefined if none does. */
  readonly endsAt: EventTest | undefined;
  private readonly formulas = new Map<string, Node>();
  private asked: { readonly index: number; readonly value: boolean | undefined } | undefined = undefined;

  constructor(
    private readonly before: EventTest | undefined,
    private readonly negated: boolean,
    private readonly outer: KeyScope | undefined,
  ) {
    const around = outer?.endsAt;
    this.endsAt = before && around ? event => around(event) || before(event) : (before ?? around);
  }

  /** The formula of a key, which is built once. */
  formulaFor(key: unknown, build: () => Node): Node {
    const { formulas } = this;
    const text = canonicalText(key);
    if (formulas.size > MOST_FORMULAS) formulas.clear();
    if (!formulas.has(text)) formulas.set(text, build());
    return formulas.get(text)!;
  }

  /** If the formulas end at an instant: the value of what they still wait for, which is in the `perKey`'s favour. */
  valueIfEnded(now: { readonly index: number; readonly letter: unknown }): boolean | undefined {
    if (this.endsAt === undefined) return undefined;
    if (this.asked?.index !== now.index) {
      const ends = this.before !== undefined && (eventLettersOf(now.letter) ?? [now.letter]).some(this.before);
      this.asked = { index: now.index, value: this.outer?.valueIfEnded(now) ?? (ends ? !this.negated : undefined) };
    }
    return this.asked.value;
  }
}
