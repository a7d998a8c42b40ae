import { ChangeDetectionStrategy, Component, NgZone, computed, effect, resource, signal } from '@angular/core';
import { rxResource, toObservable, toSignal } from '@angular/core/rxjs-interop';
import { Subject, debounceTime, map, startWith, timer } from 'rxjs';
import { compare } from 'rxjs-ltl';
import { testBed } from 'rxjs-ltl/angular';
import { hasZone, timeline } from './helpers';

const typed = { 10: ['a'], 100: ['b'], 5000: ['c'] };

/** The timeline of what `build` makes in an injection context, as text. */
const shown = async build =>
  (
    await timeline(typed, ({ input }, context) => testBed(context).runInInjectionContext(() => build(input, context)))
  ).map(([time, value]) => `${time} ${value}`);

const watchResource = (context, { status, value }) => context.watch(() => `${status()} ${value() ?? '-'}`);
const loadedIn300 = ['0 idle -', '10 loading -', '400 resolved B', '5000 loading -', '5300 resolved C'];

export function describeSignals() {
  test('toSignal and computed', async () => {
    const seen = await shown((input, { watch }) => {
      const text = toSignal(input.pipe(debounceTime(300)), { initialValue: '-' });
      return watch(computed(() => text().toUpperCase()));
    });
    expect(seen).toEqual(['0 -', '400 B', '5300 C']);
  });

  test('an effect runs in the millisecond of the change, and its timers are virtual', async () => {
    const seen = await shown(input => {
      const text = toSignal(input, { initialValue: '-' });
      const saved = new Subject();
      effect(onCleanup => {
        const timer = setTimeout(value => saved.next(value), 300, text());
        onCleanup(() => clearTimeout(timer));
      });
      return saved;
    });
    expect(seen).toEqual(['400 b', '5300 c']);
  });

  test('toObservable', async () => {
    const seen = await shown(input => toObservable(toSignal(input, { initialValue: '-' })));
    expect(seen).toEqual(['0 -', '10 a', '100 b', '5000 c']);
  });

  test('compare tells a right move to signals from a wrong one', async () => {
    const before = input =>
      input.pipe(
        startWith('-'),
        map((text: string) => text.toUpperCase()),
      );
    const after = format => (input, context) =>
      testBed(context).runInInjectionContext(() => {
        const text = toSignal<string, string>(input, { initialValue: '-' });
        return toObservable(computed(() => format(text())));
      });
    const same = async (format, by) =>
      (await compare([['a', 'b'], ['b']], before, after(format), { by }).check()).passed;
    expect(await same(text => text.toUpperCase(), 'settled')).toBe(true);
    expect(await same(text => text.toUpperCase(), 'events')).toBe(false);
    expect(await same(text => text, 'settled')).toBe(false);
  });

  test('rxResource', async () => {
    const stream = ({ params }) => timer(300).pipe(map(() => params.toUpperCase()));
    const seen = await shown((input, context) =>
      watchResource(context, rxResource({ params: toSignal(input), stream })),
    );
    expect(seen).toEqual(loadedIn300);
  });

  test('resource', async () => {
    const loader = ({ params }) => new Promise(resolve => setTimeout(resolve, 300, params.toUpperCase()));
    const seen = await shown((input, context) => watchResource(context, resource({ params: toSignal(input), loader })));
    expect(seen).toEqual(loadedIn300);
  });

  test('a component is rendered after a signal changes, and with zone.js after a plain field does', async () => {
    const changeDetection = ChangeDetectionStrategy.Default;
    const Preview = Component({ template: '{{ text() }} {{ field }}', changeDetection })(
      class {
        text = signal('-');
        field = '-';
      },
    );
    const seen = await timeline({ 10: ['a'] }, ({ input }, context) => {
      const bed = testBed(context);
      const fixture = bed.createComponent(Preview);
      const preview = fixture.componentInstance;
      fixture.autoDetectChanges();
      input.subscribe(text => preview.text.set(text));
      bed.inject(NgZone).run(() => setTimeout(() => (preview.field = 'late'), 500));
      return context.watch(() => fixture.nativeElement.textContent);
    });
    expect(seen).toEqual([[0, '- -'], [10, 'a -'], ...(hasZone ? [[500, 'a late']] : [])]);
  });
}
