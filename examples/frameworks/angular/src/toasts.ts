import { Injectable, effect, signal } from '@angular/core';

interface Toast {
  text: string;
}

/** One message at a time, which hides itself after three seconds. */
@Injectable({ providedIn: 'root' })
export class Toasts {
  readonly current = signal<Toast | undefined>(undefined);

  constructor() {
    effect(onCleanup => {
      const toast = this.current();
      if (!toast) return;
      const timer = setTimeout(() => this.expire(toast), 3000);
      onCleanup(() => clearTimeout(timer));
    });
  }

  show(text: string): void {
    this.current.set({ text });
  }

  dismiss(): void {
    this.current.set(undefined);
  }

  protected expire(toast: Toast): void {
    if (this.current() === toast) this.dismiss();
  }
}

/** Relies on the clean-up. But an effect runs a moment after the change, and the old timer may fire in between. */
@Injectable({ providedIn: 'root' })
export class FaultyToasts extends Toasts {
  protected override expire(): void {
    this.dismiss();
  }
}
