// jest parses and compiles each module anew for each test file. A script is compiled once, and can run in any realm.
// Each test file still gets modules of its own.
const vm = require('node:vm');

const { compileFunction } = vm;
const compiled = new Map();

vm.compileFunction = (source, parameters, options) => {
  if (!options?.parsingContext) return compileFunction(source, parameters, options);
  const { filename, parsingContext } = options;
  if (compiled.get(filename)?.source !== source) {
    const script = new vm.Script(`(function (${parameters.join()}) {\n${source}\n})`, { filename, lineOffset: -1 });
    compiled.set(filename, { source, script });
  }
  return compiled.get(filename).script.runInContext(parsingContext);
};

module.exports = require('jest-runtime');
