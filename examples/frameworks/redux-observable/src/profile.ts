import { applyMiddleware, legacy_createStore } from 'redux';
import { createEpicMiddleware, ofType, type Epic } from 'redux-observable';
import { catchError, map, of, switchMap, type Observable } from 'rxjs';

export type Action = { type: 'select'; id: number } | { type: 'loaded'; name: string } | { type: 'failed' };
export interface State {
  loading: boolean;
  name?: string;
}
export interface Api {
  nameOf: (id: number) => Observable<string>;
}
export type ProfileEpic = Epic<Action, Action, State, Api>;

const loaded = (name: string): Action => ({ type: 'loaded', name });
const failed = () => of<Action>({ type: 'failed' });

export const loadProfile: ProfileEpic = (actions, _state, api) =>
  actions.pipe(
    ofType('select'),
    switchMap(({ id }) => api.nameOf(id).pipe(map(loaded), catchError(failed))),
  );

/** Catches outside `switchMap`, so the first failure ends the epic. */
export const faultyLoadProfile: ProfileEpic = (actions, _state, api) =>
  actions.pipe(
    ofType('select'),
    switchMap(({ id }) => api.nameOf(id).pipe(map(loaded))),
    catchError(failed),
  );

function reducer(state: State = { loading: false }, action: Action): State {
  switch (action.type) {
    case 'select':
      return { loading: true };
    case 'loaded':
      return { loading: false, name: action.name };
    case 'failed':
      return { loading: false };
    default:
      return state;
  }
}

export function createStore(epic: ProfileEpic, dependencies: Api) {
  const epics = createEpicMiddleware<Action, Action, State, Api>({ dependencies });
  const store = legacy_createStore(reducer, applyMiddleware(epics));
  epics.run(epic);
  return store;
}
