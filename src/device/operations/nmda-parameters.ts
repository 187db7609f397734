// The parameters that get-data, edit-data and compare have in common (RFC 8526, RFC 9144).
import type { Capabilities } from '../capabilities.js';
import { invalidParameter } from '../datastore/refusals.js';
import type { NmdaDatastore } from '../read/query.js';
import type { Selector, Selectors } from '../read/selectors.js';
import type { Parameters } from './parameters.js';

/** The datastore that an identity of `ietf-datastores` names. */
export function nmdaDatastore(identity: string, capabilities: Capabilities): NmdaDatastore {
  const offered = [...capabilities.datastores, 'intended', 'operational'] as const;
  const name = offered.find((each) => identity === `ietf-datastores:${each}`);
  if (name) return name;
  throw invalidParameter(`there is no datastore ${identity}; there are ${offered.join(', ')}`);
}

/** The prefixes of an XPath parameter have been turned into module names when it was read. */
export function nmdaSelector(
  input: Parameters,
  select: Selectors,
  prefix = '',
): Selector | undefined {
  const subtree = input.content(`${prefix}subtree-filter`);
  if (subtree) return select.subtree(subtree);
  const xpath = input.optional(`${prefix}xpath-filter`);
  return xpath === undefined ? undefined : select.xpath(xpath);
}
