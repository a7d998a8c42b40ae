import * as fc from 'fast-check';
import * as rx from 'rxjs';
import * as ds from 'rxjs-ltl/dstream';
import { add, subtract } from '../support/batches';
import { isLongRun } from '../support/long-run';

// The model of a stream is { batches, closing, end }: `closing` has a flag for each batch, and `end` is 'C' or undefined.
// Every step takes and gives batches of numbers, so that any may follow any other.

const sum = numbers => numbers.reduce(add, 0);
const keyed = n => [n % 3, n];
const digest = value => fc.hash(JSON.stringify(value)) % 20;
const groups = records => [...new Set(records.map(n => n % 3))].map(key => [key, records.filter(n => n % 3 === key)]);
const each = step => stream => ({ ...stream, batches: stream.batches.map(step) });
const upTo = (stream, count, end) => ({
  batches: stream.batches.slice(0, count),
  closing: stream.closing.slice(0, count),
  end,
});

function windowed({ length, slide }, summarise) {
  return ({ batches, closing, end }) => {
    const moves = [...batches.keys()].filter(index => (index + 1) % slide === 0);
    const seen = index =>
      batches
        .slice(0, index + 1)
        .filter((_, at) => slide - 1 - (at % slide) < length)
        .flat();
    return {
      batches: moves.map(index =>
        summarise(batches.slice(Math.max(0, index + 1 - length), index + 1).flat(), seen(index)),
      ),
      closing: moves.map(index => closing[index]),
      end,
    };
  };
}

/** `place` gives the open windows with a record in them. */
function byEventTime(delay, place) {
  return ({ batches, closing, end }) => {
    let open = [];
    let watermark = -Infinity;
    const close = () => {
      const closed = open.filter(window => window.end <= watermark).sort((a, b) => a.start - b.start);
      open = open.filter(window => window.end > watermark);
      return closed.map(({ start, total }) => digest([start, total]));
    };
    const emitted = batches.map(batch => {
      for (const time of batch) open = place(open, time, watermark);
      watermark = Math.max(watermark, ...batch.map(time => time - delay));
      return close();
    });
    watermark = Infinity;
    return end && open.length > 0
      ? { batches: [...emitted, close()], closing: [...closing, true], end }
      : { batches: emitted, closing, end };
  };
}

function merged(open, own, parts, watermark) {
  const all = [own, ...parts];
  const window = {
    start: Math.min(...all.map(({ start }) => start)),
    end: Math.max(...all.map(({ end }) => end)),
    total: sum(all.map(({ total }) => total)),
  };
  return window.end > watermark ? [...open.filter(other => !parts.includes(other)), window] : open;
}

function timingOut(timeout) {
  return stream => {
    let live = [];
    return each((batch, index) => {
      const totals = batch.map(n => {
        const total = n + (live.find(({ key }) => key === n % 3)?.total ?? 0);
        live = [...live.filter(({ key }) => key !== n % 3), ...(n % 5 === 0 ? [] : [{ key: n % 3, total, index }])];
        return total;
      });
      const expired = live.filter(state => index - state.index > timeout);
      live = live.filter(state => !expired.includes(state));
      return [...totals, ...expired.map(({ key, total }) => digest([key, total]))];
    })(stream);
  };
}

const onPairs = operator => rx.pipe(ds.mapToPair(keyed), operator, ds.map(digest));
const totals = records => groups(records).map(([key, values]) => digest([key, sum(values)]));
const ofWindows = ds.map(({ start, records }) => digest([start, sum(records)]));

