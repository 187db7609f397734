import { InputError, messageOf, printable, suggestion } from '../../base/index.js';
import type { Plugin, PluginDefinition, PluginDevice } from './api.js';

const HOOKS = ['start', 'validate', 'prepare', 'commit', 'abort', 'stop'];
const SHAPES = new Map([
  ['name', 'a string'],
  ...['subscribe', 'optionalModules', 'indexes', 'rules'].map((n) => [n, 'an array'] as const),
  ...['derive', 'tables', 'state', 'entryState', 'watch', 'rpcs'].map(
    (name) => [name, 'an object'] as const,
  ),
  ...HOOKS.map((name) => [name, 'a function'] as const),
]);

/** The plug-in's definition for one device. Throws an `InputError` if it has the wrong shape. */
export function definitionOf(plugin: Plugin, device: PluginDevice): PluginDefinition {
  const definition = checkShape(instantiate(plugin, device));
  // Other members are the plug-in's own business, so a likely slip is only a warning.
  for (const [name, value] of Object.entries(definition)) {
    if (SHAPES.has(name)) continue;
    const unused = [...SHAPES].filter(
      ([n, shape]) => !(n in definition) && shape === shapeOf(value),
    );
    const hint = suggestion(name, new Map(unused).keys());
    if (hint) device.log.warn(`plug-in ${definition.name}: ${name} is not part of the API${hint}`);
  }
  return definition;
}

function instantiate(plugin: Plugin, device: PluginDevice): unknown {
  if (typeof plugin !== 'function') return plugin;
  try {
    const made: unknown = plugin(device);
    // A promise is refused, but its rejection must not end the process first.
    if (made instanceof Promise) made.catch(() => undefined);
    return made;
  } catch (cause) {
    const message = `a plug-in's function failed for device ${device.name}: ${messageOf(cause)}`;
    throw new InputError(printable(message), { cause });
  }
}

export function refusal(name: string, problems: readonly string[]): InputError {
  return new InputError(
    problems.map((text) => ({ message: printable(`plug-in ${name}: ${text}`) })),
  );
}

function shapeOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Promise) return 'a promise';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

function checkShape(given: unknown): PluginDefinition {
  if (shapeOf(given) !== 'an object') {
    throw new InputError(
      `a plug-in is an object, or a function that returns one at once, not ${shapeOf(given)}`,
    );
  }
  const members = given as Readonly<Record<string, unknown>>;
  if (typeof members.name !== 'string') throw new InputError('a plug-in needs a name, as a string');
  const problems: string[] = [];
  for (const [name, shape] of SHAPES) {
    const actual = shapeOf(members[name]);
    if (actual !== 'undefined' && actual !== shape)
      problems.push(`${name} must be ${shape}, not ${actual}`);
  }
  if (problems.length > 0) throw refusal(members.name, problems);
  return given as PluginDefinition;
}
