import { builtin, realProcess } from '../../host/platform.js';

// An ES module's named imports of Node's modules follow our patches only when told to, and Node can only tell them all.
// That would hand them the user's mocks too, and they would keep those after the mocks are restored.

type Exports = Record<string, unknown>;

/** One of Node's modules, and what it exported before the user changed anything. */
interface Builtin {
  readonly name: string;
  readonly exports: Exports;
  readonly keys: readonly string[];
  readonly originals: readonly unknown[];
}

/** An export that the user has replaced, and what named imports have in its place. */
interface Mock {
  readonly exports: Exports;
  readonly key: string;
  readonly mock: unknown;
  readonly imported: unknown;
}

const Module = builtin('node:module');
const host = realProcess as
  (NodeJS.Process & { moduleLoadList: string[]; features: { require_module?: boolean } }) | undefined;
/** Jest has a `Module` of its own, and Node before 20.19 cannot load an ES module at once. */
const canReadImports =
  host?.features.require_module === true && Object.is(Module, host.getBuiltinModule('node:module'));

const builtins: Builtin[] = [];
const importsByName = new Map<string, Exports>();
let modulesSeen = 0;
let mocks: readonly Mock[] = [];
let lastCheck: object | undefined = undefined;

/** What the named imports of a module are, at any moment. */
function importsOf(name: string): Exports {
  if (!importsByName.has(name)) {
    const file = `rxjs-ltl-imports-${encodeURIComponent(name)}.mjs`;
    const reader = new Module!.Module(file) as unknown as { exports: Exports; _compile(...given: string[]): void };
    reader._compile(`export * from 'node:${name}';`, file, 'module');
    importsByName.set(name, reader.exports);
  }
  return importsByName.get(name)!;
}

/** Notes the modules that Node has loaded since the last call. With `mayBeMocked`, only their imports are trusted. */
function noteNewBuiltins(mayBeMocked: boolean): void {
  const loaded = host!.moduleLoadList.slice(modulesSeen);
  modulesSeen += loaded.length;
  for (const name of loaded.map(entry => entry.replace('NativeModule ', ''))) {
    if (!Module!.builtinModules.includes(name)) continue;
    const exports = host!.getBuiltinModule(name) as Exports;
    // A getter may load another module.
    const keys = Object.keys(exports).filter(key => 'value' in Object.getOwnPropertyDescriptor(exports, key)!);
    const source = mayBeMocked ? importsOf(name) : exports;
    builtins.push({ name, exports, keys, originals: keys.map(key => source[key]) });
  }
}

if (canReadImports) noteNewBuiltins(false);

/** Calls a function while the exports that are still mocked have the values of their named imports. */
function withMocksHidden<T>(hidden: readonly Mock[], action: () => T): T {
  const inPlace = hidden.filter(({ exports, key, mock }) => exports[key] === mock);
  for (const { exports, key, imported } of inPlace) Reflect.defineProperty(exports, key, { value: imported });
  try {
    return action();
  } finally {
    for (const { exports, key, mock } of inPlace) Reflect.defineProperty(exports, key, { value: mock });
  }
}

function mocksIn({ name, exports, keys, originals }: Builtin): Mock[] {
  const found: Mock[] = [];
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    if (exports[key] === originals[index] || !Object.getOwnPropertyDescriptor(exports, key)?.writable) continue;
    found.push({ exports, key, mock: exports[key], imported: originals[index] });
  }
  if (found.length === 0) return found;
  // The first import of a module takes its exports as they are. The user may also have synced a mock on purpose.
  const imports = withMocksHidden(found, () => importsOf(name));
  return found.map(each => ({ ...each, imported: imports[each.key] }));
}

/** Looks for the user's mocks of Node's modules, once for all cases with the same `check` object. */
export function noteMocksOfBuiltins(check: object): void {
  if (!canReadImports || lastCheck === check) return;
  lastCheck = check;
  noteNewBuiltins(true);
  mocks = builtins.flatMap(mocksIn);
}

/** Has named imports follow our patches, and nothing else. */
export function syncNamedImports(): void {
  if (mocks.length === 0) Module?.syncBuiltinESMExports();
  else withMocksHidden(mocks, () => Module!.syncBuiltinESMExports());
}
