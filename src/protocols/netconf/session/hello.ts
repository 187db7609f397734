import { isDeepStrictEqual } from 'node:util';
import type { MessageChannel } from '../../transport/index.js';
import {
  buildXml,
  childNamed,
  escapeText,
  parseMessage,
  runPaced,
  type XmlElement,
  type XmlLimits,
} from '../../../base/index.js';
import type { Capabilities, Device } from '../../../device/index.js';
import { CAPABILITIES, type Capability, helloCapabilities } from '../capabilities.js';
import type { NetconfLimits } from '../limits.js';
import { BASE } from '../namespaces.js';
import type { HelloHabits, Personality } from '../personality/personality.js';

/** What the two hellos settled. */
export interface Agreement {
  readonly base: '1.0' | '1.1';
  readonly privateCandidate: boolean;
}

export interface HelloTerms {
  readonly device: Device;
  readonly limits: NetconfLimits;
  readonly xmlLimits: XmlLimits;
  readonly personality: Personality;
}

/** No hello came, as opposed to a wrong one. */
export class NoHello extends Error {
  constructor(
    message: string,
    readonly reason: 'dropped' | 'timeout',
  ) {
    super(message);
  }
}

/** RFC 6241 8.1. Throws an error that says why there can be no session. */
export async function exchangeHellos(
  channel: MessageChannel,
  { sessionId, user }: { sessionId: number; user: string },
  { device, limits, xmlLimits, personality: { hello: habits = {} } }: HelloTerms,
): Promise<Agreement> {
  const { helloTimeoutMs: timeoutMs, maxHelloBytes: maxBytes } = limits;
  let silence: NoHello | undefined;
  const timer = setTimeout(() => {
    silence = new NoHello(`the client sent no hello within ${timeoutMs} ms`, 'timeout');
    channel.destroy();
  }, timeoutMs);
  try {
    void channel.send(
      serverHello(sessionId, helloCapabilities(device, habits), comments(habits, user)),
    );
    const message = await channel.receive();
    if (!message) throw silence ?? new NoHello('the client left before its hello', 'dropped');
    if (message.length > maxBytes) throw new Error(`the hello is over ${maxBytes} bytes`);
    const agreement = agree(
      await runPaced(parseMessage(message, xmlLimits)),
      device.capabilities,
      habits,
    );
    if (agreement.base === '1.1') channel.useChunkedFraming();
    return agreement;
  } finally {
    clearTimeout(timer);
  }
}

let lastListed: { readonly uris: readonly string[]; readonly xml: string } | undefined;

/** Building the list costs more than a key exchange, and a fleet's sessions all get the same. */
function capabilityList(uris: readonly string[]): string {
  if (!lastListed || !isDeepStrictEqual(lastListed.uris, uris)) {
    const children = uris.map((text) => ({ name: 'capability', text }));
    lastListed = { uris, xml: buildXml({ name: 'capabilities', children }) };
  }
  return lastListed.xml;
}

function comments({ comments = [] }: HelloHabits, user: string): string {
  const lines = comments.map((text) => escapeText(text.replaceAll('{{user}}', () => user)));
  // A comment cannot hold two hyphens in a row (XML 1.0 2.5).
  return lines.map((text) => `<!-- ${text.replace(/-(?=-)/g, '- ')} -->\n`).join('');
}

function serverHello(sessionId: number, uris: readonly string[], comments: string): string {
  const content = `${capabilityList(uris)}<session-id>${sessionId}</session-id>`;
  const start = comments || '<?xml version="1.0" encoding="UTF-8"?>';
  return `${start}<hello xmlns="${BASE}">${content}</hello>`;
}

function agree(hello: XmlElement, ours: Capabilities, { aliases = {} }: HelloHabits): Agreement {
  if (hello.name !== 'hello' || (hello.namespace !== BASE && hello.namespace !== '')) {
    throw new Error(`the first message must be <hello> in ${BASE}, not <${hello.name}>`);
  }
  if (childNamed(hello, 'session-id')) throw new Error("a client's hello must have no session-id");
  const listed = childNamed(hello, 'capabilities')?.children ?? [];
  const theirs = new Set(Array.from(listed, ({ text }) => text.trim().split('?')[0]));
  const aliased = Object.entries(aliases).flatMap(([uri, name]) => (theirs.has(uri) ? [name] : []));
  const inCommon = (name: Capability): boolean =>
    ours.offers(name) && (theirs.has(CAPABILITIES[name]) || aliased.includes(name));
  if (!inCommon('base:1.0') && !inCommon('base:1.1')) {
    throw new Error("the client's hello has no base version in common with the server's");
  }
  return {
    base: inCommon('base:1.1') ? '1.1' : '1.0',
    privateCandidate: inCommon('private-candidate'),
  };
}
