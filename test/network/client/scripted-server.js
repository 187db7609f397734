// A NETCONF server that says whatever a test tells it to.
import { connect } from '../../../dist/network/client/connect.js';
import { sshServer } from '../../support/ssh-server.js';

export const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';

export const reply = (id, content = '<ok/>') =>
  `<rpc-reply xmlns="${BASE}" message-id="${id}">${content}</rpc-reply>`;

/** `script(channel)` runs after the hellos; `channel.request()` gives the next id and operation. */
export function scriptedServer(
  t,
  script = () => {},
  { versions = ['1.0', '1.1'], offers = [], ...options } = {},
) {
  const capabilities = [
    ...versions.map((it) => `urn:ietf:params:netconf:base:${it}`),
    ...offers.map((it) => `urn:ietf:params:netconf:capability:${it}`),
    'urn:x?a=1&amp;b=2',
  ];
  const list = capabilities.map((uri) => `<capability>\n  ${uri}\n</capability>`).join('');
  async function onSession(channel) {
    await channel.send(
      `<hello xmlns="${BASE}"><capabilities>${list}</capabilities><session-id>7</session-id></hello>`,
    );
    const hello = await channel.receive();
    if (versions.includes('1.1') && hello?.includes('base:1.1')) channel.useChunkedFraming();
    channel.request = async () =>
      /message-id="(\d+)">(.*)<\/rpc>/s.exec(await channel.receive())?.slice(1);
    await script(channel);
  }
  return sshServer(t, { onSession, ...options });
}

export const scriptedClient = async (t, script) => connect(await scriptedServer(t, script));
