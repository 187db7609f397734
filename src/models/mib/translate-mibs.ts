import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { formatDiagnostic, InputError, type Diagnostic } from '../../base/index.js';
import { statOf } from './library/files-in.js';
import { MibLibrary } from './library/mib-library.js';
import { readGiven } from './library/read-given.js';
import { SearchPath, type Folder } from './library/search-path.js';
import { SHIPPED_MIBS_FOLDER, shippedMibs } from './library/shipped-mibs.js';
import { DEFAULT_MIB_LIMITS, type MibLimits } from './limits.js';
import { Resolver } from './resolve/resolver.js';
import { translateLibrary, type Translation } from './translate/translate-library.js';

export interface TranslateOptions {
  /** MIB files, CSV lists of objects, and folders of them. */
  readonly files: readonly string[];
  /** Where imports are looked for, after the shipped modules and before the files' own folders. */
  readonly searchPaths?: readonly string[] | undefined;
  /** Told of each fault that was mended. */
  readonly warn?: ((warning: Diagnostic) => void) | undefined;
  readonly limits?: Partial<MibLimits> | undefined;
}

const EXTENSIONS_FILE = 'lockstep-smi.yang';

function foldersOf({ files, searchPaths = [] }: TranslateOptions, depth: number): Folder[] {
  const absent = searchPaths.filter((path) => !statOf(path)?.isDirectory());
  if (absent.length > 0) {
    throw new InputError(
      absent.map((file) => ({ file, message: 'is not a folder; check --path' })),
    );
  }
  const own = files.map((path) => (statOf(path)?.isDirectory() ? path : dirname(path)));
  return [...new Set([...searchPaths, ...own])].map((path) => ({
    path,
    depth: searchPaths.includes(path) ? depth : 0,
  }));
}

function withoutRepeats(warn: TranslateOptions['warn']): (warning: Diagnostic) => void {
  const told = new Set<string>();
  return (warning) => {
    const text = formatDiagnostic(warning);
    if (!told.has(text)) warn?.(warning);
    told.add(text);
  };
}

/**
 * Translates MIBs to YANG: for each, the module of RFC 6643 and a `-config` module that makes its
 * writable objects configuration. Throws an `InputError` for faults whose meaning is not plain.
 */
export function translateMibs(options: TranslateOptions): Translation {
  const limits = { ...DEFAULT_MIB_LIMITS, ...options.limits };
  const { maxNesting, maxFileBytes } = limits;
  const warn = withoutRepeats(options.warn);
  const { mibs: given, lists } = readGiven(options.files, limits, warn);
  const searchPath = new SearchPath(foldersOf(options, maxNesting), maxFileBytes);
  const library = new MibLibrary({ given, shipped: shippedMibs(), searchPath, maxNesting, warn });
  library.requireImports();
  const { modules, imports } = translateLibrary(
    library.given,
    new Resolver(library, maxNesting, warn),
    warn,
  );
  const text = readFileSync(join(SHIPPED_MIBS_FOLDER, 'imports', EXTENSIONS_FILE), 'utf8');
  return {
    modules: [...modules, ...lists],
    imports: [...imports, { file: EXTENSIONS_FILE, text }],
  };
}
