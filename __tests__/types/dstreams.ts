// Compiled, never run: each line either type-checks, or is marked as an error that must occur.
import * as fc from 'fast-check';
import { concatMap, map } from 'rxjs';
import { exploreDStream, fakeService, runDStream, scriptedService, streamGen } from 'rxjs-ltl';
import type { Batch, Ending } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { typeOf } from './type-of';

const ids = streamGen.events(fc.nat());
const nameOf = (id: number): string => `${id}`;

const counted = exploreDStream(ids, ds.count());
void counted.assert(l => typeOf(l.output).is<Batch<number>>());
void counted.assert(l => typeOf(l.latest.output).is<number | undefined>());
void counted.assert(l => typeOf(l.ended.input).is<Ending>());
// @ts-expect-error -- a DStream must emit batches
exploreDStream(ids, input => input.pipe(map(batch => batch.length)));

const lookedUp = exploreDStream({ ids, users: fakeService(nameOf) }, ({ ids, users }) => ({
  names: ids.pipe(
    ds.records(),
    concatMap(users),
    map(name => [name]),
  ),
}));
void lookedUp.assert(l => typeOf(l.input.ids).is<Batch<number>>());
void lookedUp.assert(l => typeOf(l.output.names).is<Batch<string>>());
void lookedUp.assert(l => typeOf(l.latest.output.names).is<string | undefined>());
void lookedUp.assert(l => typeOf(l.services.users.started[0].request).is<number>());
// @ts-expect-error -- a fake is no input stream
void lookedUp.assert(l => l.input.users !== undefined);

void runDStream({ ids: [[1]], users: scriptedService(nameOf, []) }, ({ ids, users }) =>
  ids.pipe(
    ds.records(),
    concatMap(users),
    map(name => [name]),
  ),
).then(run => run.assert(l => typeOf(l.services.users.open).is<number>()));
