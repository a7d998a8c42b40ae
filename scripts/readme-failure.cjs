// Breaks the README's test as the README describes, and writes the report and the picture that result.
const { readFileSync, writeFileSync } = require('node:fs');
const ts = require('typescript');
const { marbleSvg } = require('rxjs-ltl');

const readme = readFileSync('README.md', 'utf8');
const faulty = /```ts\n([^]*?)```/.exec(readme)[1].replaceAll('switchMap', 'mergeMap').replace('.assert(', '.check(');
const { outputText } = ts.transpileModule(faulty, { compilerOptions: { module: 'commonjs', target: 'es2022' } });

async function test(_name, body) {
  process.env.RXJS_LTL_SEED = '1';
  const result = await body();
  const report = result.report.split('\n\nAs a fixed test:')[0];
  writeFileSync(
    'README.md',
    readme.replace(/```text\n[^]*?```/, () => `\`\`\`text\n${report}\n\`\`\``),
  );
  writeFileSync('docs/failure.svg', marbleSvg(result));
}

new Function('require', 'exports', 'test', outputText)(require, {}, test);
