import type { Schema, Submodule } from '../../models/yang/index.js';

export const YANG_FORMAT = 'ietf-netconf-monitoring:yang';

/** What `get-schema` can give: every module and submodule, once. */
export function schemaFiles(schema: Schema): (Submodule & { namespace: string })[] {
  const files = schema.modules.flatMap((module) =>
    [module, ...module.submodules].map(({ name, revision, text }) => {
      const file = { name, revision, text, namespace: module.namespace };
      return [`${name}@${revision ?? ''}`, file] as const;
    }),
  );
  return [...new Map(files).values()];
}
