import * as fc from 'fast-check';
import { Subject, map, of, scan, type Observable } from 'rxjs';
import { compare } from 'rxjs-ltl';
import { readHiddenState } from '../../../src/judge/compare/hidden-state';
import { PlainValues } from '../../../src/judge/compare/plain-values';
import { TreeCopier } from '../../../src/judge/compare/tree-copier';
import { print } from '../../../src/printing/print';
import { equal } from '../../../src/values/equality';
import { casesUpTo } from '../../support/long-run';

/** Each call makes the classes anew, as two versions of a module do. */
function version() {
  class Total {
    constructor(public sum) {}
  }
  class Sum extends Total {}
  class Money {
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    get cents() {
      return this.#cents;
    }
    get negated() {
      return new Money(-this.#cents);
    }
  }
  class Id {
    #id;
    constructor(id) {
      this.#id = id;
    }
    toString() {
      return `${this.#id}`;
    }
  }
  class Secret {
    #text;
    constructor(text) {
      this.#text = text;
    }
    is(text) {
      return this.#text === text;
    }
  }
  class Refresh {}
  class Logout {}
  class NotFound extends Error {}
  class Forbidden extends Error {}
  class Page extends Array {
    total = 0;
  }
  const cycle = name => {
    const node: Record<string, unknown> = { name };
    return Object.assign(node, { self: node });
  };
  return { Total, Sum, Money, Id, Secret, Refresh, Logout, NotFound, Forbidden, Page, cycle, done: Symbol('done') };
}

type Make = (classes: ReturnType<typeof version>) => unknown;

const emitting = (make: Make) => () => of(make(version()));
const check = (ours: Make, theirs: Make) => compare([], emitting(ours), emitting(theirs)).check();

const pairs: Record<string, [Make, Make]> = {
  'fields of instances': [v => new v.Total(1), v => new v.Total(2)],
  'class names': [v => new v.Total(1), v => new v.Sum(1)],
  'an instance and a plain object': [v => new v.Total(1), () => ({ sum: 1 })],
  'instances without fields': [v => new v.Refresh(), v => new v.Logout()],
  'instances in a map and a set': [
    v => new Map([[new v.Total(1), new Set([new v.Total(1)])]]),
    v => new Map([[new v.Total(1), new Set([new v.Total(2)])]]),
  ],
  'sets of instances without fields': [
    v => new Set([new v.Refresh()]),
    v => new Set([new v.Refresh(), new v.Refresh()]),
  ],
  'private state behind a getter': [v => new v.Money(1), v => new v.Money(2)],
  'private state behind toString': [v => new v.Id(1), v => new v.Id(2)],
  'classes of errors': [v => new v.NotFound('no'), v => new v.Forbidden('no')],
  'causes of errors': [
    v => new Error('no', { cause: new v.Total(1) }),
    v => new Error('no', { cause: new v.Total(2) }),
  ],
  'fields of a subclass of Array': [v => new v.Page(), v => Object.assign(new v.Page(), { total: 1 })],
  'elements of a subclass of Array': [v => v.Page.of(1), v => v.Page.of(2)],
  cycles: [v => v.cycle('a'), v => v.cycle('b')],
  symbols: [v => ({ [v.done]: v.done }), v => ({ [v.done]: Symbol('failed') })],
  callbacks: [() => ({ retry: () => 1 }), () => ({ retry: undefined })],
  'classes as values': [v => v.Refresh, v => v.Logout],
  headers: [() => new Headers({ a: '1' }), () => new Headers({ a: '2' })],
  signals: [() => new AbortController().signal, () => AbortSignal.abort()],
  dates: [() => new Date(1), () => new Date(2)],
  bytes: [() => Uint8Array.of(1), () => Uint8Array.of(2)],
  'the end of a long text': [() => `${'x'.repeat(5000)}a`, () => `${'x'.repeat(5000)}b`],
  'undefined and null': [() => undefined, () => null],
};

test.each(Object.entries(pairs))('%s: equal ones pass, and others fail', async (_name, [ours, theirs]) => {
  const same = await check(ours, ours);
  expect([same.passed, same.warnings]).toEqual([true, []]);
  expect((await check(ours, theirs)).report).toContain('the subjects differ');
});

test.each<[string, Make]>([
  ['Secret', v => new v.Secret('a')],
  ['Secret', v => Object.assign(new v.Secret('a'), { visible: true })],
  ['Blob', () => new Blob(['a'])],
  ['Subject', () => ({ items: new Subject() })],
  ['Promise', () => Promise.resolve(1)],
  ['function', () => () => 1],
])('warns that it cannot look inside a %s', async (name, make) => {
  const { passed, warnings } = await check(make, make);
  expect(passed).toBe(true);
  expect(warnings).toEqual([{ code: 'unseen-value', message: expect.stringContaining(name) }]);
});

test('tells apart the nameless things that the input has', async () => {
  const input = [[[() => 1, () => 2]]];
  const picking = index => (pairs: Observable<unknown[]>) => pairs.pipe(map(pair => pair[index]));
  expect(await compare(input, picking(0), picking(0)).check()).toMatchObject({ passed: true, warnings: [] });
  expect((await compare(input, picking(0), picking(1)).check()).passed).toBe(false);
});

test('sees a change in place to a part that was emitted before', async () => {
  const counting = step => (input: Observable<number>) => {
    const counter = { count: 0 };
    return input.pipe(map(() => ((counter.count += counter.count > 0 ? step : 1), [counter])));
  };
  expect((await compare([[1], [1]], counting(1), counting(2)).check()).report).toContain('at [0].count: 2 and 3');
});

test('takes a value as it was when it was emitted', async () => {
  const inPlace = (input: Observable<number>) => input.pipe(scan((all, n) => (all.push(n), all), [] as number[]));
  const copying = (input: Observable<number>) => input.pipe(scan((all, n) => [...all, n], [] as number[]));
  await compare([[1, 2], [3]], inPlace, copying).assert();
  const always = (input: Observable<number>) => input.pipe(map(() => [1, 2]));
  expect((await compare([[1, 2]], inPlace, always).check()).passed).toBe(false);
});

test('copies of data are equal exactly when the data is', () => {
  const anything = fc.anything({
    maxDepth: 2,
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  const values = new PlainValues([]);
  fc.assert(
    fc.property(
      anything,
      anything,
      (a, b) => equal(values.of(a, values.of(b)), a) && equal(values.of(a), values.of(b)) === equal(a, b),
    ),
    { numRuns: casesUpTo(5000, 100) },
  );
});

test('a copy that shares parts with an earlier one is still that of its own value', () => {
  const { Total, Sum } = version();
  const { tree } = fc.letrec(tie => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, undefined),
      fc.array(tie('tree'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('sum', 'length', '0', '__proto__'), tie('tree'), { maxKeys: 2 }),
      fc.array(tie('tree'), { maxLength: 2 }).map(members => new Set(members)),
      fc.array(fc.tuple(tie('tree'), tie('tree')), { maxLength: 2 }).map(entries => new Map(entries)),
      fc.tuple(fc.constantFrom(Total, Sum), tie('tree')).map(([Class, sum]) => new Class(sum)),
    ),
  }));
  const values = new PlainValues([]);
  // A value inside an error is copied in the general way.
  const slowCopy = value => (values.of(new Error('', { cause: value })) as Error).cause;
  fc.assert(
    fc.property(tree, tree, (a, b) => equal(values.of(a, values.of(b)), slowCopy(a))),
    { numRuns: casesUpTo(50_000, 500) },
  );
});

