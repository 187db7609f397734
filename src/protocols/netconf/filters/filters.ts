import { NetconfError } from '../../../data/refusal.js';
import type { Branch } from '../../../data/tree.js';
import { quoted } from '../../../base/text/printable.js';
import type { Work } from '../../../base/work/work.js';
import type { NamespaceScope, XmlElement } from '../../../base/xml/element.js';
import { attributeOf } from '../../../base/xml/query.js';
import type { DataSchema, Schema } from '../../../models/yang/schema.js';
import type { Capabilities } from '../capabilities.js';
import { BASE } from '../namespaces.js';
import { mayTouch, subtreeFilter } from '../../../codec/xml/subtree/subtree-filter.js';
import { xpathFilter, type XPathFilterLimits } from '../../../device/read/xpath-filter.js';

export type XPathLimits = Partial<XPathFilterLimits> | undefined;

export interface Filter {
  /** False only if nothing of `node` can be selected, so that its state need not be gathered. */
  readonly mayTouch: (node: DataSchema) => boolean;
  apply(root: Branch, schema: Schema): Work<Branch>;
}

/** Reads the filters of a device's requests. */
export class Filters {
  constructor(
    private readonly capabilities: Capabilities,
    private readonly limits: XPathLimits,
  ) {}

  /** A `<filter>` (RFC 6241 6.1, 8.9). `rewrite` adapts an XPath expression before it is read. */
  read(filter: XmlElement, rewrite = (select: string): string => select): Filter {
    const attribute = (name: string): string | undefined =>
      attributeOf(filter, name) ??
      attributeOf(filter, name, BASE) ??
      attributeOf(filter, name, filter.namespace);
    const select = attribute('select');
    const type = attribute('type') ?? (select === undefined ? 'subtree' : 'xpath');
    if (type === 'subtree') return this.subtree(filter);
    if (type !== 'xpath') {
      const message = `the type of a filter is subtree or xpath, not ${quoted(type)}`;
      throw attributeError('bad-attribute', 'type', message);
    }
    if (select === undefined) {
      throw attributeError(
        'missing-attribute',
        'select',
        'an xpath filter needs a select attribute',
      );
    }
    return this.xpath(rewrite(select), filter.scope);
  }

  subtree(filter: XmlElement): Filter {
    return {
      mayTouch: (node) => mayTouch(filter, node),
      apply: (root, schema) => subtreeFilter(root, filter, schema),
    };
  }

  xpath(select: string, scope: NamespaceScope): Filter {
    this.capabilities.require('xpath');
    return {
      mayTouch: () => true,
      apply: (root, schema) => xpathFilter(root, select, scope, schema, this.limits),
    };
  }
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
