import { rules } from 'rxjs-ltl';
import { openEditor } from '../support/editor';

const editor = openEditor();

const PRELUDE = `
import * as fc from 'fast-check';
import { debounceTime, delay, map, mergeMap, of, retry, switchMap, timer, timestamp } from 'rxjs';
import { always, explore, fakeClient, fakeConnection, fakeServer, fakeService, faultyClock } from 'rxjs-ltl';
import { forAllObservable, rules, streamGen, type LetterOf } from 'rxjs-ltl';
import * as ltl from 'rxjs-ltl';
const query = streamGen.events(fc.string());
const clicks = streamGen.events(fc.nat());
const api = fakeService((query: string) => ({ query, loading: false }));
const searching = explore({ query, api }, ({ query, api }) => query.pipe(switchMap(api)));
const scenario = explore(
  {
    query, jobs: clicks, pause: clicks, resume: clicks, mouseDown: clicks, mouseUp: clicks, destroy: clicks,
    api, db: fakeServer(() => 0, (n: number) => n), client: fakeClient(fc.nat()),
    socket: fakeConnection(fc.nat()), clock: faultyClock(),
  },
  ({ query, api }) => query.pipe(switchMap(api)),
);
const numbers = explore(clicks, input => input);
const twins = explore(clicks, input => ({ actual: input, expected: input }));
declare const l: LetterOf<typeof scenario>;
`;

const errorsIn = code =>
  editor.errorsIn(`${PRELUDE}export async function body() {\n${code}\n}`).map(({ message }) => message);

describe('hovers', () => {
  /** An example as statements: a rule is asserted of a scenario that it suits, and a selector is given a letter. */
  function inUse(example) {
    if (example.startsWith('l => ')) return `((select: (letter: typeof l) => unknown) => select)(${example});`;
    const scenario = /agree/.test(example) ? 'twins' : /l\.input(,|\.length)/.test(example) ? 'numbers' : 'scenario';
    return example.startsWith('rules.') ? `${scenario}.assert(${example});` : example;
  }

  /** Checks the hover at each `^`, and that its examples compile. */
  function expectToTeach(places, longestSignature) {
    const text = PRELUDE + places.join(';\n');
    const hovers = [...text.matchAll(/\^(?=\w)/g)].map(({ index }, before) => ({
      place: places[before],
      ...editor.hoverAt(text.replace(/\^(?=\w)/g, ''), index - before),
    }));
    expect(hovers).toHaveLength(places.length);
    expect(hovers.filter(({ sentence }) => !/^[A-Z][^]{20,400}\.$/.test(sentence))).toEqual([]);
    expect(hovers.filter(({ examples }) => examples.length === 0 || examples.join().length > 400)).toEqual([]);
    expect(hovers.filter(({ signature }) => signature.length > longestSignature)).toEqual([]);
    const examples = hovers.flatMap(({ examples }) => examples.map(example => `{\n${inUse(example)}\n}`));
    expect(errorsIn(examples.join('\n'))).toEqual([]);
    return hovers;
  }

  test.each(['explore', 'forAllObservable'])('%s has its own text, however it is called', name => {
    const hovers = expectToTeach(
      [
        `^${name}`,
        `^${name}(query, input => input)`,
        `^${name}({ query, api }, ({ query }) => query)`,
        `^${name}(fc.record({ query }), ({ query }) => query)`,
        `ltl.^${name}(query, input => input)`,
        `^${name}(fc.string(), input => input)`,
      ],
      550,
    );
    for (const { examples } of hovers) expect(examples[0]).toContain(`await ${name}(`);
    for (const { sentence } of hovers) expect(sentence.includes("quietTicks: 'forever'")).toBe(name === 'explore');
  });

  test('each rule shows an example of itself, called or not', () => {
    const names = Object.keys(rules);
    const places = names.flatMap(name => [`rules.^${name}`, `searching.assert(rules.^${name}(l => l.output))`]);
    for (const { place, examples } of expectToTeach(places, 750))
      expect(examples[0]).toContain(`rules.${/\^(\w+)/.exec(place)[1]}(`);
  });

  test('so do the fakes, in each overload', () => {
    const calls = [
      'fakeService((n: number) => n)',
      'fakeServer(() => 0, (n: number) => n)',
      'fakeClient(fc.nat())',
      'fakeConnection(fc.nat())',
      'fakeConnection(fc.nat(), { server: () => ({ push: n => [n] }) })',
      'faultyClock()',
    ];
    const places = calls.flatMap(call => [`^${call}`, `^${call.split('(')[0]}`]);
    for (const { place, examples } of expectToTeach(places, 400))
      expect(examples[0]).toContain(`${/\w+/.exec(place)[0]}(`);
  });

  test('rules, assert and match have one too', () => {
    expectToTeach(
      ['^rules', 'searching.^assert(() => true)', 'rules.inOrder(() => [1], () => [1], { ^match: () => true })'],
      550,
    );
  });

  test('each field of a letter shows a sentence and an example', () => {
    const fakes = ['api', 'db', 'client', 'socket', 'clock'].map(name => `l.services.${name}`);
    const places = ['l', 'l.ended', 'l.latest', ...fakes].flatMap(path =>
      editor.completionsAfter(`${PRELUDE}${path}.`).map(field => `${path}.^${field}`),
    );
    expect(places).toEqual(expect.arrayContaining(['l.^output', 'l.latest.^services', 'l.services.clock.^isHeld']));
    const long = expectToTeach(places, 700).filter(({ signature }) => signature.length > 400);
    expect(long.map(({ place }) => place)).toEqual(['l.^latest']);
  });
});

