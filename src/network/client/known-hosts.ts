import { createHmac } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { decodeText, readTextFile, type Address } from '../../base/index.js';
import { formatPublicKey } from '../../protocols/transport/index.js';

export interface KnownKey {
  readonly key: Buffer;
  readonly isRevoked: boolean;
  readonly line: number;
}

const SSH_PORT = 22;

/** How OpenSSH writes an address in the file. */
export function knownName({ host, port }: Address): string {
  return (port === SSH_PORT ? host : `[${host}]:${port}`).toLowerCase();
}

/** `*` and `?` as in sshd(8), in time bounded by the product of the lengths. */
function matchesWildcard(pattern: string, name: string): boolean {
  let [at, star, resumeAt] = [0, -1, 0];
  for (let index = 0; index < name.length;) {
    if (pattern[at] === '*') [star, resumeAt] = [at++, index];
    else if (pattern[at] === '?' || pattern[at] === name[index]) [at, index] = [at + 1, index + 1];
    else if (star >= 0) [at, index] = [star + 1, ++resumeAt];
    else return false;
  }
  return !/[^*]/.test(pattern.slice(at));
}

function matches(hosts: string, name: string): boolean {
  if (hosts.startsWith('|1|')) {
    const [salt = '', hash] = hosts.slice(3).split('|');
    return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
  }
  const matching = hosts
    .toLowerCase()
    .split(',')
    .filter((pattern) => matchesWildcard(pattern.replace(/^!/, ''), name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** The keys that a known_hosts file lists for `name`. Certificate authorities are left out. */
export function knownKeys(file: string, name: string): KnownKey[] {
  if (!existsSync(file)) return [];
  return readTextFile(file)
    .split('\n')
    .flatMap((text, index) => {
      const fields = text.trim().split(/\s+/);
      const isRevoked = fields[0] === '@revoked';
      const [hosts = '', , key] = fields.slice(isRevoked ? 1 : 0);
      if (key === undefined || /^[#@]/.test(hosts) || !matches(hosts, name)) return [];
      return [{ key: Buffer.from(key, 'base64'), isRevoked, line: index + 1 }];
    });
}

export function addKnownKey(file: string, name: string, key: Buffer): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const text = decodeText(bytes, { file });
  const entry = `${text === '' || text.endsWith('\n') ? '' : '\n'}${name} ${formatPublicKey(key)}\n`;
  // A line of UTF-8 at the end of a UTF-16 file would spoil it.
  if (bytes.includes(0)) writeFileSync(file, text + entry);
  else appendFileSync(file, entry, { mode: 0o600 });
}