test('a value that shares its parts many times over is copied in linear time', () => {
  let value: unknown = 0;
  for (let level = 0; level < 28; level++) value = [value, value];
  const values = new PlainValues([]);
  expect(equal(values.of(value), value)).toBe(true);
  expect(values.parts).toBeLessThan(1_000_000);
});

describe('plain copies', () => {
  const named = name => Object.defineProperty(() => 1, 'name', { value: name });
  /** Something of the platform, with some fields. */
  const hosted = fields => Object.assign(Object.create({ [Symbol.toStringTag]: 'Hosted' }), fields);
  const secret = () =>
    new (class Secret {
      #text = 'hidden';
      has(text) {
        return this.#text === text;
      }
    })();

  const KINDS = {
    function: named('load'),
    'other function': named('unbound load'),
    'function whose name lacks the word': named('unload'),
    'object with its name': { name: 'load' },
    symbol: Symbol('load'),
    'other symbol': Symbol('save'),
    list: [1],
    'longer list': [1, 2],
    'list with a hole': Object.assign([], { 1: 1 }),
    'list of the parts of that': ['length', 2, '1', 1],
    set: new Set([1]),
    error: new Error('lost'),
    'other error': new Error('late'),
    hosted: hosted({ size: 1 }),
    'literal with a tag': { [Symbol.toStringTag]: 'Tagged', size: 3 },
    'date without its prototype': Object.setPrototypeOf(new Date(1), Object.prototype),
    'other hosted': hosted({ size: 2 }),
  };

  test('values of different kinds have different copies, and the same ones inside a cycle', () => {
    const copiesOf = wrap => Object.values(KINDS).map(value => wrap(new PlainValues([]), value));
    const plain = copiesOf((values, value) => values.of(value));
    const inCycle = copiesOf((values, value) => {
      const cycle = { value };
      return values.of(Object.assign(cycle, { cycle })).value;
    });
    for (const [index, copy] of plain.entries())
      expect(Object.keys(KINDS).filter((_, other) => equal(copy, inCycle[other]))).toEqual([Object.keys(KINDS)[index]]);
  });

  test.each([
    ['a function and one that is bound twice', named('load'), named('load').bind(0).bind(0)],
    ['symbols of one description', Symbol('a'), Symbol('a')],
    [
      'an error, and one of another class that is named alike',
      new TypeError('a'),
      new (class TypeError extends globalThis.TypeError {})('a'),
    ],
    ['the machinery of promises', hosted({ then: Object, state: 1 }), hosted({ then: Object, state: 2 })],
    ['the fields of elements', hosted({ outerHTML: '<p>', top: 1 }), hosted({ outerHTML: '<p>', top: 2 })],
  ])('%s have equal copies', (_, one, other) =>
    expect(equal(new PlainValues([]).of(one), new PlainValues([]).of(other))).toBe(true),
  );

  test.each([
    ['symbols', () => Symbol(), 1],
    ['functions', () => named(undefined), 1],
    ['secrets', secret, 1],
    ['instances', () => new (class Token {})(), 0],
  ])('blank %s are told apart if the input has them, and else may be noted as unseen', (_, make, unseen) => {
    const [one, other] = [make(), make()];
    const [given, foreign] = [new PlainValues([one, other]), new PlainValues([])];
    expect([equal(given.of(one), given.of(one)), equal(given.of(one), given.of(other)), given.unseen.size]).toEqual([
      true,
      false,
      0,
    ]);
    expect([equal(foreign.of(one), foreign.of(other)), foreign.unseen.size]).toEqual([true, unseen]);
  });

  class Box {
    size = 1;
  }

  test.each([
    ['an instance', () => new Box()],
    ['one with a hidden field', () => Object.defineProperty(new Box(), 'owner', { value: 1 })],
  ])('%s of the input that has fields equals one with the same fields', (_, make) => {
    const [one, other] = [make(), make()];
    const values = new PlainValues([one]);
    expect([equal(values.of(one), values.of(other)), values.unseen.size]).toEqual([true, 0]);
  });

  test('a function of the input keeps its copy when the subject changes the input', () => {
    const handlers = [() => 1, () => 2];
    const [first] = handlers;
    const values = new PlainValues(handlers);
    const copy = values.of(first);
    handlers.reverse();
    expect(handlers.map(handler => equal(values.of(handler), copy))).toEqual([false, true]);
  });

  test('a copy reads in a report as what it stands for', () => {
    class Lost extends Error {}
    const given = [5, Symbol('id'), () => 1];
    const others = [named('load'), Symbol('save'), Symbol(), new Error('no'), new Lost('no'), new (class Token {})()];
    const values = new PlainValues(given);
    expect([...given, ...others].map(value => print(values.of(value)))).toEqual([
      '5',
      'Symbol(id fromInput 0)',
      'Function { fromInput: 1 }',
      'Function { name: "load" }',
      'Symbol(save)',
      'Symbol()',
      'Error("no")',
      'Error("no") { class: "Lost" }',
      'Token { class: "Token" }',
    ]);
    expect([...values.unseen]).toEqual(['Symbol()']);
  });

  test('what is no tree is copied anew each time, shares an equal copy, and counts as work', () => {
    const values = new PlainValues([]);
    const cycle = { count: 1 };
    const first = values.of(Object.assign(cycle, { cycle }));
    const { parts } = values;
    expect(values.of(cycle, first)).toBe(first);
    expect(values.parts).toBeGreaterThan(parts + 2);
    cycle.count = 2;
    expect([first.count, values.of(cycle, first).count]).toEqual([1, 2]);
  });
});

