// Reads all that a twin needs from a live device. It sends only get, get-config and get-schema.
import type { XmlElement } from '../../base/index.js';
import type { AnnouncedModule } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import { RpcError } from '../client/errors.js';
import { BASE } from '../client/protocol.js';
import { element, leaf } from '../client/requests.js';
import { fetchWithImports, getSchema, type ModuleId } from '../schemas/get-schema.js';

/** A hello with the device's protocol capabilities and every module, those of its library too. */
export function fullHello(client: Client, modules: readonly AnnouncedModule[]): string {
  const uriOf = ({
    name,
    revision = '',
    namespace,
    features = [],
    deviations,
  }: AnnouncedModule) => {
    const facts = {
      module: name,
      revision,
      features: features.join(),
      deviations: deviations.join(),
    };
    const given = Object.entries(facts).filter(([, value]) => value !== '');
    return `${namespace}?${given.map((pair) => pair.join('=')).join('&')}`;
  };
  const uris = [
    ...client.capabilities.filter((uri) => !/[?&;]module=/.test(uri)),
    ...modules.filter(({ implemented }) => implemented).map(uriOf),
  ];
  const lines = uris.map((uri) => `\n  ${leaf('capability', uri)}`).join('');
  return `${element('hello', element('capabilities', `${lines}\n`), BASE)}\n`;
}

export function fetchAllSchemas(
  client: Client,
  modules: readonly AnnouncedModule[],
  onProgress: (done: number, total: number) => void,
  findWithheld: (module: ModuleId) => string | undefined,
) {
  let done = 0;
  return fetchWithImports(modules, modules, async (module) => {
    onProgress(++done, Math.max(done, modules.length));
    return (await getSchema(client, module)) ?? findWithheld(module);
  });
}

/** A top-level node, by which a device can be read piece by piece. */
export interface TopNode {
  readonly name: string;
  readonly namespace: string;
}

/**
 * Large routers refuse a read without a filter, or fail it for one faulty model. Then each
 * top-level node is asked for by itself, and `onRefused` hears of those that fail again.
 */
export async function readEverything(
  client: Client,
  operation: 'get' | 'getConfig',
  tops: readonly TopNode[],
  onRefused: (top: TopNode, message: string) => void,
): Promise<XmlElement[]> {
  let refusal: RpcError;
  try {
    return (await client[operation]()).data;
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    refusal = error;
  }
  const replies: XmlElement[][] = [];
  for (const top of tops) {
    try {
      replies.push(
        (await client[operation]({ filter: element(top.name, '', top.namespace) })).data,
      );
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      onRefused(top, error.message);
    }
  }
  if (replies.length === 0 && operation === 'getConfig') throw refusal;
  return replies.flat();
}
