// ssh2's own client, for what a NETCONF client would never do.
import { promisify } from 'node:util';
import ssh2 from 'ssh2';

/** Resolves with a client that has logged in; rejects with 'refused' or 'closed'. */
export function logIn({ host, port, user, password }, options = {}) {
  const client = new ssh2.Client();
  return new Promise((resolve, reject) => {
    client.on('ready', () => resolve(client));
    client.on(
      'error',
      ({ level }) => level === 'client-authentication' && reject(Error('refused')),
    );
    client.on('close', () => reject(Error('closed')));
    client.connect({ host, port, username: user, password, readyTimeout: 0, ...options });
  });
}

/** An ssh2 channel has no public sign of having closed, as a socket has. */
const closedChannels = new WeakSet();

export async function subsystem(client, name = 'netconf') {
  const channel = await promisify(client.subsys).call(client, name);
  return channel.once('close', () => closedChannels.add(channel));
}

export const openChannel = async (server) => subsystem(await logIn(server));

const moreToRead = (channel) =>
  new Promise((resolve) => {
    const wake = () => resolve(void channel.off('readable', wake).off('end', wake));
    channel.on('readable', wake).on('end', wake);
  });

/** Sends a message and gives the answer. Rejects if the channel ends first. */
export async function ask(channel, text) {
  channel.write(`${text}]]>]]>`);
  let answer = '';
  while (!answer.endsWith(']]>]]>')) {
    const bytes = channel.read();
    if (bytes) answer += bytes;
    else if (channel.readableEnded) throw Error(`the channel ended after "${answer.slice(-200)}"`);
    else await moreToRead(channel);
  }
  return answer.slice(0, -6);
}

/** Resolves once a socket or a channel is closed, which it may be already. */
export function closing(stream) {
  stream.on('error', () => {});
  if (stream.closed || closedChannels.has(stream)) return Promise.resolve();
  return new Promise((resolve) => stream.on('close', resolve).resume());
}