describe('the parts of copying', () => {
  const copier = () => new TreeCopier(() => 'other');

  const { tree } = fc.letrec(tie => {
    const list = fc.array(tie('tree'), { maxLength: 2 });
    const entries = fc.array(fc.tuple(fc.constantFrom('a', 'b'), tie('tree')), { maxLength: 2 });
    const collections = [
      list,
      entries.map(Object.fromEntries),
      entries.map(each => new Map(each)),
      list.map(each => new Set(each)),
    ];
    return { tree: fc.oneof({ maxDepth: 2 }, fc.constantFrom(0, undefined), ...collections) };
  });

  test('a copy equals its value, whatever it was said to be like, and shares a copy that is equal', () => {
    const property = fc.property(tree, tree, (value, other) => {
      const copy = copier().copy(value, copier().copy(other, undefined));
      expect(copy).toStrictEqual(value);
      expect(copier().copy(value, copy)).toBe(copy);
    });
    fc.assert(property, { numRuns: casesUpTo(2000, 200) });
  });

  test.each([
    ['changed', part => (part.b = 3)],
    ['added', part => (part.c = 3)],
    ['removed', part => delete part.b],
    ['renamed', part => delete Object.assign(part, { c: part.b }).b],
  ])('a field that is %s in place is in the next copy, and not in the last', (_, change) => {
    const [trees, part] = [copier(), { a: 1, b: 2 }];
    const [last] = trees.copy([part], undefined);
    expect(trees.copy([0, part], undefined)[1]).toBe(last);
    change(part);
    expect([last, trees.copy([part], undefined)[0]]).toStrictEqual([{ a: 1, b: 2 }, part]);
  });

  test('what is more than its fields or elements is left to the general way', () => {
    const values = [
      new Date(0),
      Object,
      Symbol(),
      { [Symbol()]: 1 },
      ...[Array, Map, Set].map(Base => new (class Own extends Base {})()),
    ];
    expect(copier().copy(values, undefined)).toEqual(values.map(() => 'other'));
  });

  test('a cycle is given up on', () => {
    const cycle = { list: [] };
    cycle.list.push(cycle, cycle);
    expect(copier().copy(cycle, undefined)).toBeUndefined();
  });

  test('hidden state is read through getters, an iterator and toString, without using anything up', () => {
    class Base {
      get size() {
        return 1;
      }
      toString() {
        return 'base';
      }
    }
    class Bag extends Base {
      get timeStamp() {
        return Date.now();
      }
      get broken() {
        throw new Error('not now');
      }
      *[Symbol.iterator]() {
        yield 'item';
      }
      toString() {
        return 'bag';
      }
    }
    const valuesOf = fields => readHiddenState(Object.assign(new Bag(), fields)).filter((_, index) => index % 2 === 1);
    const extras = [
      {},
      { next: Object },
      { toJSON: () => 'json' },
      { outerHTML: '<p>' },
      { subscribe: Object },
      { then: Object },
    ];
    expect(extras.map(valuesOf)).toEqual([[1, ['item'], 'bag'], [1, 'bag'], ['json'], ['<p>'], [], []]);
    expect(readHiddenState(Object.create(null))).toEqual([]);
  });
});
