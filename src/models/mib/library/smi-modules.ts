import { SMI_NODES } from '../oid/smi-nodes.js';
import type { NodeDefinition } from '../smi/definitions.js';
import { Mib } from './mib.js';

/** The modules that define the SMI. Their macros and types are built into the translator. */
export const SMI_MODULE_NAMES: ReadonlySet<string> = new Set([
  'SNMPv2-SMI',
  'SNMPv2-CONF',
  'RFC1065-SMI',
  'RFC1155-SMI',
  'RFC-1155',
  'RFC-1212',
  'RFC1212',
  'RFC1212-MIB',
  'RFC-1215',
  'RFC1215',
  'RFC1215-MIB',
  'RFC1215-TRAP',
  'SNMPv2-SMI-v1',
  'SNMPv2-CONF-v1',
]);

export function smiModule(): Mib {
  const definitions = Object.entries(SMI_NODES).map(([name, oid]): NodeDefinition => ({
    kind: 'node',
    name,
    oid: { arcs: oid.split('.').map(Number) },
  }));
  return new Mib({ name: 'SNMPv2-SMI', imports: [], definitions }, 'SNMPv2-SMI', 'smi');
}
