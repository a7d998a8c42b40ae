import type { Observable } from 'rxjs';
import type { TestScheduler } from 'rxjs/testing';
import type { AnyScript, TypesOf } from '../fakes/fake-kinds.js';
import type { Batch, Ending, Prefix } from '../prefix/prefix.js';
import type { TickEvent } from './events.js';

/** The arguments of any of a function's last four overloads; `infer` alone sees only the last. */
type ArgumentsOf<F> = F extends {
  (...args: infer A): unknown;
  (...args: infer B): unknown;
  (...args: infer C): unknown;
  (...args: infer D): unknown;
}
  ? A | B | C | D
  : never;

/** A call of one of the methods of `T`. */
export type MethodCall<T> = {
  [M in keyof T]-?: NonNullable<T[M]> extends (...args: never[]) => unknown
    ? { readonly method: M; readonly args: ArgumentsOf<NonNullable<T[M]>> }
    : never;
}[keyof T];

/** The third argument of `drive`. */
export interface DriveOptions<Subscribes extends boolean = boolean> {
  /** Subscribes to the observables that the methods return, until the teardown. The default is false. */
  subscribe?: Subscribes;
  /** With `'fail'`, the default, an exception, a rejection or an error of such an observable fails the case. With `'observe'` it is only emitted. */
  errors?: 'fail' | 'observe';
}

type ValueOf<Result, Subscribes> = Subscribes extends true ? (Result extends Observable<infer T> ? T : Result) : Result;

/** One thing that a driven call of a method of `T` gave. `id` counts the calls from 0. */
export type CallOutcome<T, Subscribes extends boolean = false> = {
  [M in keyof T]-?: NonNullable<T[M]> extends (...args: never[]) => infer Result
    ? { readonly id: number; readonly method: M; readonly args: ArgumentsOf<NonNullable<T[M]>> } & (
        | { readonly kind: 'value'; readonly value: ValueOf<Awaited<Result>, Subscribes> }
        | { readonly kind: 'error'; readonly value: unknown }
        | { readonly kind: 'complete'; readonly value?: undefined }
      )
    : never;
}[keyof T];

/** The subject's second argument. None of its functions needs a `this`. */
export interface Context {
  /** The virtual clock. RxJS's time operators use it without being told to. */
  scheduler: TestScheduler;
  /** Runs after the case, whatever came of it, and is awaited before the next one. The last added runs first. */
  onTeardown: (cleanUp: () => unknown) => void;
  /** Fails the case: for an error handler that would swallow the error. */
  fail: (error: unknown) => void;
  /**
   * Makes each call on the target, starting once the outputs are subscribed to. An exception or a rejection fails the case.
   * The result is for use as an output: it emits what each call gave. The calls are made whether or not it is used.
   */
  drive: <T, Subscribes extends boolean = false>(
    target: T,
    calls: Observable<MethodCall<NoInfer<T>>>,
    options?: DriveOptions<Subscribes>,
  ) => Observable<CallOutcome<T, NoInfer<Subscribes>>>;
  /** An output for state that can only be read, such as a signal or a getter: it emits at once, and when the value changes. */
  watch: <T>(read: () => T) => Observable<T>;
}

/** What a subject returns: its outputs, or after an async set-up a promise of them. */
export type Returned<O> = O | PromiseLike<O>;

// The fields of letters are in type literals, since a hover on a field of an interface begins with all its type arguments.
/* eslint-disable @typescript-eslint/no-empty-object-type */

/** One tick: what went in, and what came out. Each side is a batch, or an object of named batches. */
export interface Letter<I, O> extends Sides<I, O> {}

type Sides<I, O> = {
  /**
   * The values that were sent in this tick, as an array, which is usually empty. Named inputs have an array each.
   *
   * @example l => l.input.query.length > 0
   */
  readonly input: I;
  /**
   * The values that the subject emitted in this tick, as an array, which is usually empty. Named outputs have an array each.
   *
   * @example l => l.output.some(page => page.loading)
   */
  readonly output: O;
};

/** One value for a single stream, or one for each named stream. */
type Mirror<Side, Value> = Side extends readonly unknown[] ? Value : { readonly [Name in keyof Side]: Value };

/** The last record of a single stream, or of each named one. */
type Latest<Side> = Side extends readonly (infer T)[]
  ? T | undefined
  : { readonly [Name in keyof Side]: Latest<Side[Name]> };

/** One tick of a plain observable. `latest`, `timers` and `events` are not enumerable. */
export interface ObservableLetter<I, O> extends Letter<I, O>, StreamFields<I, O> {}