test('scenarios, runs and laws can be exported with their declarations', () => {
  const all =
    'searching, scenario, ltl.runObservable({ a: [[1]] }, ({ a }) => a), ltl.operatorLaws(fc.nat(), () => delay(1))';
  const declaration = editor.declarationOf(`${PRELUDE}export const all = [${all}] as const;`);
  expect(declaration).toContain('LetterWithFakes');
  // A name that the package does not export is imported from one of its files.
  expect(declaration.match(/import\("(?!rxjs"|rxjs-ltl")[^)]*\)/g)).toBeNull();
});

describe('a type error is short, stands alone and names its cure', () => {
  const mistakes = [
    [
      'explore({ query: fc.string(), api }, ({ query, api }) => query.pipe(debounceTime(300), switchMap(api)))' +
        '.assert(rules.inOrder(l => l.input.query, l => l.output))',
      'streamGen.events',
    ],
    ['explore(fc.string(), input => input.pipe(map(text => text.length)))', 'streamGen.events'],
    [
      'forAllObservable({ query: fc.string() }, ({ query }) => query.pipe(map(text => text.length)))',
      'streamGen.events',
    ],
    ['forAllObservable(fc.boolean(), input => input)', 'streamGen.events'],
    ['explore(fc.array(fc.nat()), input => input.pipe(map(list => list.length)))', 'streamGen.events'],
    ['explore(fc.record({ id: fc.nat() }), input => input.pipe(map(({ id }) => id)))', 'streamGen.events'],
    ["explore({ query: of('a') }, ({ query }) => query.pipe(map(text => text.length)))", 'streamGen.events'],
    ["explore(['a'], input => input.pipe(map(text => text.length)))", 'runObservable'],
    [
      'explore({ query, api: (text: string) => of(text) }, ({ query, api }) => query.pipe(switchMap(api)))',
      'fakeService',
    ],
    ['explore(api, () => of(1))', 'put a fake in an object'],
    ['explore(() => of(1), query)', 'before the subject'],
    ['explore({ query }, ({ query }) => { query.pipe(delay(1)); })', 'return the pipeline'],
    ['explore({ query }, ({ query }) => query.subscribe())', 'do not subscribe'],
    ['explore({ query }, ({ query }) => query, { numRuns: 5 })', '.assert(rule, { numRuns })'],
    ['explore(query, () => of(1), { seed: 5 })', '.assert(rule, { seed })'],
    ['explore({ query }, ({ query }) => query, { tickMS: 5 })', "'tickMs'"],
    ['ltl.forAllDStream(fc.nat(), input => input)', 'streamGen.events'],
    ['ltl.exploreDStream({ clicks: fc.nat() }, ({ clicks }) => clicks)', 'streamGen.events'],
    ['ltl.forAllDStream(clicks, input => input.pipe(map(batch => batch.length)))', 'emits arrays'],
    ['ltl.exploreDStream({ clicks }, ({ clicks }) => { clicks.pipe(delay(1)); })', 'return a pipeline'],
    ['ltl.forAllDStream({ clicks, api }, ({ clicks }) => clicks)', 'use exploreDStream'],
    ['ltl.forAllDStream(clicks, input => input, { numRuns: 5 })', '.assert(rule, { numRuns })'],
    ['searching.assert(rules.follows(l => l.input.query, l => l.output, { within: 500 }))', '{ ms: number; }'],
  ];

  // Each new text costs a new type checker, so one has all the mistakes, a line each.
  const text = PRELUDE + mistakes.map(([code], index) => `export function mistake${index}() { ${code} }\n`).join('');
  const firstLine = PRELUDE.split('\n').length - 1;

  test.each(mistakes.map((mistake, index) => [...mistake, index]))('%s', (_, cure, index) => {
    const errors = editor.errorsIn(text).flatMap(({ line, message }) => (line === firstLine + index ? [message] : []));
    expect(errors).toEqual([expect.stringContaining(cure)]);
    expect(errors[0].split('\n')[0]).toContain(cure);
    // For a wrong batch, the compiler goes on to say how a number differs from an array.
    expect(errors[0].length).toBeLessThan(cure === 'emits arrays' ? 600 : 500);
  });

  test('type arguments, generic helpers and derived types still compile on DStreams', () => {
    const code = `
      const { forAllDStream } = ltl;
      type Batches<T> = import('rxjs').Observable<ltl.Batch<T>>;
      forAllDStream<string, Batches<string>>(query, input => input);
      forAllDStream<{ a: ltl.Prefix<string> }, Batches<string>>({ a: query }, ({ a }) => a);
      const single = <T>(stream: fc.Arbitrary<ltl.Prefix<T>>) =>
        forAllDStream(stream, input => input).assert(rules.inOrder(l => l.input, l => l.output));
      const through = <T, R>(stream: ltl.StreamArbitrary<T>, program: (input: Batches<T>) => Batches<R>) =>
        forAllDStream(stream, program).assert(always((l: ltl.Letter<ltl.Batch<T>, ltl.Batch<R>>) => l.output.length < 2));
      const named = <T>(stream: fc.Arbitrary<ltl.Prefix<T>>) => forAllDStream({ stream }, () => of([1]));
      const bounded = <S extends ltl.StreamArbitrary<number>>(stream: S) => forAllDStream(stream, input => input.pipe(map(all => [all[0] + 1])));
      const anyNames = <In extends Record<string, ltl.Prefix<unknown>>>(all: fc.Arbitrary<In>) => forAllDStream(all, () => of([1]));
      forAllDStream(fc.record({ query, clicks }), ({ query, clicks }) => ({ query, clicks })).assert(l => l.output.clicks[0] > 0);
      forAllDStream({ untyped: query as any }, ({ untyped }) => of([untyped])).assert(l => l.output.length < 2);
      forAllDStream(query as any, input => input.pipe(delay(1)));
      forAllDStream(query, (input: any) => input.pipe(delay(1)));
      forAllDStream(query, async input => input).assert(l => l.output[0] === '');
      forAllDStream(fc.array(fc.array(fc.nat())), map(batch => [batch.length])).assert(l => l.output[0] > 0);
      forAllDStream(streamGen.events(fc.nat() as fc.Arbitrary<any>), input => input.pipe(map(all => [all[0].id])));
      forAllDStream(fc.constant([]), input => input.pipe(delay(1)));
      forAllDStream({}, () => of([1]));
      const passOn = (...all: Parameters<typeof forAllDStream>): ReturnType<typeof forAllDStream> => forAllDStream(...all);
      const wrapped: typeof forAllDStream = (inputs: any, subject: any, options?: any) => forAllDStream(inputs, subject, options) as any;
      const options: Parameters<typeof forAllDStream>[2] = {} as ltl.RunOptions;`;
    expect(errorsIn(code)).toEqual([]);
  });

  test('type arguments, generic helpers and derived types still compile', () => {
    const code = `
      explore<string, import('rxjs').Observable<string>>(query, input => input);
      const single = <T>(stream: fc.Arbitrary<ltl.Prefix<T>>) =>
        explore(stream, input => input).assert(rules.inOrder(l => l.input, l => l.output));
      const named = <T>(stream: fc.Arbitrary<ltl.Prefix<T>>) => explore({ stream }, () => of(1));
      explore(streamGen.events(fc.constant('a')), (input: import('rxjs').Observable<string>) => input)
        .assert(l => l.input.includes('b'));
      explore({ untyped: query as any }, ({ untyped }) => of(untyped)).assert(l => l.output.length < 2);
      const explicit = <T>(stream: ltl.StreamArbitrary<T>) => explore<T, import('rxjs').Observable<T>>(stream, input => input);
      const bounded = <S extends ltl.StreamArbitrary<number>>(stream: S) => explore(stream, input => input.pipe(map(n => n + 1)));
      const anyNames = <In extends Record<string, ltl.Prefix<unknown>>>(all: fc.Arbitrary<In>) => explore(all, () => of(1));
      explore(query as any, input => input.pipe(delay(1)));
      explore(streamGen.events(fc.nat() as fc.Arbitrary<any>), input => input.pipe(map(value => value.id)));
      explore(fc.constant([]), input => input.pipe(delay(1)));
      explore({}, () => of(1));
      for (const run of [explore, forAllObservable]) run(query, input => input.pipe(map(text => text.length)));
      const passOn = (...all: Parameters<typeof explore>): ReturnType<typeof explore> => explore(...all);
      const wrapped: typeof explore = (inputs: any, subject: any, options?: any) => explore(inputs, subject, options) as any;
      const options: Parameters<typeof explore>[2] = {} as ltl.RunOptions;
      const shared: ltl.Formula<LetterOf<typeof searching>> = always(l => l.services.api.open < 2);
      scenario.assert(shared);`;
    expect(errorsIn(code)).toEqual([]);
  });
});
