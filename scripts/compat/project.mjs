import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A folder in which blocks of the manual are followed as a reader would. */
export class Project {
  constructor(folder, env) {
    this.folder = folder;
    this.env = env;
  }

  /** Runs shell lines up to the first that fails, and stays in the folder where they end. */
  shell(lines) {
    const options = { cwd: this.folder, env: this.env, encoding: 'utf8', stdio: 'pipe' };
    const output = execFileSync('bash', ['-ec', `${lines}\nprintf '\\n%s' "$PWD"`], options);
    this.folder = output.split('\n').at(-1);
  }

  /** Saves each block that names its file, and runs each shell block. */
  follow(...blocks) {
    for (const { language, code, file } of blocks) {
      if (file) writeFileSync(join(this.folder, file), code);
      else if (language === 'sh') this.shell(code);
      else assert.fail(`This block is neither a file nor shell lines:\n${code}`);
    }
  }

  /** Changes the text of a file. */
  edit(file, change) {
    const path = join(this.folder, file);
    writeFileSync(path, change(readFileSync(path, 'utf8')));
  }

  /** Runs a shell block that must fail, and print `expected`. */
  expectFailure({ code }, expected) {
    assert.throws(
      () => this.shell(code),
      ({ stdout, stderr }) => (stdout + stderr).includes(expected),
      `This should fail and print "${expected}": ${code}`,
    );
  }
}
