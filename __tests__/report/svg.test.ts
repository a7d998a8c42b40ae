/** @jest-environment jsdom */
import * as fc from 'fast-check';
import { eventually, marbleSvg, named, runObservable } from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';

test('any text stays text in a well-formed, self-contained picture', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        fc.string({ unit: 'binary', maxLength: 5 }),
        fc.constantFrom('</text><script>', '&amp;', ']]>', '\ud800', '\0'),
      ),
      // A short case is drawn as a table, and a long one as a list.
      fc.constantFrom(1, 20),
      async (text, length) => {
        const run = await runObservable({ [text]: Array.from({ length }, () => [text]) }, inputs => inputs[text]);
        const picture = new DOMParser().parseFromString(
          marbleSvg(run, eventually(named(text, () => false))),
          'image/svg+xml',
        );
        expect(new Set([...picture.querySelectorAll('*')].map(element => element.tagName))).toEqual(
          new Set(['svg', 'title', 'rect', 'text', 'path']),
        );
        const marbles = [...picture.querySelectorAll('text')]
          .map(element => element.textContent)
          .filter(label => /^".*"$/.test(label));
        expect(marbles.map(label => JSON.parse(label)).filter(label => label !== text)).toEqual([]);
      },
    ),
    { seed: 1, numRuns: casesUpTo(100) },
  ));
