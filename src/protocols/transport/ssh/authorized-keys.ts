import { createPublicKey } from 'node:crypto';
import ssh2 from 'ssh2';
import { InputError, printable } from '../../../base/index.js';
import { formatPublicKey } from './public-key.js';

const SHORTEST_RSA_BITS = 2048;

function parseLine(text: string, place: { file?: string; line?: number }): string {
  const refuse = (message: string): InputError => new InputError({ ...place, message });
  const key = ssh2.utils.parseKey(text.replace(/[ \t]+/g, ' '));
  if (key instanceof Error) {
    throw refuse(
      'not an ed25519, ECDSA or RSA public key; give the line of a .pub file, with no options before it',
    );
  }
  const bits = createPublicKey(key.getPublicPEM()).asymmetricKeyDetails?.modulusLength;
  if (key.type === 'ssh-dss' || (bits ?? Infinity) < SHORTEST_RSA_BITS) {
    throw refuse('this key is too weak; make a new one with ssh-keygen -t ed25519');
  }
  return `${formatPublicKey(key.getPublicSSH())} ${printable(key.comment)}`.trim();
}

/** The keys of a `.pub` or `authorized_keys` file, each as `TYPE BASE64 [comment]`. */
export function parseAuthorizedKeys(text: string, file?: string): string[] {
  if (/PRIVATE KEY-----|^PuTTY-User-Key-File/m.test(text)) {
    throw new InputError({ file, message: 'this is a private key; give its .pub file instead' });
  }
  if (text.includes('BEGIN SSH2 PUBLIC KEY')) return [parseLine(text, { file })];
  return text
    .split('\n')
    .map((line) => line.trim())
    .flatMap((line, index) =>
      line === '' || line.startsWith('#') ? [] : [parseLine(line, { file, line: index + 1 })],
    );
}
