/** @jest-environment jsdom */
import * as fc from 'fast-check';
import { marbleSvg, named, runObservable } from 'rxjs-ltl';

test('any text stays text in a well-formed, self-contained picture', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        fc.string({ unit: 'binary', maxLength: 5 }),
        fc.constantFrom('</text><script>', '&amp;', ']]>', '\ud800', '\0'),
      ),
      async text => {
        const run = await runObservable({ [text]: [[text]] }, inputs => inputs[text]);
        const picture = new DOMParser().parseFromString(
          marbleSvg(
            run,
            named(text, () => false),
          ),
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
    { seed: 1, numRuns: 100 },
  ));
