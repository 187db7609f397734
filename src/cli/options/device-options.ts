import type { Command } from 'commander';
import { ConnectionError, type Client } from '../../network/index.js';
import {
  ADMINISTRATOR,
  DEFAULT_DATA_FOLDER,
  DEFAULT_HOST,
  DEFAULT_PORT,
  HIGHEST_PORT,
} from '../../server/index.js';
import { hostAlone, nonEmpty, wholeNumber } from './arguments.js';
import { addConfigOption } from './place-options.js';

export const REPLY_SECONDS = 120;

/** How to log in to a device, and whom to trust. */
export function addLoginOptions(command: Command): Command {
  const data = `where a local server's password and host key are (default: ${DEFAULT_DATA_FOLDER})`;
  return command
    .option('--identity <file>', 'a private key; its passphrase is LOCKSTEP_PASSPHRASE')
    .option('--known-hosts <file>', 'the trusted host keys (default: ~/.ssh/known_hosts)')
    .option('--accept-new-host-keys', 'add an unknown host to that file')
    .option('--ssh-config <file>', 'what to read for --host (default: ~/.ssh/config)')
    .option('--allow-older-algorithms', 'also offer SHA-1, CBC and DSA')
    .option('--data <dir>', data, nonEmpty);
}

/** The flags of a command that talks to one device. */
export function addDeviceOptions(command: Command): Command {
  addConfigOption(command)
    .option('--host <host>', `the device (default: ${DEFAULT_HOST})`, hostAlone)
    .option('--port <port>', `its port (default: ${DEFAULT_PORT})`, wholeNumber(1, HIGHEST_PORT))
    .option(
      '--user <name>',
      `who logs in (default: ${ADMINISTRATOR}); the password is LOCKSTEP_PASSWORD`,
    );
  addLoginOptions(command)
    .option('--tls-cert <file>', "connect over TLS, with this client's certificate")
    .option('--tls-key <file>', 'its private key, unless that is in the same file')
    .option('--tls-ca <file>', "the CAs to trust (default: the data folder's tls-cert.pem)")
    .option('--tls-server-name <name>', "the name in the device's certificate (default: the host)")
    .option('--tls-fingerprint <hex>', "trust the device's certificate by its fingerprint");
  return command.option(
    '--timeout <seconds>',
    'the time for a reply; 0 is no limit',
    wholeNumber(0, 86400),
    REPLY_SECONDS,
  );
}

/** Runs `use` in a session with the device that the flags name. */
export async function withDevice(
  command: Command,
  use: (client: Client) => Promise<void>,
): Promise<void> {
  const { connectToDevice } = await import('../connect-to-device.js');
  const client = await connectToDevice(command);
  try {
    await use(client);
  } catch (error) {
    // A goodbye would wait behind the request that got no answer.
    if (error instanceof ConnectionError) client.destroy();
    throw error;
  } finally {
    await client.close();
  }
}
