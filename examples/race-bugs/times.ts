// Races that need a long wait, or a faulty clock, between their events.
import { timer, type Subscription } from 'rxjs';
import { faultyClock, rules } from 'rxjs-ltl';
import { clicks, component, echo, errors, network, race } from './race';

const LEASE = 10_000;

/** Only a timer ends a lease, so a worker whose timers were held back commits after it has run out. */
export const commitAfterLease = race(2, (isFixed, search, options) =>
  search({ jobs: clicks, lock: echo<string>(network), work: echo<string>(), clock: faultyClock() }, inputs =>
    component<number>((on, commit) => {
      on(inputs.jobs, job =>
        on(inputs.lock(job), () => {
          const grantedAt = performance.now();
          const working = on(inputs.work(job), () => {
            const age = performance.now() - grantedAt;
            if (!isFixed || age <= LEASE) commit(age);
          });
          working.add(on(timer(LEASE), () => working.unsubscribe()));
        }),
      );
    }),
  ).check(
    rules.never(l => l.output.filter(age => age > LEASE)),
    options,
  ),
);

/** A logger writes two lines a second and then how many it left out, but never resets that count. */
export const suppressedTwice = race(6, (isFixed, search, options) =>
  search(clicks, lines =>
    component<number>((on, report) => {
      let written = 0;
      let suppressed = 0;
      const summarise = (): void => {
        if (written > 2) report(suppressed);
        if (isFixed) suppressed = 0;
        written = 0;
      };
      on(lines, () => {
        if (written === 0) on(timer(1000), summarise);
        if (++written > 2) suppressed++;
        else report(1);
      });
    }),
  ).check(
    rules.computes(
      l => l.input,
      l => l.output.flatMap(count => Array<string>(count).fill('click')),
      lines => [...lines],
    ),
    options,
  ),
);

const PAUSE = 60_000;

/** Crashes pause a worker, which then is on probation. The end of probation cuts a second pause short. */
export const probationEndsPause = race(5, (isFixed, search, options) =>
  search(clicks, crashes =>
    component<string>((on, emit) => {
      let state = 'running';
      let recent: number[] = [];
      let probation: Subscription | undefined;
      const become = (next: string): void => {
        state = next;
        recent = [];
        emit(next);
      };
      on(crashes, () => {
        if (state === 'paused') return;
        recent = [...recent.filter(at => Date.now() - at < 2000), Date.now()];
        if (recent.length < (state === 'probation' ? 2 : 3)) return;
        if (isFixed) probation?.unsubscribe();
        become('paused');
        on(timer(PAUSE), () => {
          become('probation');
          probation = on(timer(10_000), () => become('running'));
        });
      });
    }),
  ).check(
    rules.never(l => l.output, { after: l => l.output.includes('paused'), for: { ms: PAUSE } }),
    options,
  ),
);

const MAX_AGE = 300_000;

/** A reload that fails renews the date of the expired entry. The output is the age of what is served. */
export const failureRenewsEntry = race(4, (isFixed, search, options) =>
  search({ reads: clicks, rates: echo<string>({ errors, ...network }) }, ({ reads, rates }) =>
    component<number>((on, serve) => {
      let loadedAt: number | undefined;
      let expiry = 0;
      let loading: Subscription | undefined;
      const renew = (): number => (expiry = Date.now() + MAX_AGE);
      const store = (): void => {
        loadedAt = Date.now();
        renew();
        serve(0);
      };
      on(reads, () => {
        if (loadedAt !== undefined && Date.now() < expiry) serve(Date.now() - loadedAt);
        else if (!loading || loading.closed) loading = on(rates('EUR'), store, () => isFixed || renew());
      });
    }),
  ).check(
    rules.never(l => l.output.filter(age => age >= MAX_AGE)),
    options,
  ),
);
