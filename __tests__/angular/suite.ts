// `npm run compat` also runs these under vitest, on the oldest and the newest Angular. So they use nothing of jest's own.
import { NgModule } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { testBed } from 'rxjs-ltl/angular';
import { describeErrors } from './errors';
import { run } from './helpers';
import { describeHttp } from './http';
import { describeRealServer } from './real-server';
import { describeSignals } from './signals';
import { describeTestBed } from './test-bed';

export function describeAngular(changeDetection) {
  test('a TestBed that has not been initialised is refused, with the cure', () =>
    expect(run(context => testBed(context))).rejects.toThrow(/has not been initialised.*initTestEnvironment/));

  describe('once TestBed is initialised', () => {
    beforeAll(() => {
      const Environment = NgModule({ providers: [changeDetection] })(class {});
      TestBed.initTestEnvironment([BrowserTestingModule, Environment], platformBrowserTesting());
    });
    describe('testBed', describeTestBed);
    describe('errors', describeErrors);
    describe('signals', describeSignals);
    describe('provideFakeHttp', describeHttp);
    describe('against a real server', describeRealServer);
  });
}
