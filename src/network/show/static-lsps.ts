// OpenConfig's static LSPs, as rows of the label forwarding table.
import { readableNodes, type ReadableNode } from '../../codec/index.js';
import type { Client } from '../client/client.js';
import { element } from '../client/requests.js';
import type { DeviceSchemas } from '../schemas/device-schemas.js';
import { isPushed, operationOf } from './label-paths.js';
import type { ShownRow } from './shown-table.js';

const MODULE = 'openconfig-network-instance';
const WAY = ['network-instance', 'mpls', 'lsps', 'static-lsps'];
const ROLES = { ingress: 'head', transit: 'transit', egress: 'tail' };
const RESERVED_LABELS = new Map([
  ['IPV4_EXPLICIT_NULL', '0'],
  ['IPV6_EXPLICIT_NULL', '2'],
  ['IMPLICIT_NULL', '3'],
  ['NO_LABEL', '3'],
]);

function below(nodes: readonly ReadableNode[], ...names: string[]): readonly ReadableNode[] {
  return names.reduce(
    (level, name) => level.flatMap(({ children }) => children.filter((it) => it.name === name)),
    nodes,
  );
}

function rowsOf(lsp: ReadableNode): ShownRow[] {
  return Object.entries(ROLES).flatMap(([section, role]) => {
    const own = below([lsp], section, 'config');
    const listed = below([lsp], section, 'lsp-next-hops', 'lsp-next-hop', 'config');
    return (listed.length > 0 ? listed : own).map((hop) => {
      const values = (name: string) => below([hop, ...own], name).map(({ value }) => value);
      const pushed = below([hop], 'push-label')
        .map(({ value = '' }) => RESERVED_LABELS.get(value) ?? value)
        .filter(isPushed);
      return {
        name: below([lsp], 'name')[0]?.value,
        role,
        inLabel: values('incoming-label')[0],
        operation: operationOf(role !== 'head', pushed),
        outLabels: pushed.join(' '),
        outInterface: values('interface')[0],
        nextHop: values('ip-address')[0] ?? values('next-hop')[0],
      };
    });
  });
}

export async function staticLsps(client: Client, schemas: DeviceSchemas): Promise<ShownRow[]> {
  const module = schemas.modules.find(({ name, implemented }) => implemented && name === MODULE);
  if (!module) return [];
  const inner = WAY.reduceRight((content, name) => element(name, content), '');
  const filter = element('network-instances', inner, module.namespace);
  // Labels and addresses are readable as they come, so this large model need not be compiled.
  const tops = readableNodes((await client.getConfig({ filter })).data, await schemas.compile([]));
  return below(tops, ...WAY, 'static-lsp').flatMap(rowsOf);
}
