import type * as fc from 'fast-check';
import { happens } from '../drafts/steps-arbitrary.js';

const FINENESS = 2 ** 30;

/** The kinds of draw that planning a case needs. */
export class RandomDraws {
  constructor(private readonly random: fc.Random) {}

  /** Whether something with this chance happens. */
  happens(chance: number): boolean {
    return happens(this.random, chance);
  }

  /** A whole number, both ends included. */
  between(min: number, max: number): number {
    return Math.floor(min + this.fraction() * (Math.floor(max) - min + 1));
  }

  /** A whole number from 1 or more, with each order of magnitude as likely as any other. */
  onLogScale(min: number, max: number): number {
    return Math.floor(min * ((max + 1) / min) ** this.fraction());
  }

  /** One of the choices. */
  pick<T>(choices: readonly T[]): T {
    return choices[this.random.nextInt(0, choices.length - 1)];
  }

  /** One of the choices, each as likely as its weight says. */
  weighted<T>(choices: readonly (readonly [weight: number, choice: T])[]): T {
    let sum = 0;
    for (let index = 0; index < choices.length; index++) sum += choices[index][0];
    let left = this.fraction() * sum;
    let chosen = 0;
    while ((left -= choices[chosen][0]) >= 0) chosen++;
    return choices[chosen][1];
  }

  /** A number from 0 up to 1. */
  fraction(): number {
    return this.random.nextInt(0, FINENESS - 1) / FINENESS;
  }
}
