// What OpenSSH's client configuration says about reaching a host.
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { glob, parse } from 'ssh-config';
import { InputError, messageOf, quoted, readTextFile } from '../../base/index.js';

/** A file, or true for `~/.ssh/config` if there is one. */
export type SshConfigChoice = string | boolean;

export interface HostSettings {
  readonly hostName?: string;
  readonly user?: string;
  readonly port?: number;
  readonly identityFiles: readonly string[];
  readonly knownHosts?: string;
  /** `[USER@]HOST[:PORT]` of each jump host, the nearest first. */
  readonly jumps: readonly string[];
  readonly hasProxyCommand?: boolean;
}

const NOTHING: HostSettings = { identityFiles: [], jumps: [] };
const MOST_INCLUDES = 16;
const INCLUDE = /^[ \t]*include[ \t=]+(.*)$/gim;
const SECTION = /^[ \t]*(?:host|match)[ \t=].*$/gim;
/** The parser would act on these by running a program. */
const CANONICALIZING = /^[ \t]*canonical\w*[ \t=].*$/gim;
const LOOPBACK = /^(?:localhost|127\.[\d.]+|::1)$/;

const fromHome = (path: string): string => path.replace(/^~(?=$|\/)/, () => homedir());

function filesLike(pattern: string): string[] {
  const path = resolve(homedir(), '.ssh', fromHome(pattern.replace(/^"(.*)"$/, '$1')));
  const folder = dirname(path);
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries
    .filter((entry) => !entry.isDirectory() && glob(basename(path), entry.name))
    .map(({ name }) => join(folder, name))
    .sort();
}

function textWithIncludes(file: string, depth = 0): string {
  if (depth > MOST_INCLUDES) throw new InputError({ file, message: 'includes itself' });
  const text = readTextFile(file);
  return text.replace(INCLUDE, (_line, patterns: string, offset: number) => {
    // The section that holds the Include goes on after it.
    const section = text.slice(0, offset).match(SECTION)?.at(-1) ?? 'Host *';
    const files = (patterns.match(/"[^"]*"|\S+/g) ?? []).flatMap(filesLike);
    return files.map((it) => `${textWithIncludes(it, depth + 1)}\n${section}`).join('\n');
  });
}

function valuesFor(host: string, file: string): Partial<Record<string, string | string[]>> {
  const text = textWithIncludes(file).replace(CANONICALIZING, '');
  // A `Host *` is written for other machines, and must not send a local lab through a jump host.
  if (LOOPBACK.test(host) && !text.match(SECTION)?.some((line) => line.includes(host))) return {};
  try {
    return parse(text).compute(host, { ignoreCase: true, matchExec: false });
  } catch (cause) {
    throw new InputError({ file, message: messageOf(cause) }, { cause });
  }
}

export function hostSettings(host: string, choice: SshConfigChoice = false): HostSettings {
  const file = choice === true ? join(homedir(), '.ssh', 'config') : choice;
  if (file === false || (choice === true && !existsSync(file))) return NOTHING;
  const values = valuesFor(host, file);
  const all = (key: string): string[] => [values[key] ?? []].flat().filter((it) => it !== 'none');
  const [[port], [user]] = [all('port'), all('user')];
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65535)) {
    throw new InputError({ file, message: `the Port ${quoted(port)} of ${host} is not a port` });
  }
  const hostName = all('hostname')[0]?.replaceAll('%h', host);
  const tokens = new Map(Object.entries({ h: hostName ?? host, n: host, r: user, d: homedir() }));
  const pathOf = (text: string): string =>
    fromHome(text).replace(/%(.)/g, (token, letter: string) => tokens.get(letter) ?? token);
  return {
    hostName,
    user,
    port: port === undefined ? undefined : Number(port),
    identityFiles: all('identityfile').map(pathOf),
    knownHosts: all('userknownhostsfile').map(pathOf)[0],
    jumps: all('proxyjump').flatMap((it) => it.split(',').map((hop) => hop.trim())),
    hasProxyCommand: all('proxycommand').length > 0,
  };
}
