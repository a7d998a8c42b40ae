import type { Doubt } from './warning.js';

/** What may be wrong with a test: all that a fake answers, that its callers get, or that an output emits. */
export type Topic = `${'answers' | 'callers' | 'output'} ${string}`;

/** Doubts that hold only if no case has an ordinary value, which clears its topic for good. */
export class Suspicions {
  private readonly byTopic = new Map<Topic, Doubt | 'cleared'>();

  /** Those that nothing has cleared. */
  get doubts(): Doubt[] {
    return [...this.byTopic.values()].filter(each => each !== 'cleared');
  }

  /** Notes an ordinary value. */
  clear(topic: Topic): void {
    this.byTopic.set(topic, 'cleared');
  }

  /** Notes any other value, which `judge` may find suspect. The first warning is kept, or else the first remark. */
  raise(topic: Topic, judge: () => Doubt | undefined): void {
    const known = this.byTopic.get(topic);
    if (known === 'cleared' || (known && !known.isRemark)) return;
    const doubt = judge();
    if (doubt && !(known && doubt.isRemark)) this.byTopic.set(topic, doubt);
  }

  /** Takes in those of a case. */
  add({ byTopic }: Suspicions): void {
    for (const [topic, found] of byTopic)
      if (found === 'cleared') this.clear(topic);
      else this.raise(topic, () => found);
  }
}
