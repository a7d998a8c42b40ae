// This comes first, since it loads Angular's compiler, without which `@angular/common` cannot load outside a build.
export { testBed } from './test-bed.js';
export { provideFakeHttp } from './provide-fake-http.js';
