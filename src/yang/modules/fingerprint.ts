import { createHash } from 'node:crypto';
import type { Schema } from '../schema.js';
import type { Statement } from '../syntax/statement.js';
import type { LinkedModule } from './linked-module.js';

/** The modules that come with the release, which an upgrade may change. */
export interface Shipped {
  readonly files: ReadonlySet<string>;
  /** Names the part of them that the user asked for. */
  readonly selection: string;
}

/**
 * Digests of statements and features. Layout, comments and the order of files do not count.
 * Stores hold `userFingerprint`, so every release must compute it in this way.
 */
export function fingerprints(
  modules: readonly LinkedModule[],
  shipped: Shipped = { files: new Set(), selection: '' },
): Pick<Schema, 'fingerprint' | 'userFingerprint'> {
  const digests = modules.map(({ module, parts }) =>
    digest(`${String(module.implemented)} ${module.features.join()} ${textOf(parts)}`),
  );
  const users = digests.filter((_, at) => !shipped.files.has(modules[at]?.parts[0]?.file ?? ''));
  return {
    fingerprint: digest(digests.sort().join()),
    userFingerprint: digest([shipped.selection, ...users.sort()].join()),
  };
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function textOf(statements: readonly Statement[]): string {
  let text = '';
  for (const { keyword, argument, children } of statements) {
    text += `${keyword} ${argument.length} ${argument}{${textOf(children)}}`;
  }
  return text;
}
