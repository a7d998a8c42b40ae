import * as fc from 'fast-check';

// No test depends on luck: one that names no seed gets this.
beforeEach(() => fc.configureGlobal({ seed: 1 }));
