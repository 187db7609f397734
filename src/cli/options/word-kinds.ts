// What a word on the command line looks like, for telling a flag's values from an argument.
import { statSync, type Stats } from 'node:fs';
import { readTextFile } from '../../base/index.js';

const MODEL_FILE = /\.(?:yang|yin|mib|my|[ct]sv)$/i;
const DATA_FILE = /\.(?:xml|json|ya?ml)$/i;
const MIB_HEADER = /^[^<]{0,200}\bDEFINITIONS\s*::=\s*BEGIN\b/m;
const WILDCARD = /[*?]/;

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function holdsMib(file: string): boolean {
  try {
    return MIB_HEADER.test(readTextFile(file));
  } catch {
    return false;
  }
}

/** Whether a word after a model flag names a file of data, a plan or a walk, and not more models. */
export function isInputFile(word: string, flag: string): boolean {
  const found = statOf(word);
  if (found?.isDirectory()) return false;
  if (DATA_FILE.test(word)) return true;
  // Only --exclude takes words that are not paths. A mistyped path is reported in either place.
  if (!found) return flag !== '--exclude' || (/[./]/.test(word) && !WILDCARD.test(word));
  // A pipe can be read only once, so it is not looked into.
  return !MODEL_FILE.test(word) && !(flag === '--mib' && found.isFile() && holdsMib(word));
}

/** Whether a word after a model flag names a module or a node, and not more models. */
export function isNodeName(word: string, flag: string): boolean {
  if (word === '/' || word.includes('[')) return true;
  if (flag === '--exclude') return !WILDCARD.test(word);
  return !statOf(word) && !MODEL_FILE.test(word);
}

export function isPublicKeyFile(word: string): boolean {
  return /\.pub$|authorized_keys|\//.test(word) && statOf(word) !== undefined;
}
