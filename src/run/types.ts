import type { Observable } from 'rxjs';
import type { TestScheduler } from 'rxjs/testing';
import type { Batch, Ending, Prefix } from '../prefix/prefix.js';
import type { Service, ServiceActivity, ServiceScript } from '../fakes/service-script.js';

/** The subject's second argument. */
export interface Context {
  /** The virtual clock. RxJS's time operators use it without being told to. */
  scheduler: TestScheduler;
}

/** One tick: what went in, and what came out. Each side is a batch, or an object of named batches. */
export interface Letter<I, O> {
  readonly input: I;
  readonly output: O;
}

/** One value for a single stream, or one for each named stream. */
type Mirror<Side, Value> = Side extends readonly unknown[] ? Value : { readonly [Name in keyof Side]: Value };

/** One tick of a plain observable. */
export interface ObservableLetter<I, O> extends Letter<I, O> {
  /** How each stream had ended by the end of this tick. */
  readonly ended: { readonly input: Mirror<I, Ending>; readonly output: Mirror<O, Ending> };
  /** How many subscribers each input has at the end of this tick. */
  readonly subscribers: Mirror<I, number>;
}

/** What a subject may return: one observable of `T`, or an object of them. */
export type Outputs<O, T> = Observable<T> | (object & { readonly [Name in keyof O]: Observable<T> });

/** What the outputs emitted, in order. */
export type Emissions<O> =
  O extends Observable<infer T> ? readonly T[] : { readonly [Name in keyof O]: Emissions<O[Name]> };

/** The output side of a DStream's letter. */
export type OutputBatches<O> =
  O extends Observable<readonly (infer T)[]> ? Batch<T> : { readonly [Name in keyof O]: OutputBatches<O[Name]> };

/** Named input streams. */
export type NamedPrefixes = Readonly<Record<string, Prefix<unknown>>>;

/** Named input streams and services. */
export type NamedInputs = Readonly<Record<string, Prefix<unknown> | ServiceScript<never, unknown>>>;

/** What the subject gets for named DStreams. */
export type DStreamsOf<In> = {
  readonly [Name in keyof In]: In[Name] extends Prefix<infer T> ? Observable<Batch<T>> : never;
};

/** What the subject gets for named observables and services. */
export type ObservablesOf<In> = {
  readonly [Name in keyof In]: In[Name] extends ServiceScript<infer Request, infer Response>
    ? Service<Request, Response>
    : In[Name] extends Prefix<infer T>
      ? Observable<T>
      : never;
};

/** The input side of a letter with named inputs. */
export type InputBatches<In> = {
  readonly [Name in keyof In as In[Name] extends Prefix<unknown> ? Name : never]: In[Name] extends Prefix<infer T>
    ? Batch<T>
    : never;
};

type Activities<In> = {
  readonly [Name in keyof In as In[Name] extends Prefix<unknown> ? never : Name]: In[Name] extends ServiceScript<
    infer Request,
    infer Response
  >
    ? ServiceActivity<Request, Response>
    : never;
};

/** The letter of a plain subject with named inputs. It has `services` if there are any. */
export type NamedLetter<In, O> = keyof Activities<In> extends never
  ? ObservableLetter<InputBatches<In>, Emissions<O>>
  : ObservableLetter<InputBatches<In>, Emissions<O>> & { readonly services: Activities<In> };
