// ssh2's own client, for what a NETCONF client would never do.
import { once } from 'node:events';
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

export const subsystem = (client, name = 'netconf') => promisify(client.subsys).call(client, name);

export const openChannel = async (server) => subsystem(await logIn(server));

/** Sends a message and gives the answer. */
export async function ask(channel, text) {
  channel.write(`${text}]]>]]>`);
  let answer = '';
  while (!answer.endsWith(']]>]]>')) {
    const bytes = channel.read();
    if (bytes) answer += bytes;
    else await once(channel, 'readable');
  }
  return answer.slice(0, -6);
}

export const closing = (socket) =>
  new Promise((resolve) =>
    socket
      .on('error', () => {})
      .on('close', resolve)
      .resume(),
  );
