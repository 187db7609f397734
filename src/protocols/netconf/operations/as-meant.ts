import type { XmlElement } from '../../../base/index.js';
import { MONITORING, NMDA, WITH_DEFAULTS } from '../namespaces.js';
import { changed } from '../wire/elements.js';

/** The element of an operation, without the slips that well-known clients make in it. */
export function asMeant(operation: XmlElement): XmlElement {
  if (operation.name !== 'get-schema' && operation.name !== 'get-data') return operation;
  function* children(): Iterable<XmlElement> {
    for (const child of operation.children) yield parameterAsMeant(child);
  }
  return changed(operation, { children: children() });
}

function parameterAsMeant(parameter: XmlElement): XmlElement {
  const { name, namespace, scope } = parameter;
  if (name === 'format') {
    // ncclient sends the identity `yang` with no namespace in scope.
    const resolve = (prefix: string) => (prefix === '' ? MONITORING : scope.resolve(prefix));
    return changed(parameter, { scope: { resolve, bindings: () => scope.bindings() } });
  }
  // In get-data this leaf comes from a grouping, but scripts write it as they do in get.
  const isMisplaced = name === 'with-defaults' && namespace === WITH_DEFAULTS;
  return isMisplaced ? changed(parameter, { namespace: NMDA }) : parameter;
}
