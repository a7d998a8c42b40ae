import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as ts from 'typescript';
import { isLongRun } from '../support/long-run';
import { pages, root } from '../support/pages';

const snippets = new Map(pages.filter(({ code }) => code).map(({ name, code }) => [join(root, `${name}.ts`), code]));
const entries = ['', 'logic', 'dstream', 'angular', 'jest', 'node'].map(entry => join(root, 'src', entry, 'index.ts'));
const { options } = ts.getParsedCommandLineOfConfigFile(join(root, 'tsconfig.json'), { noEmit: true }, ts.sys);
const host = ts.createCompilerHost(options);
host.readFile = name => snippets.get(join(name)) ?? ts.sys.readFile(name);
const program = ts.createProgram(
  [
    ...snippets.keys(),
    ...entries,
    ...['inference', 'exploring'].map(name => join(root, '__tests__', 'types', `${name}.ts`)),
  ],
  options,
  host,
);
const checker = program.getTypeChecker();
const exported = entries.flatMap(entry =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
);

test('the snippets and the type tests compile', () => {
  // The long run checks all that they import too, as `npm run typecheck` does.
  const errors = isLongRun
    ? ts.getPreEmitDiagnostics(program)
    : program.getRootFileNames().flatMap(name => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});

test('the API reference lists exactly the exports', () => {
  const { text } = pages.find(({ name }) => name === 'docs/api.md');
  const listed = [...text.matchAll(/^\| (`.*?) \|/gm)].flatMap(([, cell]) => cell.match(/\w+/g));
  expect(new Set(listed)).toEqual(new Set(exported.map(({ name }) => name)));
});

test('every export has a doc comment', () => {
  const declared = exported.map(symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  );
  expect(
    declared.filter(symbol => symbol.getDocumentationComment(checker).length === 0).map(({ name }) => name),
  ).toEqual([]);
});

test('links between pages lead somewhere', () => {
  const anchorsOf = file =>
    pages
      .find(({ name }) => join(name) === file)
      .text.match(/^#+ .*/gm)
      .map(heading => heading.replace(/^#+ /, '').toLowerCase().replaceAll(' ', '-'));
  const broken = pages.flatMap(({ name, text }) =>
    [...text.replace(/^```[^]*?^```/gm, '').matchAll(/\]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)/g)]
      .map(([, target, anchor]) => [target ? join(dirname(name), target) : join(name), anchor])
      .filter(([file, anchor]) => !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor))),
  );
  expect(broken).toEqual([]);
});
