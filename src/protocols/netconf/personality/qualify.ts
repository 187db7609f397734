// Junos clients write configuration without namespaces, so the schema has to supply them.
import type { XmlAttribute, XmlElement } from '../../../base/index.js';
import type { BranchSchema, RootSchema } from '../../../models/yang/index.js';
import { BASE } from '../namespaces.js';
import { changed, withChildren } from '../wire/elements.js';
import { JUNOS_NAMESPACE } from '../../../data/index.js';

const UNSPECIFIC = new Set(['', BASE, JUNOS_NAMESPACE]);

/** `delete="delete"` and `replace="replace"` are operations. Junos's own notes are dropped. */
function standardAttributes(attribute: XmlAttribute): XmlAttribute[] {
  const { name, namespace, value } = attribute;
  if (namespace.startsWith('http://xml.juniper.net/junos/')) return [];
  const isOperation = namespace === '' && name === value && ['delete', 'replace'].includes(name);
  return [isOperation ? { ...attribute, name: 'operation' } : attribute];
}

/** Whether the models have Junos's own top-level container, or `<configuration>` only wraps. */
export function hasConfigurationNode(root: RootSchema): boolean {
  return root.childrenNamed.has('configuration');
}

function* qualified(element: XmlElement, parent: BranchSchema): Iterable<XmlElement> {
  const namesakes = parent.childrenNamed.get(element.name) ?? [];
  const isUnspecific = UNSPECIFIC.has(element.namespace);
  const exact = namesakes.find(({ module }) => module.namespace === element.namespace);
  const inherits = 'module' in parent && parent.module.namespace === element.namespace;
  const node = exact ?? (isUnspecific || inherits ? namesakes[0] : undefined);
  if (!node) {
    const isAtTop = parent.kind === 'root' || ('name' in parent && parent.name === element.name);
    if (element.name === 'configuration' && isAtTop) {
      for (const child of element.children) yield* qualified(child, parent);
    } else {
      // In its parent's namespace, the error says that the name is wrong, and suggests another.
      const namespace =
        isUnspecific && 'module' in parent ? parent.module.namespace : element.namespace;
      yield changed(element, { namespace });
    }
    return;
  }
  const { namespace } = node.module;
  const attributes = element.attributes.flatMap(standardAttributes);
  const scope = {
    resolve: (prefix: string) => (prefix === '' ? namespace : element.scope.resolve(prefix)),
    bindings: () => element.scope.bindings(),
  };
  const own = changed(element, { namespace, attributes, scope: exact ? element.scope : scope });
  yield 'children' in node ? withChildren(own, (child) => qualified(child, node)) : own;
}

/** A `<config>` or `<filter>` whose content has the namespaces of the nodes that it names. */
export function withNamespaces(holder: XmlElement, root: RootSchema): XmlElement {
  return withChildren(holder, (child) => qualified(child, root));
}
