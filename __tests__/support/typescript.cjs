// jest would load the compiler afresh for each test file, into a realm where it is slow. This is the copy that ts-jest has loaded.
const realProcess = require('node:vm').runInThisContext('process');

module.exports = realProcess.getBuiltinModule('node:module').createRequire(__filename)('typescript');
