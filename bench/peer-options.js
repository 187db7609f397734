import { InvalidArgumentError } from 'commander';
import { parseAddress } from '../dist/base/text/address.js';
import { NETCONF_PORT } from '../dist/network/client/protocol.js';

function peerAddress(text) {
  const [, user, address] = /^(.+)@([^@]+)$/.exec(text) ?? [];
  try {
    if (user) return { user, ...parseAddress(address, NETCONF_PORT) };
  } catch (error) {
    throw new InvalidArgumentError(error.message);
  }
  throw new InvalidArgumentError('Write it as user@host:port.');
}

/** The flags that name another server, and say how to log in to it. */
export const withPeerOptions = (command) =>
  command
    .option('--peer <user@host:port>', 'also this server, with LOCKSTEP_PASSWORD', peerAddress)
    .option('--peer-name <name>', 'its name in the table', 'peer')
    .option('--identity <file>', 'a private key for it')
    .option('--known-hosts <file>', 'the trusted host keys (default: ~/.ssh/known_hosts)')
    .option('--accept-new-host-keys', 'add it to that file');
