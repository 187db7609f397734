import { attributeOf, quoted, type XmlElement } from '../../../base/index.js';
import { NetconfError } from '../../../data/index.js';
import type { Selector, Selectors } from '../../../device/index.js';
import { BASE } from '../namespaces.js';

/** A `<filter>` (RFC 6241 6.1, 8.9). Its XPath picks nodes of data, but is a test of an event. */
export function readFilter(
  filter: XmlElement,
  selectors: Selectors,
  xpathAs: 'xpath' | 'xpathTest',
): Selector {
  const attribute = (name: string): string | undefined =>
    attributeOf(filter, name) ??
    attributeOf(filter, name, BASE) ??
    attributeOf(filter, name, filter.namespace);
  const select = attribute('select');
  const type = attribute('type') ?? (select === undefined ? 'subtree' : 'xpath');
  if (type === 'subtree') return selectors.subtree(filter);
  if (type !== 'xpath') {
    const message = `the type of a filter is subtree or xpath, not ${quoted(type)}`;
    throw attributeError('bad-attribute', 'type', message);
  }
  if (select === undefined) {
    throw attributeError('missing-attribute', 'select', 'an xpath filter needs a select attribute');
  }
  return selectors[xpathAs](select, filter.scope);
}

function attributeError(tag: NetconfError['tag'], name: string, message: string): NetconfError {
  return new NetconfError(tag, message, {
    type: 'protocol',
    info: [
      { name: 'bad-attribute', value: name },
      { name: 'bad-element', value: 'filter' },
    ],
  });
}
