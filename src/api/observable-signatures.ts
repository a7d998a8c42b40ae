import type * as fc from 'fast-check';
import type { Observable } from 'rxjs';
import type { AnyScript } from '../fakes/fake-kinds.js';
import type { ServiceScript } from '../fakes/service/script.js';
import type { Batch, Prefix } from '../prefix/prefix.js';
import type { RunOptions } from '../run/options.js';
import type {
  Context,
  Emissions,
  NamedInputs,
  NamedLetter,
  ObservableLetter,
  ObservablesOf,
  Outputs,
  Returned,
} from '../run/types.js';
import type { Generators, Scenario } from './scenario-types.js';

type AnyFunction = (...parameters: never[]) => unknown;
type NotNamed = AnyFunction | Observable<unknown> | readonly unknown[];
type AnyOutputs = Outputs<unknown, unknown>;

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

type MeantInputs<G> = unknown extends G
  ? NamedInputs
  : [G] extends [fc.Arbitrary<infer In extends NamedInputs>]
    ? In
    : [G] extends [fc.Arbitrary<unknown> | NotNamed]
      ? Meant<G>
      : { [Name in keyof G]: Meant<G[Name]> };

type ArgumentFor<In> = [In] extends [Prefix<infer T>] ? Observable<T> : ObservablesOf<In>;
type LetterFor<In, O> = [In] extends [Prefix<infer T>] ? ObservableLetter<Batch<T>, Emissions<O>> : NamedLetter<In, O>;

/** An input if it is right, and else its cure, as a type that the compiler's error will quote. */
type InputOrCure<G> = [G] extends [fc.Arbitrary<Prefix<unknown> | AnyScript>]
  ? G
  : G extends fc.Arbitrary<unknown>
    ? 'a stream: wrap this generator of values in streamGen.events(...)'
    : G extends AnyFunction
      ? 'a generator, such as streamGen.events(fc.string()) or fakeService(request => response)'
      : 'a generator, such as streamGen.events(fc.constantFrom(1, 2)); for a fixed input, use runObservable';

type InputsOrCure<G> = unknown extends G
  ? Generators<NamedInputs>
  : [G] extends [fc.Arbitrary<NamedInputs>]
    ? G
    : [G] extends [fc.Arbitrary<AnyScript>]
      ? 'named inputs: put a fake in an object, as in { query, search }'
      : [G] extends [AnyFunction]
        ? 'the inputs, which come before the subject'
        : [G] extends [fc.Arbitrary<unknown> | NotNamed]
          ? InputOrCure<G>
          : { [Name in keyof G]: InputOrCure<G[Name]> };

type OutputsOrCure<R> = unknown extends R
  ? Returned<AnyOutputs>
  : [R] extends [AnyFunction]
    ? 'an observable: return input.pipe(operator), or watch(read) for a signal'
    : [Awaited<R>] extends [Outputs<Awaited<R>, unknown>]
      ? R
      : 'an observable, or an object of them: return the pipeline, and do not subscribe';

interface Subject<Argument, Result> {
  (inputs: Argument, context: Context): Result;
  /** Never set. It keeps the last signature out of TypeScript's first, stricter round, where it would take calls with an `any`. */
  readonly _last?: never;
}

type OptionsOfAssert = {
  [Name in 'numRuns' | 'seed' | 'path']?: `an option of assert: write .assert(rule, { ${Name} })`;
};

/**
 * The signatures of `explore` and `forAllObservable`. A right call takes the second or the third; the rest make the
 * error for a wrong one short. They have no doc comments, so that an editor shows that of the function.
 */
export interface ObservableTest {
  // When no signature matches, the first types the subject, so this one guesses what was meant. Its extra parameter
  // keeps it from being tried, which would change what the next ones infer.
  <Inputs, O extends Outputs<O, unknown> = Observable<unknown>>(
    inputs: Inputs,
    subject: (inputs: ArgumentFor<MeantInputs<Inputs>>, context: Context) => Returned<O>,
    options: RunOptions,
    leaveThisOut: never,
  ): Scenario<MeantInputs<Inputs>, LetterFor<MeantInputs<Inputs>, O>>;
  <I, O extends Outputs<O, unknown>>(
    input: fc.Arbitrary<Prefix<I>>,
    subject: (input: Observable<I>, context: Context) => Returned<O>,
    options?: RunOptions,
  ): Scenario<Prefix<I>, ObservableLetter<Batch<I>, Emissions<O>>>;
  <In extends NamedInputs, O extends Outputs<O, unknown>>(
    inputs: Generators<In>,
    subject: (inputs: ObservablesOf<In>, context: Context) => Returned<O>,
    options?: RunOptions,
  ): Scenario<In, NamedLetter<In, O>>;
  // Of up to three signatures that fail, TypeScript quotes each; of four, only the last. So this one always fails.
  (this: never, inputs: unknown, subject: unknown, options?: RunOptions): unknown;
  <Inputs, Result>(
    inputs: InputsOrCure<Inputs>,
    subject: Subject<ArgumentFor<MeantInputs<Inputs>>, OutputsOrCure<Result>>,
    options?: RunOptions & OptionsOfAssert,
  ): Scenario<
    MeantInputs<Inputs>,
    LetterFor<MeantInputs<Inputs>, unknown extends Result ? AnyOutputs : Awaited<Result>>
  >;
}
