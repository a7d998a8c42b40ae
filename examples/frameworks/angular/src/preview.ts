import { ChangeDetectionStrategy, Component, NgZone, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Subject, debounceTime } from 'rxjs';

const template = '<input #box (input)="type(box.value)" /><p>{{ text }}</p>';

/** Shows what was typed after a pause. It sets a plain field, so only zone.js can tell Angular of the change. */
@Component({ selector: 'app-preview', template, changeDetection: ChangeDetectionStrategy.Eager })
export class Preview {
  private readonly typed = new Subject<string>();
  protected text = '';

  constructor() {
    this.typed.pipe(debounceTime(300), takeUntilDestroyed()).subscribe(text => (this.text = text));
  }

  protected type(text: string): void {
    this.typed.next(text);
  }
}

/** Starts the timer outside Angular's zone, and never goes back in. */
@Component({ selector: 'app-faulty-preview', template, changeDetection: ChangeDetectionStrategy.Eager })
export class FaultyPreview extends Preview {
  private readonly zone = inject(NgZone);

  protected override type(text: string): void {
    this.zone.runOutsideAngular(() => super.type(text));
  }
}
