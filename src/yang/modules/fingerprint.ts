import { createHash } from 'node:crypto';
import type { Statement } from '../syntax/statement.js';
import type { LinkedModule } from './linked-module.js';

/** A digest of statements and features. Layout, comments and the order of files do not count. */
export function fingerprint(modules: readonly LinkedModule[]): string {
  const digests = modules.map(({ module, parts }) =>
    digest(`${String(module.implemented)} ${module.features.join()} ${textOf(parts)}`),
  );
  return digest(digests.sort().join());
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
