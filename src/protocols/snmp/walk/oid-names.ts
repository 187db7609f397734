import {
  formatOid,
  isWithin,
  oidOf,
  parseOid,
  SMI_NODES,
  smiExtensions,
  type Oid,
} from '../../../models/mib/index.js';
import type { DataSchema, Schema } from '../../../models/yang/index.js';

/** Old and base modules, whose names went on to other modules with the same OIDs. */
const SUPERSEDED = /^(RFC-?\d|SNMPv2-SMI$)/;

/** The names that a schema's MIBs give to OIDs. */
export class OidNames {
  private readonly byName = new Map<string, { module: string; oid: Oid }[]>();
  private readonly byOid = new Map<string, string>();

  constructor(schema: Schema) {
    for (const [name, oid] of Object.entries(SMI_NODES))
      this.add('SNMPv2-SMI', name, parseOid(oid));
    for (const module of schema.modules) {
      for (const alias of smiExtensions(module, 'alias')) {
        this.add(module.name, alias.argument ?? '', oidOf({ extensions: alias.children }));
      }
    }
    for (const node of schema.root.notifications)
      this.add(node.module.name, node.name, oidOf(node));
    this.addNodes(schema.root.children);
  }

  /** Undefined unless the name has exactly one meaning in `subtree`. */
  find(module: string | undefined, name: string, subtree: Oid): Oid | undefined {
    const all = this.byName.get(name)?.filter(({ oid }) => isWithin(oid, subtree)) ?? [];
    const own = all.find((known) => known.module === module);
    if (own || (module !== undefined && !SUPERSEDED.test(module))) return own?.oid;
    return new Set(all.map(({ oid }) => formatOid(oid))).size === 1 ? all[0]?.oid : undefined;
  }

  /** The name of the nearest node at or above `oid`, and how many arcs it stands for. */
  nearest(oid: Oid): { name: string; length: number } {
    for (let length = oid.length; length > 0; length--) {
      const name = this.byOid.get(formatOid(oid.slice(0, length)));
      if (name !== undefined) return { name, length };
    }
    return { name: '', length: 0 };
  }

  private addNodes(nodes: readonly DataSchema[]): void {
    for (const node of nodes) {
      this.add(node.module.name, node.name, oidOf(node));
      if ('children' in node) this.addNodes(node.children);
    }
  }

  private add(module: string, name: string, oid: Oid | undefined): void {
    if (!oid) return;
    this.byName.set(name, [...(this.byName.get(name) ?? []), { module, oid }]);
    this.byOid.set(formatOid(oid), name);
  }
}
