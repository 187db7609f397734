import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A relay in front of a test's database, which fails as a network does. */
export async function databaseLink(t, databaseUrl) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set();
  let isSilent = false;
  let lastWords;
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const database = connect(target);
    for (const socket of [client, database]) sockets.add(socket.on('error', () => {}));
    client.on('data', (bytes) => {
      if (isSilent) return;
      if (!lastWords || !bytes.includes(lastWords)) return void database.write(bytes);
      lastWords = undefined;
      database.write(bytes);
      database.removeAllListeners('data').once('data', () => database.destroy());
    });
    database.on('data', (bytes) => isSilent || client.write(bytes));
    client.on('end', () => isSilent || client.end());
    client.on('close', () => isSilent || database.destroy());
    database.on('close', () => isSilent || client.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = server.address().port;
  const cut = () => sockets.forEach((socket) => socket.destroy());
  t.after(() => {
    server.close();
    cut();
  });
  return {
    url: url.href,
    cut,
    /** The next statement that holds `text` is carried out, but its answer never arrives. */
    loseAnswerTo: (text) => (lastWords = text),
    /** Drops every packet from now on, so that neither end sees a connection close. */
    fallSilent: () => (isSilent = true),
  };
}
