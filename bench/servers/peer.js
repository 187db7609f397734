import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { readTextFile } from '../../dist/base/text/read-text-file.js';
import { connect } from '../../dist/index.js';
import { COMMON_STEPS } from '../measure/steps.js';

const POLL_MS = 10;

function loginOf({ peer, identity, knownHosts, acceptNewHostKeys }) {
  return {
    ...{ ...peer, knownHosts, acceptNewHostKeys },
    password: process.env.LOCKSTEP_PASSWORD,
    privateKey: identity && readTextFile(identity),
    passphrase: process.env.LOCKSTEP_PASSPHRASE,
  };
}

/** A server that someone else has started, with the modules of the data sets. */
export function peerServer(options) {
  const login = loginOf(options);
  return {
    name: options.peerName,
    steps: COMMON_STEPS,
    hasTargets: true,
    start: () => ({ login, pid: options.peerPid, stop() {} }),
  };
}

/** Runs `--peer-command`, and gives `use` the first session that the new server accepts. */
export async function withNewPeer(options, use) {
  const child = spawn(options.peerCommand, { shell: true, detached: true, stdio: 'ignore' });
  // Not 'exit': the server may be a child of the shell, and outlive it.
  const isRunning = () => signalGroup(child, 0);
  const stop = () => signalGroup(child, 'SIGTERM');
  process.on('exit', stop);
  let client;
  try {
    await once(child, 'spawn');
    while (!(client = await connectIfListening(loginOf(options)))) {
      if (!isRunning()) throw new Error('--peer-command ended before the peer listened');
      await sleep(POLL_MS);
    }
    await use(client);
  } finally {
    client?.destroy();
    stop();
    process.off('exit', stop);
    while (isRunning()) await sleep(POLL_MS);
  }
}

function signalGroup({ pid }, signal) {
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

function connectIfListening(login) {
  return connect({ ...login, timeoutMs: 0 }).catch((error) => {
    if (error.reason !== 'unreachable') throw error;
  });
}
