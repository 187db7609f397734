import { resolve } from 'node:path';
import type { LoginOptions, TlsLogin } from '../client/login-options.js';
import { InputError, readTextFile } from '../../base/index.js';
import type { CredentialReference } from './plan.js';

export type Secrets = Omit<LoginOptions, 'user'>;

/** `tls` with each of its three files converted: to another path, or to the file's text. */
export function withTlsFiles(tls: TlsLogin, convert: (file: string) => string): TlsLogin {
  const { cert, key, ca } = tls;
  return { ...tls, cert: convert(cert), key: key && convert(key), ca: ca && convert(ca) };
}

/** The reference alone, in a form that holds in any working folder. */
export function referenceOf(device: CredentialReference): CredentialReference {
  const { passwordEnv, passwordFile, identity, passphraseEnv } = device;
  return {
    passwordEnv,
    passwordFile: passwordFile && resolve(passwordFile),
    identity: identity && resolve(identity),
    passphraseEnv,
    tls: device.tls && withTlsFiles(device.tls, (file) => resolve(file)),
  };
}

function variable(name: string | undefined): string | undefined {
  if (name === undefined) return undefined;
  const value: unknown = process.env[name];
  if (typeof value === 'string' && value !== '') return value;
  throw new InputError(`the environment variable ${name} is not set; put the secret in it`);
}

export function readPassword(file: string): string {
  return readTextFile(file).replace(/\n[^]*/, '');
}

/** A `password` that a program has given stands in for the reference. */
export function secretsOf(reference: CredentialReference, password?: string): Secrets {
  const { passwordEnv, passwordFile, identity, passphraseEnv, tls } = reference;
  if (tls)
    return {
      tls: withTlsFiles(tls, (file) => readTextFile(file)),
      passphrase: variable(passphraseEnv),
    };
  if (password !== undefined) return { password };
  return {
    password: passwordFile === undefined ? variable(passwordEnv) : readPassword(passwordFile),
    privateKey: identity === undefined ? undefined : readTextFile(identity),
    passphrase: variable(passphraseEnv),
  };
}
