import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import {
  InputError,
  packageFile,
  quoted,
  readDocument,
  schemaFaults,
  type Diagnostic,
  type SchemaFault,
} from '../base/index.js';
import { isPersonalityFile } from '../protocols/netconf/index.js';
import type { Settings } from './settings.js';

const SCHEMA = packageFile('schemas/settings.schema.json');

/** The keys that hold paths, at the top or in a device, a user or `tls`. */
const PATH_KEYS = new Set([
  ...['data', 'yang', 'mib', 'path', 'like', 'init', 'state', 'plugins'],
  ...['hostKey', 'authorizedKeysFile', 'replyFile', 'urlFolder', 'cert', 'key', 'clientCa'],
]);

function* repeatedNames(list: string, entries: readonly { name: string }[]): Iterable<SchemaFault> {
  const seen = new Set<string>();
  for (const [index, { name }] of entries.entries()) {
    const message = `${list} has ${quoted(name)} twice; give each its own name`;
    if (seen.has(name)) yield { path: [list, String(index), 'name'], message };
    seen.add(name);
  }
}

function contradictionsIn({ memory, store, devices = 1, users = [] }: Settings): SchemaFault[] {
  const bothStores = { path: ['store'], message: 'memory and store exclude each other; keep one' };
  return [
    ...(memory && store !== undefined ? [bothStores] : []),
    ...repeatedNames('devices', typeof devices === 'number' ? [] : devices),
    ...repeatedNames('users', users),
  ];
}

function withPathsFrom<T extends object>(folder: string, holder: T): T {
  const locate = (path: string): string => {
    if (/^~[/\\]/.test(path)) return join(homedir(), path.slice(1));
    return isAbsolute(path) ? path : join(folder, path);
  };
  const convert = (key: string, value: unknown): unknown => {
    if (Array.isArray(value)) return value.map((item) => convert(key, item));
    if (key === 'personality' && isPersonalityFile(String(value))) return locate(String(value));
    if (typeof value === 'string') return PATH_KEYS.has(key) ? locate(value) : value;
    const isEntry = ['devices', 'users', 'replies', 'tls'].includes(key) && value instanceof Object;
    return isEntry ? withPathsFrom(folder, value) : value;
  };
  return Object.fromEntries(
    Object.entries(holder).map(([key, value]) => [key, convert(key, value)]),
  ) as T;
}

/** A settings file, whose paths are relative to its own folder. */
export async function readSettings(
  file: string,
  warn?: (warning: Diagnostic) => void,
): Promise<Settings> {
  const settings = await readDocument<Settings>(file, SCHEMA, { warn, check: contradictionsIn });
  return withPathsFrom(dirname(file), settings);
}

/** Holds settings that come from code to the rules of a file, since JavaScript has no types. */
export async function checkSettings(settings: Settings): Promise<void> {
  const { plugins } = settings;
  const files: unknown = Array.isArray(plugins)
    ? plugins.filter((p) => typeof p === 'string')
    : plugins;
  const misfits = await schemaFaults({ ...settings, plugins: files }, SCHEMA);
  const faults = misfits.length > 0 ? misfits : contradictionsIn(settings);
  if (faults.length > 0) throw new InputError(faults.map(({ message }) => ({ message })));
}
