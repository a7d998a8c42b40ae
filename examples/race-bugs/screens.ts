// Races between what a user does and the calls that are still open.
import * as fc from 'fast-check';
import { Observable, debounceTime, defer, finalize, retry } from 'rxjs';
import { rules, streamGen } from 'rxjs-ltl';
import { clicks, component, echo, errors, network, race } from './race';

/** A seek pauses the player and restores its state afterwards, but a second seek remembers the pause. */
export const seekDuringSeek = race(3, (isFixed, search, options) =>
  search(
    { calls: streamGen.calls({ play: [], pause: [], seek: [fc.nat(99)] }), buffer: echo<number>(network) },
    ({ calls, buffer }, { drive, watch }) => {
      let isPlaying = false;
      let resumes = false;
      let seeks = 0;
      let button = false;
      const setPlaying = (value: boolean): void => {
        button = value;
        if (seeks > 0) resumes = value;
        else isPlaying = value;
      };
      const seek = async (second: number): Promise<void> => {
        if (!isFixed || seeks === 0) resumes = isPlaying;
        isPlaying = false;
        seeks++;
        await buffer.promise(second);
        if (--seeks === 0) isPlaying = resumes;
      };
      drive({ play: () => setPlaying(true), pause: () => setPlaying(false), seek }, calls);
      return { isPlaying: watch(() => isPlaying), button: watch(() => button) };
    },
  ).check(
    rules.settles(
      l => l.latest.output.isPlaying,
      l => l.latest.output.button,
    ),
    options,
  ),
);

/** An uploader completes when its last open call is answered, although another file is waiting for its retry. */
export const doneBeforeRetry = race(3, (isFixed, search, options) =>
  search(
    { files: streamGen.thenComplete(streamGen.numbered(clicks)), put: echo<number>({ errors, ...network }) },
    ({ files, put }) =>
      new Observable<number>(uploaded => {
        let open = 0;
        let unfinished = 0;
        let isLast = false;
        const attempt = (id: number): Observable<number> => {
          open++;
          return put(id).pipe(finalize(() => open--));
        };
        const finish = (id: number): void => {
          uploaded.next(id);
          unfinished--;
          if (isLast && (isFixed ? unfinished === 0 : open === 1)) uploaded.complete();
        };
        return files.subscribe({
          next: ({ id }) => {
            unfinished++;
            uploaded.add(
              defer(() => attempt(id))
                .pipe(retry({ delay: 1000 }))
                .subscribe(finish),
            );
          },
          complete: () => {
            isLast = true;
            if (unfinished === 0) uploaded.complete();
          },
        });
      }),
  ).check(
    rules.eachAnswered(
      l => l.input.files.map(({ id }) => id),
      l => l.output,
    ),
    options,
  ),
);

/** The failure of a page from before a new sort order clears the loading flag, so the next page is added twice. */
export const pageAddedTwice = race(5, (isFixed, search, options) =>
  search({ scroll: clicks, sort: clicks, api: echo<number>({ errors, ...network }) }, ({ scroll, sort, api }) =>
    component<number[]>((on, show) => {
      let pages: number[] = [];
      let order = 0;
      let isLoading = false;
      on(sort, () => {
        order++;
        pages = [];
        isLoading = false;
      });
      on(scroll, () => {
        if (isLoading) return;
        isLoading = true;
        const asked = order;
        const append = (page: number): void => {
          if (asked !== order) return;
          isLoading = false;
          pages = [...pages, page];
          show(pages);
        };
        on(api(pages.length), append, () => {
          if (!isFixed || asked === order) isLoading = false;
        });
      });
    }),
  ).check(
    rules.never(l => l.output.filter(pages => new Set(pages).size < pages.length)),
    options,
  ),
);

/** A failed move is rolled back during the next drag, whose drop then moves the card at the old index. */
export const rollbackDuringDrag = race(5, (isFixed, search, options) =>
  search(
    {
      grab: streamGen.events(fc.constantFrom('a', 'b', 'c')),
      drop: clicks,
      save: echo<string>({ errors, ...network }),
    },
    ({ grab, drop, save }) =>
      component<string>((on, moved) => {
        let cards = ['a', 'b', 'c'];
        let drag: { card: string; index: number } | undefined;
        on(grab, card => (drag = { card, index: cards.indexOf(card) }));
        on(drop, () => {
          if (!drag) return;
          const before = cards;
          const card = isFixed ? drag.card : cards[drag.index];
          drag = undefined;
          cards = [...cards.filter(other => other !== card), card];
          moved(card);
          on(
            save(card),
            () => undefined,
            () => (cards = before),
          );
        });
      }),
  ).check(
    rules.neverStale(
      l => l.input.grab,
      l => l.output,
    ),
    options,
  ),
);

/** A draft is discarded while the server creates it, and the next draft is saved under its id. */
export const idOfDiscardedDraft = race(4, (isFixed, search, options) =>
  search({ type: clicks, discard: clicks, create: echo<number>(network) }, ({ type, discard, create }) =>
    component<{ draft: number; id: number }>((on, save) => {
      let draft = 0;
      let id: number | 'none' | 'asked' = 'none';
      on(discard, () => {
        draft++;
        id = 'none';
      });
      on(type.pipe(debounceTime(1000)), () => {
        if (typeof id === 'number') save({ draft, id });
        if (id !== 'none') return;
        id = 'asked';
        on(create(draft), created => {
          if (id === 'asked' && (!isFixed || created === draft)) id = created;
        });
      });
    }),
  ).check(
    rules.never(l => l.output.filter(({ draft, id }) => draft !== id)),
    options,
  ),
);

/** The answer to a call that was hung up connects the next one, whose mute button then acts on the old call. */
export const mutesOldCall = race(4, (isFixed, search, options) =>
  search(
    { dial: clicks, hangUp: clicks, mute: clicks, microphone: echo<number>(network), ring: echo<number>(network) },
    ({ dial, hangUp, mute, microphone, ring }) =>
      component<{ call: number; muted: number }>((on, emit) => {
        let state: 'idle' | 'preparing' | 'ringing' | 'connected' = 'idle';
        let call = 0;
        let connected = 0;
        const connect = (answered: number): void => {
          if (state !== 'ringing' || (isFixed && answered !== call)) return;
          state = 'connected';
          connected = answered;
        };
        on(dial, () => {
          if (state !== 'idle') return;
          state = 'preparing';
          on(microphone(++call), prepared => {
            if (state !== 'preparing' || prepared !== call) return;
            state = 'ringing';
            on(ring(call), connect);
          });
        });
        on(hangUp, () => (state = 'idle'));
        on(mute, () => state === 'connected' && emit({ call, muted: connected }));
      }),
  ).check(
    rules.never(l => l.output.filter(({ call, muted }) => call !== muted)),
    options,
  ),
);
