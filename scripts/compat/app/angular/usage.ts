// Type-checked, and loaded by both `require` and `import`. Nothing has loaded Angular's compiler before.
import { provideFakeHttp, testBed } from 'rxjs-ltl/angular';
import { HttpClient, provideHttpClient } from '@angular/common/http';
import { explore, fakeHttp } from 'rxjs-ltl';

export const scenario = explore({ http: fakeHttp(() => 1) }, ({ http }, context) => {
  const bed = testBed(context, { providers: [provideHttpClient(), provideFakeHttp(http)] });
  // @ts-expect-error The types are Angular's, and not `any`.
  void bed.injects;
  return bed.inject(HttpClient).get<number>('/one');
});

console.log(typeof testBed === 'function' && typeof provideFakeHttp === 'function' && 'verified');
