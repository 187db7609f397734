// A lab device's rows of IF-MIB.
import { element, formatPort, leaf } from '../network/index.js';
import type { LabInterface } from './layout.js';

const IF_MIB = 'urn:ietf:params:xml:ns:yang:smiv2:IF-MIB';

function state({ name, peer, hosts, bandwidth }: LabInterface): string {
  const neighbours = peer ? [formatPort(peer)] : hosts.map((host) => host.name);
  const description = neighbours.length > 0 ? `to ${neighbours.join(', ')}` : name;
  return [
    leaf('ifDescr', description.replace(/[^ -~]/g, '?').slice(0, 255)),
    leaf('ifType', 'ethernetCsmacd'),
    leaf('ifName', name),
    leaf('ifHighSpeed', bandwidth < Infinity ? Math.round(bandwidth / 1e6) : undefined),
  ].join('');
}

function table(interfaces: readonly LabInterface[], columns: (row: LabInterface) => string) {
  if (interfaces.length === 0) return undefined;
  const rows = interfaces.map((row) =>
    element('ifEntry', leaf('ifIndex', row.ifIndex) + columns(row)),
  );
  return element('IF-MIB', element('ifTable', rows.join('')), IF_MIB);
}

export function interfaceConfiguration(interfaces: readonly LabInterface[]): string | undefined {
  return table(interfaces, () => leaf('ifAdminStatus', 'up'));
}

export function interfaceState(interfaces: readonly LabInterface[]): string | undefined {
  return table(interfaces, state);
}
