import type * as fc from 'fast-check';
import type { Observable } from 'rxjs';
import type { AnyScript } from '../fakes/fake-kinds.js';
import type { ServiceScript } from '../fakes/service/script.js';
import type { Batch, Prefix } from '../prefix/prefix.js';
import type { RunOptions } from '../run/options.js';
import type {
  Context,
  DStreamsOf,
  Emissions,
  InputBatches,
  Letter,
  NamedBatchLetter,
  NamedInputs,
  NamedLetter,
  NamedPrefixes,
  ObservableLetter,
  ObservablesOf,
  OutputBatches,
  Outputs,
  Returned,
} from '../run/types.js';
import type { Generators, Scenario } from './scenario-types.js';

type AnyFunction = (...parameters: never[]) => unknown;
type NotNamed = AnyFunction | Observable<unknown> | readonly unknown[];
type AnyOutputs<K> = Outputs<unknown, Item<K>>;

/** The subjects of `explore` and `forAllObservable`, of `exploreDStream`, and of `forAllDStream`. */
type Kind = 'plain' | 'explored batches' | 'bare batches';

// What differs between the kinds.
type Item<K, T = unknown> = K extends 'plain' ? T : Batch<T>;
type Input<K> = K extends 'bare batches' ? Prefix<unknown> : Prefix<unknown> | AnyScript;
type Named<K> = K extends 'bare batches' ? NamedPrefixes : NamedInputs;
type NamedArgument<K, In> = K extends 'plain' ? ObservablesOf<In> : DStreamsOf<In>;
type LetterOfOne<K, T, O> = K extends 'plain'
  ? ObservableLetter<Batch<T>, Emissions<O>>
  : K extends 'explored batches'
    ? ObservableLetter<Batch<T>, OutputBatches<O>>
    : Letter<Batch<T>, OutputBatches<O>>;
type LetterOfNamed<K, In, O> = K extends 'plain'
  ? NamedLetter<In, O>
  : K extends 'explored batches'
    ? NamedBatchLetter<In, O>
    : Letter<InputBatches<In>, OutputBatches<O>>;
type OutputsCure<K> = K extends 'plain'
  ? 'an observable, or an object of them: return the pipeline, and do not subscribe'
  : 'batches: return a pipeline that emits arrays';

/** What a generator makes, or else the stream that it was probably meant to make. */
type Meant<G> = [G] extends [fc.Arbitrary<infer T>]
  ? [T] extends [Prefix<unknown> | AnyScript]
    ? T
    : Prefix<T>
  : G extends Observable<infer T> | readonly (infer T)[]
    ? Prefix<T>
    : G extends (request: infer Request) => Observable<infer Response> | PromiseLike<infer Response>
      ? ServiceScript<Request, Response>
      : Prefix<unknown>;

type MeantInputs<K, G> =
  Generators<Named<K>> extends G
    ? Named<K>
    : [G] extends [fc.Arbitrary<infer In extends NamedInputs>]
      ? In
      : [G] extends [fc.Arbitrary<unknown> | NotNamed]
        ? Meant<G>
        : { [Name in keyof G]: Meant<G[Name]> };

type ArgumentFor<K, In> = [In] extends [Prefix<infer T>] ? Observable<Item<K, T>> : NamedArgument<K, In>;
type LetterFor<K, In, O> = [In] extends [Prefix<infer T>] ? LetterOfOne<K, T, O> : LetterOfNamed<K, In, O>;

/** An input if it is right, and else its cure, as a type that the compiler's error will quote. */
type InputOrCure<K, G> = [G] extends [fc.Arbitrary<Input<K>>]
  ? G
  : [G] extends [fc.Arbitrary<AnyScript>]
    ? 'a stream: for fakes beside DStreams, use exploreDStream'
    : G extends fc.Arbitrary<unknown>
      ? 'a stream: wrap this generator of values in streamGen.events(...)'
      : G extends AnyFunction
        ? 'a generator, such as streamGen.events(fc.string()) or fakeService(request => response)'
        : 'a generator, such as streamGen.events(fc.constantFrom(1, 2)); for a fixed input, use runObservable';

type InputsOrCure<K, G> =
  Generators<Named<K>> extends G
    ? Generators<Named<K>>
    : [G] extends [fc.Arbitrary<Named<K>>]
      ? G
      : [G] extends [fc.Arbitrary<AnyScript>]
        ? 'named inputs: put a fake in an object, as in { query, search }'
        : [G] extends [AnyFunction]
          ? 'the inputs, which come before the subject'
          : [G] extends [fc.Arbitrary<unknown> | NotNamed]
            ? InputOrCure<K, G>
            : { [Name in keyof G]: InputOrCure<K, G[Name]> };

type OutputsOrCure<K, R> = unknown extends R
  ? Returned<AnyOutputs<K>>
  : [R] extends [AnyFunction]
    ? 'an observable: return input.pipe(operator), or watch(read) for a signal'
    : [Awaited<R>] extends [Outputs<Awaited<R>, Item<K>>]
      ? R
      : OutputsCure<K>;

