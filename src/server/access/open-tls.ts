import { createPrivateKey, X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import {
  InputError,
  messageOf,
  quoted,
  readTextFile,
  tidyPem,
  type Log,
} from '../../base/index.js';
import {
  parseFingerprint,
  type CertToName,
  type TlsCredentials,
  type TlsSettings,
} from '../../protocols/transport/index.js';
import { TLS_CERTIFICATE_FILE } from '../data-folder.js';
import type { ServerStorage } from '../server-storage.js';

const TLS_KEY_FILE = 'tls-key.pem';
const LOOPBACK = ['localhost', '127.0.0.1', '::1'];
const ANY_ADDRESS = ['0.0.0.0', '::'];
const RENEW_BEFORE_MS = 30 * 24 * 60 * 60 * 1000;

function readPem(file: string, what: string, parse: (pem: string) => unknown): string {
  const pem = tidyPem(readTextFile(file));
  try {
    parse(pem);
    return pem;
  } catch (cause) {
    throw new InputError({ file, message: `is not ${what} in PEM form` }, { cause });
  }
}

const readCertificates = (file: string) =>
  readPem(file, 'a certificate', (pem) => new X509Certificate(pem));

function givenIdentity(certFile: string, keyFile = certFile) {
  const cert = readCertificates(certFile);
  const key = readPem(keyFile, 'a private key without a passphrase', createPrivateKey);
  if (new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))) return { cert, key };
  throw new InputError({
    file: keyFile,
    message: `is not the key of the first certificate in ${certFile}`,
  });
}

function isStillGood(cert: string, key: string, hosts: readonly string[]): boolean {
  try {
    const parsed = new X509Certificate(cert);
    return (
      parsed.checkPrivateKey(createPrivateKey(key)) &&
      Date.parse(parsed.validTo) > Date.now() + RENEW_BEFORE_MS &&
      hosts.every((host) => (isIP(host) ? parsed.checkIP(host) : parsed.checkHost(host)))
    );
  } catch {
    return false;
  }
}

function ownAddresses(): string[] {
  const addresses = Object.values(networkInterfaces()).flatMap((each) => each ?? []);
  return [hostname(), ...addresses.map(({ address }) => address)];
}

/** Clients trust the very certificate, so it is made again only when it no longer fits. */
async function generatedIdentity(served: readonly string[], { secrets }: ServerStorage, log: Log) {
  const generator = () => import('../../protocols/transport/tls/generate-certificate.js');
  const named = served
    .filter((host) => !ANY_ADDRESS.includes(host))
    .map((host) => host.replace(/%.*/, ''));
  const key =
    (await secrets.get(TLS_KEY_FILE)) ??
    (await secrets.create(TLS_KEY_FILE, (await generator()).generateTlsKey()));
  const stored = await secrets.get(TLS_CERTIFICATE_FILE);
  if (stored !== undefined && isStillGood(stored, key, named)) return { cert: stored, key };
  const hosts = new Set([
    ...LOOPBACK,
    ...named,
    ...(named.length < served.length ? ownAddresses() : []),
  ]);
  const cert = await (
    await generator()
  )
    .generateCertificate(key, [...hosts])
    .catch((cause: unknown) => {
      throw new InputError(
        `cannot make a certificate with ${TLS_KEY_FILE} (${messageOf(cause)}); delete that file`,
        { cause },
      );
    });
  await secrets.set(TLS_CERTIFICATE_FILE, cert);
  if (stored !== undefined) log.warn(`made a new ${TLS_CERTIFICATE_FILE}; give it to your clients`);
  return { cert, key };
}

function checkEntry({ fingerprint, mapType, name }: CertToName): void {
  if (fingerprint !== undefined && !parseFingerprint(fingerprint)) {
    throw new InputError(
      `tls.certToName has ${quoted(fingerprint)}, which is no SHA-2 fingerprint; openssl x509 -noout -fingerprint -sha256 prints one`,
    );
  }
  if (mapType !== undefined && (mapType === 'specified') !== (name !== undefined)) {
    throw new InputError(
      'in tls.certToName, a name goes with the mapType specified, and with no other',
    );
  }
}

/** The certificate of all a server's devices, which are served at `hosts`, and whom they trust. */
export async function openTls(
  settings: TlsSettings,
  hosts: readonly string[],
  storage: ServerStorage,
  log: Log,
): Promise<TlsCredentials> {
  const { clientCa, certToName = clientCa === undefined ? [] : [{}] } = settings;
  certToName.forEach(checkEntry);
  const trust = { certToName, clientCa: clientCa && readCertificates(clientCa) };
  if (settings.cert !== undefined)
    return { ...givenIdentity(settings.cert, settings.key), ...trust };
  const identity = await generatedIdentity(hosts, storage, log);
  // With PostgreSQL the secrets are in the database, and clients still look in the data folder.
  if ((await storage.local.get(TLS_CERTIFICATE_FILE)) !== identity.cert) {
    await storage.local.set(TLS_CERTIFICATE_FILE, identity.cert).catch((error: unknown) => {
      log.warn(`cannot write ${TLS_CERTIFICATE_FILE}: ${messageOf(error)}`);
    });
  }
  return { ...identity, ...trust };
}
