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

const PROSE: ReadonlySet<string> = new Set(['description', 'reference']);

/** Statements that say nothing of what a configuration may hold, or of what it means. */
const BESIDE_CONFIGURATION: ReadonlySet<string> = new Set([
  ...[...PROSE, 'contact', 'error-message', 'organization', 'revision'],
  ...['action', 'notification', 'rpc'],
]);

/**
 * Digests of statements and features. Layout, comments, descriptions and the order of files do not
 * count. Stores hold `userFingerprint`, so every release must compute it in this way.
 */
export function fingerprints(
  modules: readonly LinkedModule[],
  shipped: Shipped = { files: NOTHING, fixedFeatures: NOTHING, selection: '' },
  isLenient = false,
): Pick<Schema, 'fingerprint' | 'userFingerprint'> {
  const [ofAll, ofUser]: [string[], string[]] = [[], []];
  for (const { module, parts } of modules) {
    const features = module.features.join();
    const chosen = shipped.fixedFeatures.has(module.name) ? '' : features;
    const rest: Statement[] = [];
    const text = textOf(parts, BESIDE_CONFIGURATION, rest);
    const ofConfiguration = digest(`${String(module.implemented)} ${chosen} ${text}`);
    if (!parts.some(({ file }) => shipped.files.has(file))) ofUser.push(ofConfiguration);
    const places = rest.map(({ parent }) => parent?.argument).join();
    ofAll.push(digest(`${ofConfiguration} ${features} ${places} ${textOf(rest, PROSE, [])}`));
  }
  // What a lenient device has stored may not pass a strict one's checks.
  const mode = isLenient ? 'lenient ' : '';
  return {
    fingerprint: digest(mode + ofAll.sort().join()),
    userFingerprint: digest([mode + shipped.selection, ...ofUser.sort()].join()),
  };
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** What is `skipped` goes to `rest`, unless it is prose. */
function textOf(
  statements: readonly Statement[],
  skipped: ReadonlySet<string>,
  rest: Statement[],
): string {
  let text = '';
  for (const statement of statements) {
    const { keyword, argument, children } = statement;
    if (!skipped.has(keyword)) {
      text += `${keyword} ${argument.length} ${argument}{${textOf(children, skipped, rest)}}`;
    } else if (!PROSE.has(keyword)) rest.push(statement);
  }
  return text;
}
