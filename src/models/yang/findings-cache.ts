import { createHash, randomUUID } from 'node:crypto';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { ModuleSet } from './modules/module-set.js';
import type { Report } from './problems.js';
import type { Schema } from './schema.js';

/** What checking all of a large set of modules has shown. The schema itself is never stored. */
export interface Findings extends Pick<Schema, 'fingerprint' | 'userFingerprint'> {
  readonly reports: readonly Report[];
  /** The modules that leafrefs made implemented, round by round. */
  readonly referenced: readonly (readonly string[])[];
}

/** Less text than this is checked in about the time that it takes to look it up. */
const FEWEST_CHARACTERS = 2_000_000;
const MOST_ENTRIES = 200;
const ENTRY_NAME = /^models-[\da-f]{64}$/;

/**
 * Spares later starts the check. An entry is named by a digest of all that the check depends on,
 * so it cannot be stale. A folder that cannot be read or written only costs time.
 */
export class FindingsCache {
  private constructor(
    private readonly folder: string,
    private readonly file: string,
  ) {}

  /** `choices` are the options that bear on the outcome. Undefined if the modules are few. */
  static of(folder: string, modules: ModuleSet, choices: unknown): FindingsCache | undefined {
    const texts = modules.all.flatMap(({ module }) => [module, ...module.submodules]);
    if (texts.reduce((sum, { text }) => sum + text.length, 0) < FEWEST_CHARACTERS) return undefined;
    // This file is written anew by each build and each installation of the compiler.
    const { size, mtimeMs, ctimeMs } = statSync(new URL(import.meta.url));
    const roles = modules.all.map((linked) => [
      linked.parts.map(({ file }) => file),
      [modules.isExcluded(linked), modules.isKept(linked), modules.served(linked) === linked],
    ]);
    const given = [...modules.given].map((linked) => modules.all.indexOf(linked));
    const hash = createHash('sha256');
    hash.update(JSON.stringify([size, mtimeMs, ctimeMs, choices, roles, given], asArrays));
    for (const { text } of texts) hash.update(`${text.length} `).update(text);
    return new FindingsCache(folder, join(folder, `models-${hash.digest('hex')}`));
  }

  read(): Findings | undefined {
    try {
      const [checksum, json = ''] = readFileSync(this.file, 'utf8').split('\n');
      return checksum === checksumOf(json) ? (JSON.parse(json) as Findings) : undefined;
    } catch {
      return undefined;
    }
  }

  write(findings: Findings): void {
    const json = JSON.stringify(findings);
    const draft = `${this.file}.${randomUUID()}`;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(draft, `${checksumOf(json)}\n${json}`, { mode: 0o600 });
      renameSync(draft, this.file);
      this.#removeOldest();
    } catch {
      // The next start checks the modules again.
    }
  }

  #removeOldest(): void {
    const entries = readdirSync(this.folder)
      .filter((name) => ENTRY_NAME.test(name))
      .map((name) => join(this.folder, name))
      .map((file) => ({ file, written: statSync(file).mtimeMs }))
      .sort((a, b) => b.written - a.written);
    for (const { file } of entries.slice(MOST_ENTRIES)) rmSync(file, { force: true });
  }
}

function asArrays(_key: string, value: unknown): unknown {
  return value instanceof Map || value instanceof Set ? [...(value as Iterable<unknown>)] : value;
}

function checksumOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
