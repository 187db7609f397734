import type { Socket } from 'node:net';
import type { Channel } from 'ssh2';
import type { ByteLink } from '../framing/byte-link.js';

/** ssh2 cuts a write into the peer's packet size in one go, which never ends if that is 0. */
const SMALLEST_PACKET_BYTES = 512;

/** Writes to an SSH channel. ssh2 heeds the peer's window, but not a socket that is full. */
export function sshWriter(channel: Channel, socket: Socket): ByteLink['write'] {
  if ((channel.outgoing as { packetSize: number }).packetSize < SMALLEST_PACKET_BYTES)
    socket.destroy();
  return (bytes, done) => {
    if (!channel.writable || socket.destroyed) return;
    // ssh2 writes each packet, and in some ciphers each part of one, to the socket on its own.
    socket.cork();
    try {
      channel.write(bytes, () => {
        if (socket.writableLength > 0 && socket.writableNeedDrain) socket.once('drain', done);
        else done();
      });
    } finally {
      socket.uncork();
    }
  };
}
