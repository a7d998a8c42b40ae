import { HttpClient } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { Actions, createEffect, ofType } from '@ngrx/effects';
import { createAction, createFeature, createReducer, on, props } from '@ngrx/store';
import { catchError, map, of, switchMap, tap } from 'rxjs';

export const load = createAction('[Orders] Load');
const loaded = createAction('[Orders] Loaded', props<{ ids: number[] }>());
const failed = createAction('[Orders] Failed');

const initial = { ids: [] as number[], loading: false, failed: false };
const outcomes = [
  on<typeof initial, [typeof loaded]>(loaded, (state, { ids }) => ({ ...state, ids, loading: false })),
  on<typeof initial, [typeof failed]>(failed, state => ({ ...state, loading: false, failed: true })),
];

export const orders = createFeature({
  name: 'orders',
  reducer: createReducer(
    initial,
    on(load, state => ({ ...state, loading: true, failed: false })),
    ...outcomes,
  ),
});

/** Keeps the last failure while it loads again. */
export const faultyOrders = createFeature({
  name: 'orders',
  reducer: createReducer(
    initial,
    on(load, state => ({ ...state, loading: true })),
    ...outcomes,
  ),
});

@Injectable({ providedIn: 'root' })
export class Alerts {
  count = 0;
}

const fetchOrders = (http: HttpClient) => http.get<number[]>('/orders').pipe(map(ids => loaded({ ids })));
const alerting = (actions = inject(Actions), alerts = inject(Alerts)) =>
  actions.pipe(
    ofType(failed),
    tap(() => alerts.count++),
  );

export const effects = {
  load: createEffect(
    (actions = inject(Actions), http = inject(HttpClient)) =>
      actions.pipe(
        ofType(load),
        switchMap(() => fetchOrders(http).pipe(catchError(() => of(failed())))),
      ),
    { functional: true },
  ),
  alert: createEffect(() => alerting(), { functional: true, dispatch: false }),
};

/** Without `catchError`, NgRx hands the error to the `ErrorHandler` and subscribes again. */
export const uncaughtEffects = {
  ...effects,
  load: createEffect(
    (actions = inject(Actions), http = inject(HttpClient)) =>
      actions.pipe(
        ofType(load),
        switchMap(() => fetchOrders(http)),
      ),
    { functional: true },
  ),
};

/** Without `dispatch: false`, the effect dispatches the action that set it off. */
export const loopingEffects = { ...effects, alert: createEffect(() => alerting(), { functional: true }) };
