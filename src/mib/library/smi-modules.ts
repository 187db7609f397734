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

// RFC 2578 section 2.
const NODES = {
  ccitt: '0',
  zeroDotZero: '0.0',
  iso: '1',
  org: '1.3',
  dod: '1.3.6',
  internet: '1.3.6.1',
  directory: '1.3.6.1.1',
  mgmt: '1.3.6.1.2',
  'mib-2': '1.3.6.1.2.1',
  transmission: '1.3.6.1.2.1.10',
  experimental: '1.3.6.1.3',
  private: '1.3.6.1.4',
  enterprises: '1.3.6.1.4.1',
  security: '1.3.6.1.5',
  snmpV2: '1.3.6.1.6',
  snmpDomains: '1.3.6.1.6.1',
  snmpProxys: '1.3.6.1.6.2',
  snmpModules: '1.3.6.1.6.3',
  'joint-iso-ccitt': '2',
};

export function smiModule(): Mib {
  const definitions = Object.entries(NODES).map(([name, oid]): NodeDefinition => ({
    kind: 'node',
    name,
    oid: { arcs: oid.split('.').map(Number) },
  }));
  return new Mib({ name: 'SNMPv2-SMI', imports: [], definitions }, 'SNMPv2-SMI', 'smi');
}
