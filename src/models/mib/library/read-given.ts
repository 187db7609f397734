import { InputError, readTextFile, type Diagnostic } from '../../../base/index.js';
import type { ModuleSource } from '../../yang/index.js';
import type { MibLimits } from '../limits.js';
import { translateObjectList } from '../list/translate-object-list.js';
import { findModules } from '../smi/find-modules.js';
import { filesIn, statOf } from './files-in.js';
import type { ModuleFile } from './search-path.js';
import { SMI_MODULE_NAMES } from './smi-modules.js';

export interface Given {
  readonly mibs: ModuleFile[];
  /** The modules made from CSV lists of objects. */
  readonly lists: ModuleSource[];
}

const NO_MODULE = 'holds no MIB module: there is no line "NAME DEFINITIONS ::= BEGIN"';

function distinctModules(modules: readonly ModuleFile[]): ModuleFile[] {
  const named = new Map<string, ModuleFile>();
  const clashes: Diagnostic[] = [];
  for (const module of modules) {
    const { name, file, line, body } = module;
    const first = named.get(name) ?? module;
    named.set(name, first);
    if (first.body.trim() === body.trim()) continue;
    const message = `defines ${name}, and so does ${first.file}; load one of them at a time`;
    clashes.push({ message, file, line });
  }
  if (clashes.length > 0) throw new InputError(clashes);
  return [...named.values()];
}

/** Reads the files and folders that the user named. */
export function readGiven(
  paths: readonly string[],
  limits: MibLimits,
  warn: (warning: Diagnostic) => void,
): Given {
  const mibs: ModuleFile[] = [];
  const lists: ModuleSource[] = [];
  const read = (file: string): boolean => {
    const text = readTextFile(file, { maxBytes: limits.maxFileBytes, warn });
    const modules = findModules(text);
    for (const module of modules) {
      if (!SMI_MODULE_NAMES.has(module.name)) mibs.push({ ...module, file });
      else warn({ file, message: `${module.name} is part of the SMI and has no YANG module` });
    }
    const isList = modules.length === 0 && isObjectList(file, text);
    if (isList) lists.push(translateObjectList(file, text, warn));
    return isList || modules.length > 0;
  };
  for (const path of paths) {
    const files = statOf(path)?.isDirectory() ? filesIn(path, limits.maxNesting) : [path];
    const others = files.filter((file) => !read(file));
    if (others.length === files.length) throw new InputError({ file: path, message: NO_MODULE });
    for (const file of others) warn({ file, message: `skipped, as it ${NO_MODULE}` });
  }
  return { mibs: distinctModules(mibs), lists };
}

const ROW_WITH_OID = /[,;\t|][ "]{0,4}\.?1(\.\d+){4}/;

/** Whether a file given as a MIB is a table of names, OIDs and types. */
function isObjectList(file: string, text: string): boolean {
  if (/\.[ct]sv$/i.test(file)) return true;
  return !/\bDEFINITIONS\b/.test(text) && ROW_WITH_OID.test(text.slice(0, 4096));
}