type StreamFields<I, O> = {
  /**
   * How each stream had ended by the end of this tick: `{ kind: 'C' }`, `{ kind: 'E', error }`, or undefined while it is open.
   *
   * @example l => l.ended.output?.kind === 'C'
   */
  readonly ended: {
    /**
     * Whether the input, or each named one, has completed (`'C'`) or failed (`'E'`). It is undefined until then.
     *
     * @example l => l.ended.input.query !== undefined
     */
    readonly input: Mirror<I, Ending>;
    /**
     * Whether the output, or each named one, has completed (`'C'`) or failed (`'E'`). It is undefined until then.
     *
     * @example l => l.ended.output?.kind !== 'E'
     */
    readonly output: Mirror<O, Ending>;
  };
  /**
   * How many subscribers each input has at the end of this tick.
   *
   * @example l => l.subscribers.query <= 1
   */
  readonly subscribers: Mirror<I, number>;
  /**
   * The last value of each stream so far, in this tick or an earlier one. It is undefined before the first.
   *
   * @example l => l.latest.output?.query === l.latest.input.query
   */
  readonly latest: {
    /**
     * The last value so far of the input, or of each named one. It is undefined before the first.
     *
     * @example l => l.latest.input.query === ''
     */
    readonly input: Latest<I>;
    /**
     * The last value so far of the output, or of each named one. It is undefined before the first.
     *
     * @example l => l.latest.output?.loading === true
     */
    readonly output: Latest<O>;
  };
  /**
   * How many of the subject's timers are pending at the end of this tick. Those of fakes don't count.
   *
   * @example l => l.timers <= 1
   */
  readonly timers: number;
  /**
   * All that happened in this tick, in the order in which it happened: values, endings and calls.
   *
   * @example l => l.events.some(event => event.kind === 'cancelled')
   */
  readonly events: readonly TickEvent[];
};

/** What a subject may return: one observable of `T`, or an object of them. */
export type Outputs<O, T> = Observable<T> | (object & EachObservable<O, T>);

type EachObservable<O, T> = { readonly [Name in keyof O]: Observable<T> };

/** What the outputs emitted, in order. */
export type Emissions<O> =
  O extends Observable<infer T> ? readonly T[] : { readonly [Name in keyof O]: Emissions<O[Name]> };

/** The output side of a DStream's letter. */
export type OutputBatches<O> =
  O extends Observable<readonly (infer T)[]> ? Batch<T> : { readonly [Name in keyof O]: OutputBatches<O[Name]> };

/** Named input streams. */
export type NamedPrefixes = Readonly<Record<string, Prefix<unknown>>>;

/** Named input streams and services. */
export type NamedInputs = Readonly<Record<string, Prefix<unknown> | AnyScript>>;

/** What the subject gets for named DStreams and services. */
export type DStreamsOf<In> = {
  readonly [Name in keyof In]: In[Name] extends Prefix<infer T> ? Observable<Batch<T>> : TypesOf<In[Name]>['fake'];
};

/** What the subject gets for named observables and services. */
export type ObservablesOf<In> = {
  readonly [Name in keyof In]: In[Name] extends Prefix<infer T> ? Observable<T> : TypesOf<In[Name]>['fake'];
};

/** The input side of a letter with named inputs. */
export type InputBatches<In> = {
  readonly [Name in keyof In as In[Name] extends Prefix<unknown> ? Name : never]: In[Name] extends Prefix<infer T>
    ? Batch<T>
    : never;
} & {}; // An editor then shows the streams, and not this name with all the inputs.

type Activities<In> = {
  readonly [Name in keyof In as In[Name] extends Prefix<unknown> ? never : Name]: TypesOf<In[Name]>['activity'];
} & {};

type LastEntries<Activity> = {
  readonly [
    List in Exclude<keyof Activity, 'openCalls'> as Activity[List] extends readonly unknown[] ? List : never
  ]: Latest<Activity[List]>;
};

/** The letter of a plain subject with named inputs. It has `services` if there are any. */
export type NamedLetter<In, O> = keyof Activities<In> extends never
  ? ObservableLetter<InputBatches<In>, Emissions<O>>
  : LetterWithFakes<In, O>;

/** The same for a subject on DStreams, whose outputs emit batches. */
export type NamedBatchLetter<In, O> = keyof Activities<In> extends never
  ? ObservableLetter<InputBatches<In>, OutputBatches<O>>
  : LetterWithFakes<In, RecordsOf<O>>;

/** Outputs that emit the records of these outputs' batches. */
type RecordsOf<O> =
  O extends Observable<readonly (infer T)[]> ? Observable<T> : { readonly [Name in keyof O]: RecordsOf<O[Name]> };

// An interface, since editors and errors would spell an intersection out.
/** The letter of a subject with named inputs and fakes. `LetterOf` gives it for a scenario. */
export interface LetterWithFakes<In, O>
  extends
    Letter<InputBatches<In>, Emissions<O>>,
    Omit<StreamFields<InputBatches<In>, Emissions<O>>, 'latest'>,
    FakeFields<In, O> {}

type FakeFields<In, O> = {
  /**
   * What happened at each fake in this tick, such as the calls that started, were answered or failed.
   *
   * @example l => l.services.api.started.length > 0
   */
  readonly services: Activities<In>;
  /**
   * The last value of each stream and fake so far, in this tick or an earlier one. It is undefined before the first.
   *
   * @example l => l.latest.output?.query === l.latest.input.query
   */
  readonly latest: ObservableLetter<InputBatches<In>, Emissions<O>>['latest'] & {
    /**
     * The last entry so far of each list of a fake. It is not enumerable.
     *
     * @example l => l.latest.services.api.answered?.request === 'a'
     */
    readonly services: { readonly [Name in keyof Activities<In>]: LastEntries<Activities<In>[Name]> };
  };
};
