import { HttpClient } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { FormControl } from '@angular/forms';
import { EMPTY, catchError, debounceTime, mergeMap, switchMap, type Observable } from 'rxjs';

export interface Results {
  query: string;
}

@Injectable({ providedIn: 'root' })
export class Typeahead {
  private readonly http = inject(HttpClient);
  readonly query = new FormControl('', { nonNullable: true });
  readonly results = this.query.valueChanges.pipe(
    debounceTime(300),
    switchMap(query => this.search(query)),
  );

  protected search(q: string): Observable<Results> {
    return this.http.get<Results>('/search', { params: { q } }).pipe(catchError(() => EMPTY));
  }
}

/** Leaves an old request running, whose answer may come last. */
@Injectable({ providedIn: 'root' })
export class FaultyTypeahead extends Typeahead {
  override readonly results = this.query.valueChanges.pipe(
    debounceTime(300),
    mergeMap(query => this.search(query)),
  );
}
