const fc = require('fast-check');
const { EMPTY, catchError, debounceTime, interval, scan, switchMap } = require('rxjs');
const { fromFetch } = require('rxjs/fetch');
const { explore, fakeHttp, fakeStreamingService, rules, streamGen } = require('rxjs-ltl');
const { figure, row, sideBySide, table } = require('./measure.cjs');

const MOST_MS = 1000;
const texts = streamGen.events(fc.constantFrom('a', 'ab', 'abc', 'b'));
const orNothing = catchError(() => EMPTY);
const selector = response => (response.ok ? response.json() : Promise.reject(new Error(response.statusText)));

const SCENARIOS = {
  'a typeahead on `fakeHttp`': explore({ texts, http: fakeHttp(({ query }) => query.q) }, ({ texts }) =>
    texts.pipe(
      debounceTime(300),
      switchMap(text => fromFetch(`/search?q=${text}`, { selector }).pipe(orNothing)),
    ),
  ),
  'the same on `fakeStreamingService`, with `split`': explore(
    { texts, stream: fakeStreamingService(text => [...text], { split: true, errors: fc.constant('reset') }) },
    ({ texts, stream }) =>
      texts.pipe(
        debounceTime(300),
        switchMap(text =>
          stream(text).pipe(
            scan((sofar, chunk) => sofar + chunk),
            orNothing,
          ),
        ),
      ),
  ),
};

const poller = explore({ http: fakeHttp(() => 'a') }, () =>
  interval(5000).pipe(switchMap(() => fromFetch('/status', { selector }).pipe(orNothing))),
);

const answersWhatWasAsked = rules.never(l => l.output.some(text => !'abc'.startsWith(text) && text !== 'b'));

async function timeOf(scenario) {
  let seed = 0;
  const run = async () => (await scenario.check(answersWhatWasAsked, { seed: ++seed })).counts.true;
  return (await sideBySide([{ run, expected: 100 }], 5, 1))[0];
}

module.exports = async function http(where) {
  table('Measure', where, 'At most');
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    const ms = await timeOf(scenario);
    row(`100 cases of ${name}`, `${figure(ms)} ms`, `${figure(MOST_MS)} ms${ms > MOST_MS ? ', missed' : ''}`);
  }
  row('100 cases of a poller on `fakeHttp`, which never rests', `${figure(await timeOf(poller))} ms`, '');
};