/** Each takes two small numbers from 1, and gives the operator and its model. */
const ON_ONE = {
  map: a => [ds.map(n => n + a), each(batch => batch.map(n => n + a))],
  filter: a => [ds.filter(n => n % 4 !== a), each(batch => batch.filter(n => n % 4 !== a))],
  count: () => [ds.count(), each(batch => [batch.length])],
  reduceByKey: () => [onPairs(ds.reduceByKey(add)), each(totals)],
  rxMap: () => [rx.map(batch => [...batch].reverse()), each(batch => [...batch].reverse())],
  share: () => [rx.share(), stream => stream],
  startWith: a => [
    rx.startWith([a]),
    ({ batches, closing, end }) => ({ batches: [[a], ...batches], closing: [false, ...closing], end }),
  ],
  window: (length, slide) => [ds.window({ length, slide }), windowed({ length, slide }, records => records)],
  groupByKeyAndWindow: (length, slide) => [
    onPairs(ds.groupByKeyAndWindow({ length, slide })),
    windowed({ length, slide }, records => groups(records).map(digest)),
  ],
  inverseWindow: (length, slide) => [
    ds.reduceByWindow(add, { length, slide, inverse: subtract }),
    windowed({ length, slide }, (records, seen) => (seen.length > 0 ? [sum(records)] : [])),
  ],
  updateStateByKey: () => [
    onPairs(ds.updateStateByKey((values, total = 0) => total + sum(values))),
    stream => each((_, index) => totals(stream.batches.slice(0, index + 1).flat()))(stream),
  ],
  mapWithState: timeout => [
    rx.pipe(
      ds.mapToPair(keyed),
      ds.mapWithState(
        (_, n, state) => {
          const total = n + (state.value ?? 0);
          if (n % 5 === 0) state.remove();
          else state.update(total);
          return total;
        },
        { timeout, onTimeout: (key, total) => digest([key, total]) },
      ),
    ),
    timingOut(timeout),
  ],
  eventWindow: (length, delay) => [
    rx.pipe(
      ds.eventWindow(n => n, { length, delay }),
      ofWindows,
    ),
    byEventTime(delay, (open, time, watermark) => {
      const start = time - (time % length);
      return merged(
        open,
        { start, end: start + length, total: time },
        open.filter(other => other.start === start),
        watermark,
      );
    }),
  ],
  sessionWindow: (gap, delay) => [
    rx.pipe(
      ds.sessionWindow(n => n, { gap, delay }),
      ofWindows,
    ),
    byEventTime(delay, (open, time, watermark) => {
      const touched = open.filter(({ start, end }) => start <= time + gap && time <= end);
      return merged(open, { start: time, end: time + gap, total: time }, touched, watermark);
    }),
  ],
};

const cogrouped = (left, right) =>
  groups([...left, ...right]).map(([key]) => [key, [left, right].map(side => side.filter(n => n % 3 === key))]);
const joining = (name, noLeft, noRight) => [
  other => onPairs(ds[name](other.pipe(ds.mapToPair(keyed)))),
  (left, right) =>
    cogrouped(left, right).flatMap(([key, [as, bs]]) =>
      (as.length > 0 ? as : noLeft).flatMap(a => (bs.length > 0 ? bs : noRight).map(b => digest([key, [a, b]]))),
    ),
];
const ON_SEVERAL = {
  union: [ds.union, (...batches) => batches.flat()],
  transformWith: [other => ds.transformWith(other, (a, b) => [digest([a, b])]), (a, b) => [digest([a, b])]],
  cogroup: [other => onPairs(ds.cogroup(other.pipe(ds.mapToPair(keyed)))), (a, b) => cogrouped(a, b).map(digest)],
  join: joining('join', [], []),
  leftOuterJoin: joining('leftOuterJoin', [], [undefined]),
  rightOuterJoin: joining('rightOuterJoin', [undefined], []),
  fullOuterJoin: joining('fullOuterJoin', [undefined], [undefined]),
};

function paired(sides, combine) {
  const result = { batches: [], closing: [], end: undefined };
  for (let n = 0; ; n++) {
    const lacking = sides.filter(side => n >= side.batches.length);
    const isClosing = sides.some(side => side.closing[n]);
    if (lacking.some(side => !side.end)) return result;
    if (lacking.length > 0 && !isClosing) return { ...result, end: 'C' };
    result.batches.push(combine(...sides.map(side => side.batches[n] ?? [])));
    result.closing.push(isClosing);
  }
}

function model(program, inputs) {
  if ('input' in program) return inputs[program.input];
  const sides = program.sides.map(side => model(side, inputs));
  return program.name in ON_ONE
    ? ON_ONE[program.name](...program.sizes)[1](sides[0])
    : paired(sides, ON_SEVERAL[program.name][1]);
}

function build(program, inputs) {
  if ('input' in program) return inputs[program.input];
  const [source, ...others] = program.sides.map(side => build(side, inputs));
  return source.pipe(
    program.name in ON_ONE ? ON_ONE[program.name](...program.sizes)[0] : ON_SEVERAL[program.name][0](...others),
  );
}

