import { createHash } from 'node:crypto';
import type { Schema } from '../schema.js';
import type { Statement } from '../syntax/statement.js';
import type { LinkedModule } from './linked-module.js';

/** What comes with the release, and may change in an upgrade. */
export interface Shipped {
  readonly files: ReadonlySet<string>;
  /** The modules whose features the release chooses, even in a user's copy of them. */
  readonly fixedFeatures: ReadonlySet<string>;
  /** Names the part of the files that the user asked for. */
  readonly selection: string;
}

const NOTHING: ReadonlySet<string> = new Set();

/** Statements that say nothing of what a configuration may hold, or of what it means. */
const BESIDE_CONFIGURATION: ReadonlySet<string> = new Set([
  ...['contact', 'description', 'error-message', 'organization', 'reference', 'revision'],
  ...['action', 'notification', 'rpc'],
]);

/**
 * Digests of statements and features. Layout, comments and the order of files do not count.
 * Stores hold `userFingerprint`, so every release must compute it in this way.
 */
export function fingerprints(
  modules: readonly LinkedModule[],
  shipped: Shipped = { files: NOTHING, fixedFeatures: NOTHING, selection: '' },
): Pick<Schema, 'fingerprint' | 'userFingerprint'> {
  const ofUser = modules
    .filter(({ parts }) => !parts.some(({ file }) => shipped.files.has(file)))
    .map((linked) => digestOf(linked, BESIDE_CONFIGURATION, shipped.fixedFeatures));
  const ofAll = modules.map((linked) => digestOf(linked, NOTHING, NOTHING));
  return {
    fingerprint: digest(ofAll.sort().join()),
    userFingerprint: digest([shipped.selection, ...ofUser.sort()].join()),
  };
}

function digestOf(
  { module, parts }: LinkedModule,
  skipped: ReadonlySet<string>,
  fixedFeatures: ReadonlySet<string>,
): string {
  const features = fixedFeatures.has(module.name) ? '' : module.features.join();
  return digest(`${String(module.implemented)} ${features} ${textOf(parts, skipped)}`);
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function textOf(statements: readonly Statement[], skipped: ReadonlySet<string>): string {
  let text = '';
  for (const { keyword, argument, children } of statements) {
    if (skipped.has(keyword)) continue;
    text += `${keyword} ${argument.length} ${argument}{${textOf(children, skipped)}}`;
  }
  return text;
}
