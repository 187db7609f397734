import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../base/index.js';
import { readModuleSources, type ModuleSource } from '../yang/index.js';
import { SHIPPED_MIBS_FOLDER } from './library/shipped-mibs.js';
import type { Translation } from './translate/translate-library.js';

const SMIV2_FILE = 'ietf-yang-smiv2.yang';
const MODULE_NAME = /^module ([\w.-]+)/m;

/** Writes a folder that other YANG tools can load as it is. Returns the files written. */
export function writeTranslation({ modules, imports }: Translation, folder: string): string[] {
  const smiv2 = readModuleSources(join(SHIPPED_MIBS_FOLDER, '..', 'protocol', SMIV2_FILE));
  const sources = [...modules, ...imports, ...smiv2];
  const pathOf = ({ text }: ModuleSource) =>
    join(folder, `${MODULE_NAME.exec(text)?.[1] ?? ''}.yang`);
  try {
    mkdirSync(folder, { recursive: true });
    for (const source of sources) writeFileSync(pathOf(source), source.text);
  } catch (cause) {
    const message = `cannot be written: ${messageOf(cause)}; choose another folder with --out`;
    throw new InputError({ file: folder, message }, { cause });
  }
  return sources.map(pathOf);
}