interface Subject<Argument, Result> {
  (inputs: Argument, context: Context): Result;
  /** Never set. It keeps the last signature out of TypeScript's first, stricter round, where it would take calls with an `any`. */
  readonly _last?: never;
}

/** The options after the subject. Those of `assert` have their cure as their type. */
interface ScenarioOptions extends RunOptions, OptionsOfAssert {}

type OptionsOfAssert = {
  [Name in 'numRuns' | 'seed' | 'path' | 'mustReach']?: `an option of assert: write .assert(rule, { ${Name} })`;
};

/** What a type parameter is when the inputs gave nothing fit to infer it from. */
interface NotInferred {
  readonly notInferred: true;
}

/**
 * Further parameters: none, or else more than any call has. A signature that fails for its number of arguments is left
 * out of the error, which then begins with the mistake and not with "No overload matches this call".
 * In a generic helper the test stays open. TypeScript then ignores a branch that is `any`, so the signature is tried.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type SkippedIf<Type, Extends> = Skipping[[Type] extends [Extends] ? any : 'tried'];
type Skipping = { tried: [] } & Record<string, [never, never]>;

type IsVague<T> = unknown extends T ? true : [T] extends [never] ? true : false;

/** Whether the type of an object says which names it has, and what is under each. */
type HasKnownNames<T> = string extends keyof T ? false : IsVague<T[keyof T]> extends true ? false : true;

/** Whether inputs are right, and so well known that the second or the third signature was tried. */
type AreKnown<K, G> = [IsVague<G>, G] extends [false, InputsOrCure<K, G>]
  ? [G] extends [fc.Arbitrary<Prefix<infer T>>]
    ? IsVague<T> extends true
      ? false
      : true
    : HasKnownNames<[G] extends [fc.Arbitrary<infer In>] ? In : G>
  : false;

/**
 * The signatures of `explore` and its like. Right inputs take the second or the third; wrong and vague ones a later one.
 * They have no doc comments, so that an editor shows that of the function.
 */
interface Signatures<K extends Kind> {
  // When no signature matches, the first types the subject, so this one guesses what was meant. Its extra parameter
  // keeps it from being tried, which would change what the next ones infer.
  <Inputs, O extends Outputs<O, Item<K>> = Observable<Item<K>>>(
    inputs: Inputs,
    subject: (inputs: ArgumentFor<K, MeantInputs<K, Inputs>>, context: Context) => Returned<O>,
    options: RunOptions,
    leaveThisOut: never,
  ): Scenario<MeantInputs<K, Inputs>, LetterFor<K, MeantInputs<K, Inputs>, O>>;
  <I = NotInferred, O extends Outputs<O, Item<K>> | OutputsCure<K> = Observable<Item<K>>>(
    input: fc.Arbitrary<Prefix<I>>,
    subject: (input: Observable<Item<K, I>>, context: Context) => Returned<O>,
    options?: ScenarioOptions,
    ...none: SkippedIf<[keyof I, keyof NotInferred], [keyof NotInferred, keyof I]>
  ): Scenario<Prefix<I>, LetterOfOne<K, I, O>>;
  <In extends Named<K> | NotInferred, O extends Outputs<O, Item<K>> | OutputsCure<K>>(
    inputs: Generators<In>,
    subject: (inputs: NamedArgument<K, In>, context: Context) => Returned<O>,
    options?: ScenarioOptions,
    ...none: SkippedIf<NotInferred, In>
  ): Scenario<In, LetterOfNamed<K, In, O>>;
  // Inputs of the type `any` are taken for one stream.
  <Inputs extends fc.Arbitrary<Prefix<unknown>>, O extends Outputs<O, Item<K>>>(
    input: Inputs,
    subject: (input: Observable<Item<K>>, context: Context) => Returned<O>,
    options?: ScenarioOptions,
    ...none: SkippedIf<IsVague<Inputs>, false>
  ): Scenario<Prefix<unknown>, LetterOfOne<K, unknown, O>>;
  <Inputs, Result>(
    inputs: InputsOrCure<K, Inputs>,
    subject: Subject<ArgumentFor<K, MeantInputs<K, Inputs>>, OutputsOrCure<K, Result>>,
    options?: ScenarioOptions,
    ...none: SkippedIf<AreKnown<K, Inputs>, true>
  ): Scenario<
    MeantInputs<K, Inputs>,
    LetterFor<K, MeantInputs<K, Inputs>, unknown extends Result ? AnyOutputs<K> : Awaited<Result>>
  >;
}

/* eslint-disable @typescript-eslint/no-empty-object-type -- an alias would be spelt out in hovers and declarations */

/** The type of `explore` and `forAllObservable`. */
export interface ObservableTest extends Signatures<'plain'> {}

/** The type of `exploreDStream`. */
export interface ExploredDStreamTest extends Signatures<'explored batches'> {}

/** The type of `forAllDStream`. */
export interface DStreamTest extends Signatures<'bare batches'> {}
