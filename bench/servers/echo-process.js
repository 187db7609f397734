// The least that a server can do: bare ssh2, which answers a read with the last edit's content.
import { once } from 'node:events';
import { createServer } from 'node:net';
import ssh2 from 'ssh2';
import { BASE, BASE_1_1 } from '../../dist/network/client/protocol.js';
import { MODERN_ALGORITHMS } from '../../dist/protocols/transport/ssh/algorithms.js';
import { Deframer } from '../../dist/protocols/transport/framing/deframer.js';
import { frames } from '../../dist/protocols/transport/framing/frames.js';
import { generateHostKey } from '../../dist/protocols/transport/ssh/host-key.js';
import { formatPublicKey } from '../../dist/protocols/transport/ssh/public-key.js';
import { SOCKET_OPTIONS } from '../../dist/protocols/transport/socket-options.js';

const HELLO = `<hello xmlns="${BASE}"><capabilities><capability>${BASE_1_1}</capability><capability>urn:ietf:params:netconf:capability:writable-running:1.0</capability></capabilities><session-id>1</session-id></hello>`;

const PIECE_BYTES = 64 * 1024;

/** Encoded ahead of the reads, and cut so that the client can start before the end is sent. */
function piecesOf(text) {
  const bytes = Buffer.from(text, 'latin1');
  return Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, n) =>
    bytes.subarray(n * PIECE_BYTES, (n + 1) * PIECE_BYTES),
  );
}

function serve(channel) {
  const deframer = new Deframer(Infinity);
  const send = (message, chunked) => {
    for (const frame of frames(message, chunked)) channel.write(frame);
  };
  let stored = [];
  channel.on('data', (bytes) => {
    deframer.feed(bytes);
    for (let message; (message = deframer.next());) {
      deframer.useChunkedFraming();
      const request = message.toString('latin1');
      const id = /message-id="\d+"/.exec(request)?.[0];
      const config = /<config>(.*)<\/config>/.exec(request)?.[1];
      if (config) stored = piecesOf(config);
      const content = config ? ['<ok/>'] : ['<data>', ...stored, '</data>'];
      if (id) send([`<rpc-reply xmlns="${BASE}" ${id}>`, ...content, '</rpc-reply>'], true);
    }
  });
  send(HELLO, false);
}

const hostKey = generateHostKey();
const ssh = new ssh2.Server({ hostKeys: [hostKey], algorithms: MODERN_ALGORITHMS }, (client) => {
  client.on('error', () => client.end());
  client.on('authentication', (attempt) => attempt.accept());
  client.on('session', (accept) => accept().on('subsystem', (start) => serve(start())));
});
const listener = createServer(SOCKET_OPTIONS, (socket) => ssh.injectSocket(socket));
await once(listener.listen(0, '127.0.0.1'), 'listening');
process.once('disconnect', () => process.exit());
process.send({
  port: listener.address().port,
  hostKey: formatPublicKey(ssh2.utils.parseKey(hostKey).getPublicSSH()),
});
