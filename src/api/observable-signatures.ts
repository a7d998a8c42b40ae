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

type MeantInputs<G> =
  Generators<NamedInputs> extends G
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

type InputsOrCure<G> =
  Generators<NamedInputs> extends G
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

/** The options after the subject. Those of `assert` have their cure as their type. */
interface ScenarioOptions extends RunOptions, OptionsOfAssert {}

type OptionsOfAssert = {
  [Name in 'numRuns' | 'seed' | 'path' | 'mustReach']?: `an option of assert: write .assert(rule, { ${Name} })`;
};

type OutputsCure = 'an observable, or an object of them: return the pipeline, and do not subscribe';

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
type AreKnown<G> = [IsVague<G>, G] extends [false, InputsOrCure<G>]
  ? [G] extends [fc.Arbitrary<Prefix<infer T>>]
    ? IsVague<T> extends true
      ? false
      : true
    : HasKnownNames<[G] extends [fc.Arbitrary<infer In>] ? In : G>
  : false;

/**
 * The signatures of `explore` and `forAllObservable`. Right inputs take the second or the third; wrong and vague ones a later one.
 * They have no doc comments, so that an editor shows that of the function.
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
  <I = NotInferred, O extends Outputs<O, unknown> | OutputsCure = Observable<unknown>>(
    input: fc.Arbitrary<Prefix<I>>,
    subject: (input: Observable<I>, context: Context) => Returned<O>,
    options?: ScenarioOptions,
    ...none: SkippedIf<[keyof I, keyof NotInferred], [keyof NotInferred, keyof I]>
  ): Scenario<Prefix<I>, ObservableLetter<Batch<I>, Emissions<O>>>;
  <In extends NamedInputs | NotInferred, O extends Outputs<O, unknown> | OutputsCure>(
    inputs: Generators<In>,
    subject: (inputs: ObservablesOf<In>, context: Context) => Returned<O>,
    options?: ScenarioOptions,
    ...none: SkippedIf<NotInferred, In>
  ): Scenario<In, NamedLetter<In, O>>;
  // Inputs of the type `any` are taken for one stream.
  <Inputs extends fc.Arbitrary<Prefix<unknown>>, O extends Outputs<O, unknown>>(
    input: Inputs,
    subject: (input: Observable<unknown>, context: Context) => Returned<O>,
    options?: ScenarioOptions,
    ...none: SkippedIf<IsVague<Inputs>, false>
  ): Scenario<Prefix<unknown>, ObservableLetter<Batch<unknown>, Emissions<O>>>;
  <Inputs, Result>(
    inputs: InputsOrCure<Inputs>,
    subject: Subject<ArgumentFor<MeantInputs<Inputs>>, OutputsOrCure<Result>>,
    options?: ScenarioOptions,
    ...none: SkippedIf<AreKnown<Inputs>, true>
  ): Scenario<
    MeantInputs<Inputs>,
    LetterFor<MeantInputs<Inputs>, unknown extends Result ? AnyOutputs : Awaited<Result>>
  >;
}
