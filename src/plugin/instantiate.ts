import { InputError } from '../text/input-error.js';
import { printable } from '../text/printable.js';
import { messageOf } from '../work/message-of.js';
import type { Plugin, PluginDevice } from './api.js';

/** The plug-in's definition for one device, not yet checked. */
export function instantiate(plugin: Plugin, device: PluginDevice): unknown {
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
