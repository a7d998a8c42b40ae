// Runs the tests of the README and the tutorial. `load` resolves their imports: to the build in a script, to src under jest.
const { join, sep } = require('node:path');
const ts = require('typescript');
const { blocksOf, withMergeMap } = require('./page-blocks.cjs');

function evaluate(code, load, test) {
  const { outputText } = ts.transpileModule(code, { compilerOptions: { module: 'commonjs', target: 'es2022' } });
  const exports = {};
  new Function('require', 'exports', 'test', outputText)(load, exports, test);
  return exports;
}

/** The result of a file's one test, on the seed that the pages quote. */
async function check(code, load) {
  let body;
  evaluate(code.replace('.assert(', '.check('), load, (_name, test) => (body = test));
  const { env } = process;
  process.env = { RXJS_LTL_SEED: '1' };
  try {
    return await body();
  } finally {
    process.env = env;
  }
}

/** The result of the README's first test, broken as the README describes. */
const checkFaultyReadme = load => check(withMergeMap(blocksOf('README.md', 'A first test')[0].code), load);

/** The result of the tutorial's test in a project at `folder`. `editService` and `editTest` change its two files first. */
async function checkTutorial(load, folder, { editService = code => code, editTest = code => code } = {}) {
  const [service, test] = blocksOf('docs/tutorial.md').filter(({ file }) => file);
  const modules = {
    [`./${service.file.replace(/\.ts$/, '')}`]: evaluate(editService(service.code), load),
    'rxjs-ltl/node': { keepIn: path => load('rxjs-ltl/node').keepIn(join(folder, path)) },
  };
  const result = await check(editTest(test.code), name => modules[name] ?? load(name));
  return { ...result, warnings: result.warnings, report: result.report.replaceAll(folder + sep, '') };
}

/** The part of a report that a page quotes. */
const quoted = ({ report }) => `${report.split('\n\nAs a fixed test:')[0]}\n`;

module.exports = { checkFaultyReadme, checkTutorial, quoted };
