import { setTimeout } from 'node:timers/promises';
import type { MessageChannel } from '../../protocols/transport/index.js';
import { childNamed, childrenNamed } from '../../base/index.js';
import { ConnectionError, describeRpcError } from './errors.js';
import { Message } from './message.js';
import { BASE, BASE_1_0, BASE_1_1 } from './protocol.js';
import { withoutPadding } from './repair.js';
import { Reply } from './reply.js';
import { leaf } from './requests.js';

/** Some servers, netconfd among them, overlook a request that they read together with the hello. */
const PAUSE_AFTER_HELLO_MS = 100;
const STANDARD_PREFIX = 'urn:ietf:params:netconf:';
const CLOSING_SESSION_ID = /<session-id>(\d+)<\/session-id>\s*<\/hello>\s*$/;

let lastHello: { readonly start: string; readonly capabilities: readonly string[] } | undefined;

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

/** Older Junos releases spell the standard capabilities as the drafts of RFC 4741 did. */
export function standardSpelling(uri: string): string {
  return uri.replace(/^urn:ietf:params:xml:ns:netconf:(?=base:|capability:)/, STANDARD_PREFIX);
}

/** Junos tells why it will not serve a session in an `<rpc-reply>`, ahead of any hello. */
function refuseIfError(bytes: Buffer): void {
  const [reply] = /<rpc-reply[^]*?<\/rpc-reply>/.exec(bytes.toString()) ?? [];
  const errors = reply ? new Reply(Buffer.from(reply)).errors.map(describeRpcError) : [];
  if (errors.length === 0) return;
  throw new ConnectionError('protocol', `the server refused the session: ${errors.join('; ')}`);
}

function parseHello(bytes: Buffer): Hello {
  refuseIfError(bytes);
  // A login banner or a comment may come first, even ahead of the XML declaration.
  const start = bytes.toString('latin1').search(/<(?:[\w.-]+:)?hello[\s>]/);
  const { element } = new Message(withoutPadding(bytes.subarray(Math.max(start, 0))));
  const list = childNamed(element, 'capabilities');
  const sessionId = Number(childNamed(element, 'session-id')?.text);
  if (element.name !== 'hello' || !list || !Number.isInteger(sessionId)) {
    throw new ConnectionError('protocol', 'the server did not begin with a NETCONF hello');
  }
  return { sessionId, capabilities: childrenNamed(list, 'capability').map((it) => it.text.trim()) };
}

/** The devices of a fleet send one long hello, with only the session id changed. It is parsed once. */
function readHello(bytes: Buffer): Hello {
  const text = bytes.toString('latin1');
  const id = CLOSING_SESSION_ID.exec(text);
  if (!id) return parseHello(bytes);
  const start = text.slice(0, id.index);
  if (lastHello?.start !== start) {
    lastHello = { start, capabilities: parseHello(bytes).capabilities };
  }
  return { sessionId: Number(id[1]), capabilities: [...lastHello.capabilities] };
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
  const hello = readHello(bytes);
  const theirs = hello.capabilities.map(standardSpelling);
  const agreed = versions.find((version) => theirs.includes(version));
  if (!agreed) throw new ConnectionError('protocol', `the server lacks ${versions.join(' and ')}`);
  if (agreed === BASE_1_1) channel.useChunkedFraming();
  const isLockstep = hello.capabilities.some((uri) => uri.startsWith('urn:lockstep:'));
  if (!isLockstep) await setTimeout(PAUSE_AFTER_HELLO_MS);
  return hello;
}
