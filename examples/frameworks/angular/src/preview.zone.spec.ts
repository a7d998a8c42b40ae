import type { ComponentFixture } from '@angular/core/testing';
import * as fc from 'fast-check';
import { always, explore, implies, named, not, once, streamGen, type LetterOf } from 'rxjs-ltl';
import { testBed } from 'rxjs-ltl/angular';
import { FaultyPreview, Preview } from './preview';

/** The component as its user meets it. */
class Page {
  private readonly element: HTMLElement;

  constructor(fixture: ComponentFixture<Preview>) {
    fixture.autoDetectChanges();
    this.element = fixture.nativeElement;
  }

  get text(): string {
    return this.element.querySelector('p')!.textContent;
  }

  type(value: string): void {
    Object.assign(this.element.querySelector('input')!, { value }).dispatchEvent(new Event('input'));
  }
}

const typing = streamGen.calls({ type: [fc.constantFrom('a', 'ab', 'abc')] });

const previewing = (component: typeof Preview) =>
  explore(typing, (typing, context) => {
    const page = new Page(testBed(context).createComponent(component));
    context.drive(page, typing);
    return context.watch(() => page.text);
  });

const catchesUp = always<LetterOf<ReturnType<typeof previewing>>>(
  implies(
    not(once(l => l.input.length > 0, { ms: 299 })),
    named('the DOM shows the text', l => l.latest.output === (l.latest.input?.args[0] ?? '')),
  ),
);

test('the DOM shows the text after a pause', () =>
  previewing(Preview).assert(catchesUp, { seed: 1, warnings: 'fail' }));

test('a timer outside the zone leaves the DOM as it was', async () => {
  const { report } = await previewing(FaultyPreview).check(catchesUp, { seed: 1 });
  expect(report).toContain('"the DOM shows the text"');
});
