import { dirname } from 'node:path';
import type { Diagnostic } from '../../base/index.js';
import {
  isFolder,
  moduleNameOfFile,
  readModuleSources,
  type ModelFault,
  type PlatformModules,
} from '../../models/yang/index.js';
import type { ModelSettings } from '../settings.js';

export interface UserModules extends PlatformModules {
  /** Where imports are sought. */
  readonly searchPaths: readonly string[];
}

interface Reading {
  readonly isExcluded: (module: string) => boolean;
  readonly isShipped: (module: string) => boolean;
  readonly warn: (warning: Diagnostic) => void;
  readonly note: (message: string) => void;
  /** Only for a lenient load. */
  readonly onFault: ((fault: ModelFault) => void) | undefined;
}

/** Reads the YANG files that the settings ask for. */
export async function readUserModules(
  { yang = [], path = [], like, exclude = [], limits }: ModelSettings,
  { isExcluded, isShipped, warn, note, onFault }: Reading,
): Promise<UserModules> {
  const options = {
    warn,
    limits: limits?.yang,
    subfolders: true,
    isWanted: (file: string) => !isExcluded(moduleNameOfFile(file)),
    onUnreadable: onFault && ((fault: Diagnostic) => onFault({ ...fault, loss: 'module' })),
  };
  // A file that the user names must be there, however lenient the load.
  const read = (one: string) =>
    readModuleSources(one, isFolder(one) ? options : { ...options, onUnreadable: undefined });
  const given = yang.filter(isFolder);
  if (like === undefined || !onFault) {
    const searchPaths = exclude.length > 0 ? [...path, ...given] : path;
    return {
      sources: yang.flatMap(read),
      features: new Map(),
      capabilities: undefined,
      searchPaths,
    };
  }
  const named = yang.filter((one) => !isFolder(one)).flatMap(read);
  const names = new Set(named.map(({ file }) => moduleNameOfFile(file)));
  const folders = [...(given.length > 0 ? given : [dirname(like)]), ...path];
  const { modulesLike } = await import('../../models/yang/platform/modules-like.js');
  const isSettled = (module: string) => isExcluded(module) || names.has(module);
  const listed = modulesLike(like, { ...options, folders, isSettled, isShipped, note, onFault });
  return { ...listed, sources: [...listed.sources, ...named], searchPaths: folders };
}
