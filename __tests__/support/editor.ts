import { join } from 'node:path';
import * as ts from 'typescript';
import { root } from './pages';

const slashed = path => path.replaceAll('\\', '/');
const BUILT = slashed(join(root, 'built-in-memory'));
const FILE = slashed(join(root, 'user.ts'));

/** The package's declaration files, as the build writes them. */
function declarations() {
  const overrides = { outDir: BUILT, emitDeclarationOnly: true, noCheck: true };
  const { options } = ts.getParsedCommandLineOfConfigFile(join(root, 'tsconfig.build.json'), overrides, ts.sys);
  const files = new Map();
  ts.createProgram([join(root, 'src', 'index.ts')], options).emit(undefined, (name, text) => files.set(name, text));
  return files;
}

/** What a user's editor says of a file that imports the built package. */
export function openEditor() {
  const files = declarations();
  const readFile = name => files.get(name) ?? ts.sys.readFile(name);
  let version = 0;
  const service = ts.createLanguageService({
    readFile,
    fileExists: name => files.has(name) || ts.sys.fileExists(name),
    getCurrentDirectory: () => root,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [FILE],
    getScriptVersion: name => `${name === FILE ? version : 0}`,
    getScriptSnapshot: name => ts.ScriptSnapshot.fromString(readFile(name) ?? ''),
    getCompilationSettings: () => ({
      strict: true,
      declaration: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Node16,
      types: [],
      paths: { 'rxjs-ltl': [`${BUILT}/index.d.ts`] },
    }),
  });
  const type = text => text === files.get(FILE) || (files.set(FILE, text), version++);
  return {
    /** The compiler's errors, each with its line, counted from 0. */
    errorsIn(text) {
      type(text);
      return [...service.getSyntacticDiagnostics(FILE), ...service.getSemanticDiagnostics(FILE)].map(error => ({
        line: error.file.getLineAndCharacterOfPosition(error.start).line,
        message: ts.flattenDiagnosticMessageText(error.messageText, '\n'),
      }));
    },
    /** The declaration file. */
    declarationOf(text) {
      type(text);
      return service.getEmitOutput(FILE, true).outputFiles[0]?.text;
    },
    /** The hover at a position. */
    hoverAt(text, position) {
      type(text);
      const { displayParts, documentation, tags = [] } = service.getQuickInfoAtPosition(FILE, position);
      return {
        signature: ts.displayPartsToString(displayParts).replace(/\s+/g, ' '),
        sentence: ts.displayPartsToString(documentation),
        examples: tags.filter(({ name }) => name === 'example').map(tag => ts.displayPartsToString(tag.text)),
      };
    },
    /** The names that are offered at the end of a text. */
    completionsAfter(text) {
      type(text);
      return service.getCompletionsAtPosition(FILE, text.length, {}).entries.map(({ name }) => name);
    },
  };
}
