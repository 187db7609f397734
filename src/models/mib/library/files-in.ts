import { readdirSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../base/index.js';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort();
  } catch (error) {
    throw new InputError({ file: folder, message: `cannot read this folder: ${messageOf(error)}` });
  }
}

/** The files of a folder and then those of its subfolders, `depth` levels down, in a fixed order. */
export function filesIn(folder: string, depth: number, seen = new Set<string>()): string[] {
  const entries = namesIn(folder).map((name) => {
    const path = join(folder, name);
    return { path, stats: statOf(path) };
  });
  const files = entries.filter(({ stats }) => stats?.isFile()).map(({ path }) => path);
  const below = entries.flatMap(({ path, stats }) => {
    const identity = `${stats?.dev ?? 0}:${stats?.ino ?? 0}`;
    if (depth === 0 || !stats?.isDirectory() || seen.has(identity)) return [];
    return filesIn(path, depth - 1, seen.add(identity));
  });
  return files.concat(below);
}
