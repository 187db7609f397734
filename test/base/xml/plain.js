/** An element as plain data, with all its children parsed. */
export function plain({ namespace, name, attributes, text, children }) {
  return {
    name: `${namespace} ${name}`,
    attributes: attributes.map((each) => [`${each.namespace} ${each.name}`, each.value]),
    text,
    children: Array.from(children, plain),
  };
}
