import { httpResource } from '@angular/common/http';
import { Injectable, effect, signal } from '@angular/core';

/** Loads the product that is selected, and keeps the title of the page up to date. */
@Injectable({ providedIn: 'root' })
export class ProductPage {
  private readonly id = signal(0);
  protected readonly product = httpResource<{ name: string }>(() => `/products/${this.id()}`);
  readonly isLoading = this.product.isLoading;
  title = '';

  constructor() {
    effect(() => (this.title = this.name() ?? 'Shop'));
  }

  select(id: number): void {
    this.id.set(id);
  }

  protected name(): string | undefined {
    return this.product.hasValue() ? this.product.value().name : undefined;
  }
}

/** Reads the value of a resource that may have failed, which throws. */
@Injectable({ providedIn: 'root' })
export class FaultyProductPage extends ProductPage {
  protected override name(): string | undefined {
    return this.product.value()?.name;
  }
}
