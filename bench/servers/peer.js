import { readTextFile } from '../../dist/base/text/read-text-file.js';
import { COMMON_STEPS } from '../measure/steps.js';

/** A server that someone else has started, with the modules of the data sets. */
export function peerServer({ peer, peerName, peerPid, identity, knownHosts, acceptNewHostKeys }) {
  const login = {
    ...{ ...peer, knownHosts, acceptNewHostKeys },
    password: process.env.LOCKSTEP_PASSWORD,
    privateKey: identity && readTextFile(identity),
    passphrase: process.env.LOCKSTEP_PASSPHRASE,
  };
  return {
    name: peerName,
    steps: COMMON_STEPS,
    hasTargets: true,
    start: () => ({ login, pid: peerPid, stop() {} }),
  };
}
