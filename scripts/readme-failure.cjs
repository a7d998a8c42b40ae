// Renews the reports that the README and the tutorial quote, and the README's picture.
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { marbleSvg } = require('rxjs-ltl');
const { checkFaultyReadme, checkTutorial, quoted } = require('./page-failures.cjs');

function renewReport(page, result) {
  const text = readFileSync(page, 'utf8').replace(/```text\n[^]*?```/, () => `\`\`\`text\n${quoted(result)}\`\`\``);
  writeFileSync(page, text);
}

async function renew(folder) {
  const result = await checkFaultyReadme(require);
  renewReport('README.md', result);
  writeFileSync('docs/failure.svg', marbleSvg(result));
  renewReport('docs/tutorial.md', await checkTutorial(require, folder));
}

const folder = mkdtempSync(join(tmpdir(), 'tutorial-'));
renew(folder).finally(() => rmSync(folder, { recursive: true }));
