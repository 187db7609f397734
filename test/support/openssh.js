// NETCONF through OpenSSH's own client, with the bytes in the test's hands.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { PASSWORD } from './server.js';

export const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
export const END = ']]>]]>';

export const hello = (version, extra = '') =>
  `<hello xmlns="${BASE}"><capabilities><capability>urn:ietf:params:netconf:base:${version}` +
  `</capability></capabilities>${extra}</hello>`;

export const rpc = (operation) => `<rpc xmlns="${BASE}" message-id="1">${operation}</rpc>`;

export function chunked(...chunks) {
  const framed = chunks.flatMap((chunk) => [`\n#${Buffer.byteLength(chunk)}\n`, chunk]);
  return Buffer.concat([...framed, '\n##\n'].map((part) => Buffer.from(part)));
}

/** Writes each piece on its own to `ssh -s netconf`, closes its input, and gives the replies. */
export async function pipeThroughSsh({ port }, pieces) {
  const options = ['StrictHostKeyChecking=no', 'UserKnownHostsFile=/dev/null', 'LogLevel=ERROR'];
  const ssh = ['ssh', '-F', '/dev/null', ...options.flatMap((option) => ['-o', option])];
  const target = ['-p', String(port), 'admin@127.0.0.1', '-s', 'netconf'];
  const child = spawn('sshpass', ['-e', ...ssh, ...target], {
    env: { ...process.env, SSHPASS: PASSWORD },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const output = [];
  const closed = once(child, 'close');
  child.stdout.on('data', (data) => output.push(data));
  child.stdin.on('error', () => {});
  await once(child.stdout, 'data');
  for (const piece of pieces) {
    child.stdin.write(piece);
    await sleep(1);
  }
  child.stdin.end();
  await closed;
  return messagesIn(Buffer.concat(output)).slice(1);
}

function messagesIn(bytes) {
  const messages = bytes.toString('latin1').split(/\]\]>\]\]>|\n##\n/);
  const unchunked = messages.slice(0, -1).map((message) => message.replace(/\n#\d+\n/g, ''));
  return unchunked.map((message) => Buffer.from(message, 'latin1').toString());
}

/** The replies to whole messages, sent in one write with the framing of a base version. */
export function exchange(server, messages, version = '1.1') {
  const frame = (message) => (version === '1.1' ? chunked(message) : Buffer.from(message + END));
  const greeting = Buffer.from(hello(version) + END);
  return pipeThroughSsh(server, [Buffer.concat([greeting, ...messages.map(frame)])]);
}
