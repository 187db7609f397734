import { NetconfError } from '../../../data/index.js';
import { attributeOf, suggestion, type XmlElement } from '../../../base/index.js';
import type { OperationSchema, Schema } from '../../../models/yang/index.js';
import { BASE } from '../namespaces.js';

/** The one operation in an `<rpc>` (RFC 6241 4.1). */
export function operationElementOf(rpc: XmlElement): XmlElement {
  if (rpc.name !== 'rpc') {
    throw badRequest('unknown-element', `a request must be an <rpc>, not <${rpc.name}>`, {
      'bad-element': rpc.name,
    });
  }
  if (rpc.namespace !== BASE) {
    throw badRequest('unknown-namespace', `<rpc> must be in the namespace ${BASE}`, {
      'bad-element': rpc.name,
      'bad-namespace': rpc.namespace,
    });
  }
  if ((attributeOf(rpc, 'message-id') ?? attributeOf(rpc, 'message-id', BASE)) === undefined) {
    throw badRequest('missing-attribute', '<rpc> needs a message-id attribute', {
      'bad-attribute': 'message-id',
      'bad-element': 'rpc',
    });
  }
  const [operation, another] = rpc.children;
  if (!operation) {
    throw badRequest('missing-element', '<rpc> must hold an operation', { 'bad-element': 'rpc' });
  }
  if (another) {
    throw badRequest('unknown-element', '<rpc> holds one operation; send the next on its own', {
      'bad-element': another.name,
    });
  }
  return operation;
}

/** An operation in no namespace is taken as a base one, as some clients send it. */
export function rpcNamedBy(element: XmlElement, schema: Schema): OperationSchema {
  const { name } = element;
  const namespace = element.namespace || BASE;
  const { operations } = schema.root;
  const namesakes = operations.filter((operation) => operation.name === name);
  const found = namesakes.find(({ module }) => module.namespace === namespace);
  if (found) return found;
  const advice = namesakes[0]
    ? `; it is in ${namesakes[0].module.namespace}`
    : suggestion(
        name,
        operations.map((operation) => operation.name),
      );
  const message = `there is no operation <${name}> in ${namespace}${advice}`;
  if (schema.moduleInNamespace.has(namespace)) {
    throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
  }
  const info = { 'bad-element': name, 'bad-namespace': namespace };
  throw badRequest('unknown-namespace', message, info);
}

function badRequest(tag: NetconfError['tag'], message: string, info: Record<string, string>) {
  return new NetconfError(tag, message, {
    type: tag === 'missing-attribute' ? 'rpc' : 'protocol',
    info: Object.entries(info).map(([name, value]) => ({ name, value })),
  });
}
