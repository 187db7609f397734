// Conditional requests (RFC 8040 3.4.1, RFC 9110 13). Every resource has the validators of `running`.
import { randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Encoding } from './media-types.js';

export interface Version {
  readonly commit: number;
  readonly modified: Date;
}

export class EntityTags {
  /** Commit numbers start again in a new or restored store, where an old tag must not match. */
  private readonly load = randomBytes(4).toString('hex');

  headersFor({ commit, modified }: Version, encoding: Encoding): Record<string, string> {
    return {
      ETag: `"${this.load}-${commit}-${encoding}"`,
      'Last-Modified': modified.toUTCString(),
    };
  }

  /** Whether a list of tags has that of `commit`, in the given encoding or else in either. */
  includes(list: string, commit: number, encoding?: Encoding): boolean {
    const tags = list.split(',').map((tag) => tag.trim());
    return (encoding ? [encoding] : ['json', 'xml']).some((each) =>
      tags.includes(`"${this.load}-${commit}-${each}"`),
    );
  }
}

/** HTTP dates have whole seconds. Undefined for a header that is absent or is no date. */
function isModifiedSince(date: string | undefined, { modified }: Version): boolean | undefined {
  const since = Date.parse(date ?? '');
  return Number.isNaN(since) ? undefined : modified.getTime() >= since + 1000;
}

/** Whether the request depends on the version, and not only on whether its target exists. */
export function asksForVersion(headers: IncomingHttpHeaders): boolean {
  const tags = [headers['if-match'], headers['if-none-match']];
  return (
    tags.some((list) => list !== undefined && list !== '*') || 'if-unmodified-since' in headers
  );
}

/** True if the client knows of another version than this. `version` is undefined if there is none. */
export function isOutOfDate(
  headers: IncomingHttpHeaders,
  tags: EntityTags,
  version: Version | undefined,
): boolean {
  const list = headers['if-match'];
  if (list !== undefined) return list !== '*' && !(version && tags.includes(list, version.commit));
  return version !== undefined && isModifiedSince(headers['if-unmodified-since'], version) === true;
}

/** True if the client says that it has this version. */
export function isKnown(
  headers: IncomingHttpHeaders,
  tags: EntityTags,
  version: Version,
  encoding?: Encoding,
): boolean {
  const list = headers['if-none-match'];
  if (list !== undefined) return tags.includes(list.replaceAll('W/', ''), version.commit, encoding);
  return encoding !== undefined && isModifiedSince(headers['if-modified-since'], version) === false;
}
