import * as fc from 'fast-check';
import { asShrinks } from '../../drafts/as-shrinks.js';
import { printable } from '../../generators/sparse-arbitraries.js';
import type { Outcome } from '../../judge/judge.js';
import type { Case } from '../../run/case.js';
import { inputEntries, publicInput } from '../../run/named-inputs.js';
import { ownValue } from './own-value.js';
import type { AsyncProperty } from './versions.js';

/** A case that fast-check is about to run. */
export interface Drawn {
  readonly tried: Case;
  /** The generated case or the example that it is, or was shrunk from. */
  readonly root: Case;
  /** Its path in fast-check's terms. */
  readonly path: string;
  /** What its generator needs to shrink it. */
  readonly context?: unknown;
}

/** What fast-check takes as the result of a run. */
export type RunResult = null | { readonly error: unknown } | fc.PreconditionFailure;

/** The result of a case that did not fail. One without an outcome is skipped too. */
export function resultOf(outcome: Outcome | undefined): RunResult {
  if (outcome === undefined) return new fc.PreconditionFailure();
  return outcome.status === 'skipped' ? (outcome.trace.caseError!.error as fc.PreconditionFailure) : null;
}

/** Where a property's cases come from, and what runs them. */
export interface PropertyParts {
  readonly cases: fc.Arbitrary<Case>;
  caseOfExample(input: unknown): Case;
  /** What tells a case from another with the same input. fast-check prints it, and so compares by it too. */
  distinctionsOf(tried: Case): readonly string[];
  /** The case that is shrunk once this one has failed. By default it is the same. */
  failingFormOf?(tried: Case): Case;
  /** Whether one more shrink may be tried. By default it may. */
  mayShrink?(): boolean;
  run(drawn: Drawn): Promise<RunResult>;
  /** The parameters of fast-check that paths depend on. */
  readonly path?: string;
  readonly examples?: readonly unknown[];
}

/** The arguments of the predicate, as plugins and reporters see them. */
type Arguments = [input: unknown];

/** What is behind such arguments. Node prints this in the place of its proxy. */
type Target = [drawn: Drawn] & { [INSPECT]: () => unknown };

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const DRAWN = Symbol('case');

function asArray(this: Arguments): unknown {
  return [...this];
}

/**
 * A property of fast-check whose values are whole cases. Those who look at one see its input alone, with arrays for its
 * streams. These are built only then, since fast-check may keep every value, and an array has an entry for each tick.
 */
export class CaseProperty {
  readonly property: AsyncProperty<unknown>;
  /** A proxy is far quicker to make than an array with a getter. */
  private readonly traps: ProxyHandler<Target>;
  private readonly examples = new WeakMap<Arguments, Drawn>();
  private latestShown: { readonly drawn: Drawn; readonly input: unknown } | undefined = undefined;
  private nextIndex: number;

  constructor(private readonly parts: PropertyParts) {
    this.nextIndex = Math.max(parseInt(parts.path || '0'), parts.examples?.length ?? 0);
    const describe = (drawn: Drawn): string => {
      const distinctions = parts.distinctionsOf(drawn.tried).join(', ');
      return `[${fc.stringify(this.inputOf(drawn))}]${distinctions && ` /* ${distinctions} */`}`;
    };
    this.traps = {
      get: (target, key) => {
        const [drawn] = target;
        if (key === '0') return this.inputOf(drawn);
        if (key === DRAWN) return drawn;
        return key === fc.toStringMethod ? () => describe(drawn) : (Reflect.get(target, key) as unknown);
      },
      has: (target, key) => key === fc.toStringMethod || key in target,
      ownKeys: () => ['0', 'length'],
      getOwnPropertyDescriptor: (target, key) => {
        const descriptor = Reflect.getOwnPropertyDescriptor(target, key);
        return key === '0' ? { ...descriptor, value: this.inputOf(target[0]) } : descriptor;
      },
    };

    // fast-check's own property has the hooks, and knows the bias of each run.
    const own = fc.asyncProperty(parts.cases, () => Promise.resolve());
    const generate = own.generate.bind(own);
    this.property = Object.assign(own as unknown as AsyncProperty<unknown>, {
      generate: (random: fc.Random, runId?: number) => {
        const [tried] = generate(random, runId).value_ as [Case];
        return this.valueOf({ tried, root: tried, path: `${this.nextIndex++}` });
      },
      shrink: ({ value_ }: fc.Value<Arguments>) => asShrinks(this.shrinks(this.drawnOf(value_))),
      run: (given: Arguments) => parts.run(this.drawnOf(given)),
    });
  }

  /** The path of the case that it would generate next. */
  get nextPath(): string {
    return `${this.nextIndex}`;
  }

  /** The case behind the arguments that fast-check has. */
  drawnOf(given: Arguments): Drawn {
    const known = (Reflect.get(given, DRAWN) as Drawn | undefined) ?? this.examples.get(given);
    if (known) return known;
    const { latestShown, parts } = this;
    // A plugin may pass on a copy of the arguments.
    if (latestShown && latestShown.input === given[0] && !parts.examples?.includes(given)) return latestShown.drawn;
    const tried = parts.caseOfExample(given[0]);
    const drawn = { tried, root: tried, path: `${parts.examples?.indexOf(given)}` };
    this.examples.set(given, drawn);
    return drawn;
  }

  private *shrinks({ tried, root, path, context }: Drawn): Generator<fc.Value<Arguments>> {
    let index = 0;
    for (const shrunk of this.parts.cases.shrink(this.parts.failingFormOf?.(tried) ?? tried, context)) {
      if (this.parts.mayShrink?.() === false) return;
      yield this.valueOf({ tried: shrunk.value_, root, path: `${path}:${index++}`, context: shrunk.context });
    }
  }

  private valueOf(drawn: Drawn): fc.Value<Arguments> {
    const target = [drawn] as Target;
    target[INSPECT] = asArray;
    return ownValue(new Proxy(target, this.traps));
  }

  private inputOf(drawn: Drawn): unknown {
    if (this.latestShown?.drawn === drawn) return this.latestShown.input;
    const input = publicInput(drawn.tried.input);
    for (const [, part] of inputEntries(input)) printable(part);
    this.latestShown = { drawn, input };
    return input;
  }
}
