import { execFile, spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import { findCommand, repoPath, sharedPath } from './needs.js';
import { temporaryFolder } from './temporary-folder.js';

export const COMMUNITY = 'lab-community';
export const V2C = ['-v2c', '-c', COMMUNITY];

export const USER = { name: 'ops', authPassword: 'auth-secret', privPassword: 'priv-secret' };

/** Flags for net-snmp's tools that log in as USER. A later flag overrides an earlier one. */
export const V3 = [
  ...['-v3', '-l', 'authPriv', '-u', USER.name],
  ...['-a', 'SHA-256', '-A', USER.authPassword, '-x', 'AES', '-X', USER.privPassword],
];

/** Flags that make net-snmp's tools load these MIBs. */
export const withMibs = (...modules) => [
  ...['-M', `${sharedPath('mibs', 'ietf')}:${repoPath('test', 'protocols', 'snmp', 'fixtures')}`],
  ...['-m', modules.join(':')],
];

/** Keeps net-snmp from reading or writing the machine's own files. */
function isolated() {
  const folder = temporaryFolder({ 'cert_indexes/none': '' });
  return { PATH: process.env.PATH, MIBS: '', SNMPCONFPATH: folder, SNMP_PERSISTENT_DIR: folder };
}

/** Runs one of net-snmp's tools against a port on loopback, and gives all that it printed. */
export function snmp(tool, flags, port, ...operands) {
  const words = ['-t', '30', '-r', '0', ...flags, `127.0.0.1:${port}`, ...operands];
  return new Promise((resolve) => {
    execFile(tool, words, { env: isolated(), maxBuffer: Infinity }, (_, stdout, stderr) =>
      resolve(stdout + stderr),
    );
  });
}

/** A UDP socket on a free port of loopback, closed when the test ends. */
export async function udpSocket(t) {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  t?.after(() => socket.close());
  return socket;
}

/** Starts snmpd or snmptrapd on loopback, and gives its port and what it has logged so far. */
export async function startDaemon(t, name, configuration, flags = []) {
  const file = join(temporaryFolder({ 'test.conf': configuration }), 'test.conf');
  const probe = await udpSocket();
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const words = ['-f', '-Lo', '-C', '-c', file, ...flags, `udp:127.0.0.1:${port}`];
  const daemon = spawn(findCommand(name), words, { env: isolated() });
  t.after(() => daemon.kill('SIGKILL'));
  let log = '';
  await new Promise((resolve, reject) => {
    daemon.on('exit', () => reject(new Error(`${name} ended: ${log}`)));
    daemon.stdout.on('data', (text) => /NET-SNMP version/.test((log += text)) && resolve());
    daemon.stderr.resume();
  });
  return { port, log: () => log };
}
