import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeDocument } from '../../../codec/index.js';
import { InputError, messageOf } from '../../../base/index.js';
import type { Schema } from '../../../models/yang/index.js';
import type { Twin } from './build-twin.js';

/** Writes config.xml and state.xml. An earlier pair stays until both new ones are complete. */
export async function writeTwin(
  twin: Twin,
  schema: Schema,
  folder: string,
): Promise<{ config: string; state: string }> {
  const files = { config: join(folder, 'config.xml'), state: join(folder, 'state.xml') };
  const draftOf = (file: string) => `${file}.${process.pid}.tmp`;
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(draftOf(files.config), writeDocument('config', twin.config, schema));
    await writeFile(draftOf(files.state), writeDocument('data', twin.state, schema));
    for (const file of Object.values(files)) await rename(draftOf(file), file);
    return files;
  } catch (cause) {
    await Promise.allSettled(Object.values(files).map((file) => rm(draftOf(file))));
    throw new InputError(`cannot write to ${folder}: ${messageOf(cause)}; choose another --out`, {
      cause,
    });
  }
}
