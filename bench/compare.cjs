const fc = require('fast-check');
const { catchError, debounce, debounceTime, of, switchMap, timer } = require('rxjs');
const { compare, explore, fakeService, rules, streamGen } = require('rxjs-ltl');
const { ratioRow, sideBySide } = require('./measure.cjs');

const CASES = { numRuns: 100, seed: 1 };

const inputs = {
  query: streamGen.events(fc.string()),
  search: fakeService(text => ({ text, hits: [text] }), { errors: fc.constant(new Error('503')) }),
};
const page = (search, text) => search(text).pipe(catchError(() => of({ text, hits: [] })));
const typeahead =
  wait =>
  ({ query, search }) =>
    query.pipe(
      wait,
      switchMap(text => page(search, text)),
    );
const poller = ({ query, search }) =>
  query.pipe(switchMap(text => timer(0, 5000).pipe(switchMap(() => page(search, text)))));

const oneAtATime = rules.never(l => l.services.search.open > 1);

function sides(before, after) {
  const checks = [
    () => compare(inputs, before, after).check(CASES),
    () => explore(inputs, before).check(oneAtATime, CASES),
  ];
  return checks.map(check => ({ run: async () => (await check()).counts.true, expected: CASES.numRuns }));
}

module.exports = async function comparing() {
  const rewritten = sides(typeahead(debounceTime(300)), typeahead(debounce(() => timer(300))));
  ratioRow('`compare` on a typeahead, against `explore` with one rule', await sideBySide(rewritten), 2.5);
  ratioRow('The same on a poller that never rests', await sideBySide(sides(poller, poller), 3, 1), 2.5);
};
