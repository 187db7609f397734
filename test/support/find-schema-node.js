function stepInto(node, moduleName, name) {
  if (node?.kind === 'operation') return node[name];
  const { children = [], operations = [], notifications = [] } = node ?? {};
  return [...children, ...operations, ...notifications].find(
    (each) => each.name === name && each.module.name === moduleName,
  );
}

/** The node at a path such as `/mod:a/b/other:c`, or `/mod:rpc/input/x`. */
export function findSchemaNode(schema, path) {
  let [node, moduleName] = [schema.root, ''];
  for (const step of path.split('/').filter(Boolean)) {
    const [name, prefix = moduleName] = step.split(':').reverse();
    node = stepInto(node, (moduleName = prefix), name);
  }
  return node;
}
