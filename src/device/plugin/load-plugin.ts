import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Deadline, InputError, messageOf, printable } from '../../base/index.js';
import type { Plugin } from './api.js';
import { DEFAULT_PLUGIN_LIMITS } from './limits.js';

/** The default export of a JavaScript module. `PluginHost` checks its shape. */
export async function loadPlugin(
  file: string,
  timeoutMs = DEFAULT_PLUGIN_LIMITS.timeoutMs,
): Promise<Plugin> {
  const refusal = (message: string, cause?: unknown): InputError =>
    new InputError({ file, line: lineIn(file, cause), message: printable(message) }, { cause });
  let plugin: unknown;
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error('no such file');
    ({ default: plugin } = await importWithin(file, timeoutMs));
  } catch (cause) {
    // Node keeps the place of a syntax error in an ES module to itself.
    const isPlaceless = cause instanceof SyntaxError && lineIn(file, cause) === undefined;
    const advice = isPlaceless ? '; run the file with node to see where' : '';
    throw refusal(`the plug-in cannot be loaded: ${messageOf(cause)}${advice}`, cause);
  }
  // TypeScript's CommonJS output nests the default export.
  const { default: nested = plugin } = Object(plugin) as { default?: unknown };
  if (typeof nested === 'function' || (typeof nested === 'object' && nested))
    return nested as Plugin;
  throw refusal('a plug-in is the default export; write export default { name: … }');
}

/** Node would end without a word on a top-level `await` that never settles. */
function importWithin(file: string, timeoutMs: number): Promise<{ default?: unknown }> {
  const deadline = new Deadline();
  return new Promise<{ default?: unknown }>((resolve, reject) => {
    deadline.set(timeoutMs, () => reject(new Error(`it is still loading after ${timeoutMs} ms`)));
    import(pathToFileURL(file).href).then(resolve, reject);
  }).finally(() => deadline.clear());
}

/** The line of `file` that the stack of `thrown` names first. */
function lineIn(file: string, thrown: unknown): number | undefined {
  const stack = (thrown instanceof Error && thrown.stack) || '';
  const rest =
    stack.split(`${pathToFileURL(file).href}:`)[1] ?? stack.split(`${resolve(file)}:`)[1];
  return Number.parseInt(rest ?? '') || undefined;
}
