import { setTimeout } from 'node:timers/promises';
import type { MessageChannel } from '../../protocols/transport/framing/message-channel.js';
import { childNamed, childrenNamed } from '../../base/xml/query.js';
import { ConnectionError } from './errors.js';
import { Message } from './message.js';
import { BASE, BASE_1_0, BASE_1_1 } from './protocol.js';
import { leaf } from './requests.js';

/** Some servers, netconfd among them, overlook a request that they read together with the hello. */
const PAUSE_AFTER_HELLO_MS = 100;

export interface HelloOptions {
  /** 'end-of-message' offers base 1.0 alone. By default, the best that the server has is used. */
  readonly framing?: 'end-of-message' | 'chunked';
  /** More capabilities to announce. */
  readonly capabilities?: readonly string[];
}

export interface Hello {
  readonly sessionId: number;
  readonly capabilities: readonly string[];
}

function readHello({ element }: Message): Hello {
  const list = childNamed(element, 'capabilities');
  const sessionId = Number(childNamed(element, 'session-id')?.text);
  if (element.name !== 'hello' || !list || !Number.isInteger(sessionId)) {
    throw new ConnectionError('protocol', 'the server did not begin with a NETCONF hello');
  }
  return { sessionId, capabilities: childrenNamed(list, 'capability').map((it) => it.text.trim()) };
}

/** RFC 6241 8.1. Leaves the channel in the framing that was agreed. */
export async function exchangeHellos(
  channel: MessageChannel,
  { framing, capabilities = [] }: HelloOptions,
): Promise<Hello> {
  const versions = [
    ...(framing === 'end-of-message' ? [] : [BASE_1_1]),
    ...(framing === 'chunked' ? [] : [BASE_1_0]),
  ];
  const offer = [...versions, ...capabilities].map((uri) => leaf('capability', uri)).join('');
  await channel.send(
    `<?xml version="1.0" encoding="UTF-8"?><hello xmlns="${BASE}"><capabilities>${offer}</capabilities></hello>`,
  );
  const bytes = await channel.receive();
  if (!bytes) throw new ConnectionError('closed', 'the server closed the session before its hello');
  const hello = readHello(new Message(bytes));
  const agreed = versions.find((version) => hello.capabilities.includes(version));
  if (!agreed) throw new ConnectionError('protocol', `the server lacks ${versions.join(' and ')}`);
  if (agreed === BASE_1_1) channel.useChunkedFraming();
  const isLockstep = hello.capabilities.some((uri) => uri.startsWith('urn:lockstep:'));
  if (!isLockstep) await setTimeout(PAUSE_AFTER_HELLO_MS);
  return hello;
}