const size = fc.integer({ min: 1, max: 3 });
const programsOf = depth => {
  const input = fc.record({ input: fc.nat(1) });
  if (depth === 0) return input;
  const side = programsOf(depth - 1);
  const step = (names, count) =>
    fc.record({
      name: fc.constantFrom(...names),
      sizes: fc.tuple(size, size),
      sides: fc.tuple(...Array(count).fill(side)),
    });
  const choices = [
    step(Object.keys(ON_ONE), 1),
    step(['eventWindow', 'sessionWindow'], 1),
    step(Object.keys(ON_SEVERAL), 2),
  ];
  return fc.oneof(input, ...choices, ...choices, step(['union'], 3));
};
const programs = programsOf(3);
const batch = fc.array(fc.nat(19), { maxLength: 2 });
/** Mostly of equal length, since only then does a closing batch meet the end of the other side. */
const inputPairs = fc
  .tuple(fc.array(fc.tuple(batch, batch), { maxLength: 6 }), fc.constantFrom([], [], [], [[7]]))
  .map(([rows, more]) => [rows.map(row => row[0]), [...rows.map(row => row[1]), ...more]]);
const whole = batches => ({ batches, closing: batches.map(() => false), end: 'C' });
const RUNS = { numRuns: isLongRun ? 10_000 : 500 };

function listen(stream) {
  const heard = { batches: [], end: undefined };
  const subscription = stream.subscribe({
    next: batch => heard.batches.push(batch),
    complete: () => (heard.end = 'C'),
    error: error => (heard.end = error),
  });
  return { heard, subscription };
}

test('a chain on cold inputs gives what its model does, to each subscriber', () =>
  fc.assert(
    fc.property(programs, inputPairs, (program, inputs) => {
      const stream = build(
        program,
        inputs.map(batches => rx.from(batches.map(Object.freeze))),
      );
      const { batches } = model(program, inputs.map(whole));
      expect([listen(stream).heard, listen(stream).heard]).toEqual(Array(2).fill({ batches, end: 'C' }));
    }),
    RUNS,
  ));

test('on hot inputs in any order, it is never behind its model, and lets go at any end', () => {
  const interruptions = fc.option(fc.record({ at: fc.nat(12), by: fc.constantFrom('error', 'unsubscribe') }), {
    freq: 2,
  });
  const orders = fc.array(fc.nat(1), { minLength: 16, maxLength: 16 });
  fc.assert(
    fc.property(programs, inputPairs, orders, interruptions, (program, inputs, order, interruption) => {
      const subjects = inputs.map(() => new rx.Subject());
      const { heard, subscription } = listen(build(program, subjects));
      const final = model(program, inputs.map(whole)).batches;
      const sent = inputs.map(batches => upTo(whole(batches), 0, undefined));
      for (const [step, wanted] of order.entries()) {
        const which = sent[wanted].end ? 1 - wanted : wanted;
        if (sent[which].end) break;
        const before = { batches: [...heard.batches], end: heard.end };
        if (step === interruption?.at) {
          const fails = interruption.by === 'error' && subjects[which].observed;
          if (fails) subjects[which].error('broken');
          else subscription.unsubscribe();
          expect(heard).toEqual(fails ? { ...before, end: 'broken' } : before);
          return void expect(subjects.some(subject => subject.observed)).toBe(false);
        }
        const count = sent[which].batches.length;
        if (count < inputs[which].length) subjects[which].next(inputs[which][count]);
        else subjects[which].complete();
        sent[which] = upTo(whole(inputs[which]), count + 1, count < inputs[which].length ? undefined : 'C');
        // It may be ahead: the model waits for a closing batch even from a side that can have none.
        const due = model(program, sent);
        const length = heard.end || due.end ? final.length : Math.max(due.batches.length, heard.batches.length);
        expect(heard).toEqual({ batches: final.slice(0, length), end: due.end ?? (heard.end && 'C') });
        if (heard.end) expect(subjects.some(subject => subject.observed)).toBe(false);
      }
      expect(heard).toEqual({ batches: final, end: 'C' });
    }),
    RUNS,
  );
});
