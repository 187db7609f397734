import ssh2, { type ParsedKey } from 'ssh2';
import { InputError } from '../../../base/index.js';
import { formatPublicKey } from './public-key.js';

function usableKey(text: string): ParsedKey | undefined {
  // A well-formed file that holds no key gives undefined, which ssh2's types leave out.
  const key = ssh2.utils.parseKey(text) as ParsedKey | Error | undefined;
  return key instanceof Error || !key?.isPrivateKey() ? undefined : key;
}

/** A new ed25519 private key in OpenSSH's format. */
export function generateHostKey(): string {
  for (;;) {
    // About one in 256 of ssh2's keys lacks a leading zero byte and cannot be read again.
    const text = ssh2.utils.generateKeyPairSync('ed25519').private;
    if (usableKey(text)) return text;
  }
}

export function parseHostKey(text: string, file?: string): ParsedKey {
  const key = usableKey(text);
  if (key && key.type !== 'ssh-dss') return key;
  throw new InputError({
    file,
    message:
      'the host key is not an unencrypted ed25519, ECDSA or RSA private key; restore it, or remove it to have a new one made',
  });
}

/** The public half of a host key, as `TYPE BASE64`. */
export function publicKeyOf(hostKey: string, file?: string): string {
  return formatPublicKey(parseHostKey(hostKey, file).getPublicSSH());
}
