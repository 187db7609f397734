// An idle OpenFlow 1.4 connection, on which the switch tells of its ports and shows that it lives.
// `ovs-ofctl monitor` would do the same, but would outlive a server that is killed.
import { connect, type Socket } from 'node:net';

const VERSION = 5;
const TYPES = {
  hello: 0,
  echo: 2,
  echoReply: 3,
  setConfig: 9,
  portStatus: 12,
  barrier: 20,
  barrierReply: 21,
};
const HEADER_BYTES = 8;
const RETRY_MS = 250;
const KEEP_ALIVE_MS = 5000;

export interface BridgeListener {
  connected(): void;
  portsChanged(): void;
  disconnected(): void;
}

function message(type: number, body: Buffer = Buffer.alloc(0), xid = 0): Buffer {
  const header = Buffer.of(VERSION, type, 0, 0, 0, 0, 0, 0);
  header.writeUInt16BE(HEADER_BYTES + body.length, 2);
  header.writeUInt32BE(xid, 4);
  return Buffer.concat([header, body]);
}

/** Open vSwitch tells such a connection nothing until it has set a `miss_send_len`. */
const GREETING = Buffer.concat([
  message(TYPES.hello),
  message(TYPES.setConfig, Buffer.of(0, 0, 0, 128)),
  message(TYPES.barrier),
]);

function socketTo(address: string): Socket {
  if (address.startsWith('unix:')) return connect(address.slice('unix:'.length));
  const [, host, port = '6653'] = /^tcp:\[?(.*?)\]?(?::(\d+))?$/.exec(address) ?? [];
  return connect({
    host,
    port: Number(port),
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
}

/** Keeps connecting to a bridge until `signal` is aborted. */
export function followBridge(address: string, listener: BridgeListener, signal: AbortSignal): void {
  if (signal.aborted) return;
  const socket = socketTo(address);
  const stop = () => socket.destroy();
  let unread = Buffer.alloc(0);
  signal.addEventListener('abort', stop);
  socket.write(GREETING);
  socket.on('data', (bytes: Buffer) => {
    unread = Buffer.concat([unread, bytes]);
    while (unread.length >= HEADER_BYTES && unread.length >= unread.readUInt16BE(2)) {
      const [type, length] = [unread[1], Math.max(HEADER_BYTES, unread.readUInt16BE(2))];
      if (type === TYPES.barrierReply) listener.connected();
      else if (type === TYPES.portStatus) listener.portsChanged();
      else if (type === TYPES.echo)
        socket.write(
          message(TYPES.echoReply, unread.subarray(HEADER_BYTES, length), unread.readUInt32BE(4)),
        );
      unread = unread.subarray(length);
    }
  });
  // 'close' follows, and the reason shows when ovs-ofctl is next run.
  socket.on('error', () => undefined);
  socket.on('close', () => {
    signal.removeEventListener('abort', stop);
    if (signal.aborted) return;
    listener.disconnected();
    setTimeout(() => followBridge(address, listener, signal), RETRY_MS).unref();
  });
}
