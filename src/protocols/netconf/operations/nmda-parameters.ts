// The parameters that get-data, edit-data and compare have in common.
import type { DatastoreName } from '../../../device/datastore/actor.js';
import { invalidParameter } from '../../../device/datastore/refusals.js';
import type { Filter } from '../filters/filters.js';
import type { Call } from './operation.js';

export type NmdaDatastore = DatastoreName | 'intended' | 'operational';

/** The datastore that an identity-valued parameter names. */
export function datastoreIn({ input, device }: Call, parameter: string): NmdaDatastore {
  const identity = input.required(parameter);
  const offered = [...device.capabilities.datastores, 'intended', 'operational'] as const;
  const name = offered.find((each) => identity === `ietf-datastores:${each}`);
  if (name) return name;
  throw invalidParameter(`there is no datastore ${identity}; there are ${offered.join(', ')}`);
}

/** The prefixes of an `xpath-filter` are module names by now. */
export function nmdaFilter({ input, device: { filters } }: Call): Filter | undefined {
  const [subtree, select] = [input.content('subtree-filter'), input.optional('xpath-filter')];
  if (subtree) return filters.subtree(subtree);
  const noPrefixes = { resolve: () => undefined, bindings: () => new Map<string, string>() };
  return select === undefined ? undefined : filters.xpath(select, noPrefixes);
}
