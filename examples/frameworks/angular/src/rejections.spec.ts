import { NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { tap } from 'rxjs';
import { runObservable } from 'rxjs-ltl';

// zone.js replaces Promise and keeps its rejections to itself. They must count just as they do without it.

const run = (where: 'run' | 'runOutsideAngular', work: () => unknown) =>
  runObservable([[1]], input => input.pipe(tap(() => TestBed.inject(NgZone)[where](work))), { virtualGlobals: true });

describe.each(['run', 'runOutsideAngular'] as const)('in NgZone.%s', where => {
  test('an unhandled rejection fails the case', () =>
    expect(run(where, () => Promise.reject(new Error('lost')))).rejects.toThrow('nothing handled it'));

  test('a rejection that is awaited and caught does not', async () => {
    let caught: unknown;
    await run(where, async () => {
      try {
        await Promise.reject('refused');
      } catch (error) {
        caught = error;
      }
    });
    expect(caught).toBe('refused');
  });
});
