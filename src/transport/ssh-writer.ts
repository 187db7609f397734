import type { Socket } from 'node:net';
import type { Channel } from 'ssh2';
import type { ByteLink } from './byte-link.js';

/** Writes to an SSH channel. ssh2 heeds the peer's window, but not a socket that is full. */
export function sshWriter(channel: Channel, socket: Socket): ByteLink['write'] {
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
