// Debian's netconfd (yuma123), an ordinary NETCONF server, behind an sshd of the caller's own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { connect } from '../../dist/network/client/connect.js';
import { generateHostKey, publicKeyOf } from '../../dist/protocols/transport/ssh/host-key.js';
import { eventually } from './eventually.js';
import { freePort } from './free-port.js';
import { findCommand, needs } from './needs.js';
import { temporaryFolder } from './temporary-folder.js';

const YUMA_MODULES = '/usr/share/yuma/modules';

export const needsNetconfd = () => needs('netconfd', 'netconf-subsystem', 'sshd');

/** Starts a daemon that does not outlive this process, and gives it with a function that kills it. */
function daemon(name, flags, folder) {
  const child = spawn(findCommand(name), flags, {
    cwd: folder,
    env: { ...process.env, HOME: folder },
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  return { pid: child.pid, stop: () => (process.off('exit', kill), kill(), exited) };
}

function startSshd(folder, port, socket) {
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${join(folder, 'host-key')}`,
    `AuthorizedKeysFile ${join(folder, 'identity.pub')}`,
    'PidFile none',
    'StrictModes no',
    'PasswordAuthentication no',
    'KbdInteractiveAuthentication no',
    `Subsystem netconf ${findCommand('netconf-subsystem')} --ncxserver-sockname=${port}@${socket}`,
  ];
  writeFileSync(join(folder, 'sshd_config'), `${settings.join('\n')}\n`);
  // As root, sshd insists on the empty folder that its service would have made.
  if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true });
  return daemon('sshd', ['-D', '-f', join(folder, 'sshd_config')], folder);
}

/**
 * `modules` are YANG files or module names, `searchPaths` the folders of their imports, and
 * `flags` go to netconfd as they are. The result can be given to `connect`.
 */
export async function startNetconfd({ modules = [], searchPaths = [], flags = [] } = {}) {
  const [folder, port, user] = [temporaryFolder(), await freePort(), userInfo().username];
  const [hostKey, privateKey] = [generateHostKey(), generateHostKey()];
  const [identity, socket, log] = ['identity', 'socket', 'log'].map((name) => join(folder, name));
  writeFileSync(join(folder, 'host-key'), hostKey, { mode: 0o600 });
  writeFileSync(identity, privateKey, { mode: 0o600 });
  writeFileSync(`${identity}.pub`, `${publicKeyOf(privateKey)}\n`);
  // Unless it finds these two, netconfd saves them in the user's own ~/.yuma, whatever HOME says.
  const startup = join(folder, 'startup-cfg.xml');
  writeFileSync(startup, '<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"/>');
  writeFileSync(join(folder, 'startup-cfg-txid.txt'), '1\n');
  const sshd = startSshd(folder, port, socket);
  const allFlags = [
    ...[`--port=${port}`, `--ncxserver-sockname=${socket}`, `--superuser=${user}`],
    ...[
      `--startup=${startup}`,
      `--log=${log}`,
      `--modpath=${[...searchPaths, YUMA_MODULES].join(':')}`,
    ],
    ...modules.map((module) => `--module=${module}`),
    ...flags,
  ];
  const netconfd = daemon('netconfd', allFlags, folder);
  const stop = async () => void (await Promise.all([netconfd.stop(), sshd.stop()]));
  const login = { host: '127.0.0.1', port, user, privateKey, hostKey: publicKeyOf(hostKey) };
  try {
    await eventually(() => existsSync(socket));
    await (await eventually(() => connect(login))).close();
  } catch (cause) {
    await stop();
    throw new Error(`netconfd did not start: ${existsSync(log) && readFileSync(log)}`, { cause });
  }
  return { ...login, identity, log, pid: netconfd.pid, stop };
}
