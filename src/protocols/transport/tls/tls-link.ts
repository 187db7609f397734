import type { TLSSocket } from 'node:tls';
import type { ByteLink } from '../framing/byte-link.js';

/** ncclient reads this much each time its socket is ready, and never the rest of a larger record. */
const LARGEST_RECORD_BYTES = 4096;
/** How long a peer has to read the last bytes and close its own half. */
const GOODBYE_MS = 5000;

/** NETCONF's bytes over a TLS connection that is established, for either end (RFC 7589 3). */
export function tlsLink(socket: TLSSocket): ByteLink {
  socket.setMaxSendFragment(LARGEST_RECORD_BYTES);
  socket.on('error', () => socket.destroy());
  return {
    input: socket,
    write(bytes, done) {
      if (!socket.writable) return;
      if (socket.write(bytes)) done();
      else socket.once('drain', done);
    },
    end() {
      socket.end();
      // Closing with input unread would reset the connection, and the peer could lose the last reply.
      const timer = setTimeout(() => socket.destroy(), GOODBYE_MS).unref();
      socket.once('close', () => clearTimeout(timer));
    },
    destroy: () => socket.destroy(),
    closed: new Promise((resolve) => socket.once('close', () => resolve())),
  };
}
