import { X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { ADMINISTRATOR } from '../../device/hosting.js';
import { InputError, type Log } from '../../base/index.js';
import type { CertToName } from '../../protocols/transport/index.js';
import type { ServerStorage } from '../server-storage.js';

/** The certificate and its key, in one file. */
const FILE = 'tls-admin.pem';

async function generate(): Promise<string> {
  const generator = await import('../../protocols/transport/tls/generate-certificate.js');
  const key = generator.generateTlsKey();
  return (await generator.generateClientCertificate(key, ADMINISTRATOR)) + key;
}

function isCurrent(pem: string): boolean {
  try {
    return Date.parse(new X509Certificate(pem).validTo) > Date.now();
  } catch {
    return false;
  }
}

/** Over TLS there are no passwords, so where no client is trusted, the administrator gets a certificate. */
export async function generatedClientCertificate(
  { secrets, local, folder }: ServerStorage,
  log: Log,
): Promise<CertToName> {
  if (folder === undefined) {
    throw new InputError('nobody could log in over TLS; set tls.clientCa or tls.certToName');
  }
  let pem = (await secrets.get(FILE)) ?? (await secrets.create(FILE, await generate()));
  if (!isCurrent(pem)) await secrets.set(FILE, (pem = await generate()));
  if ((await local.get(FILE)) !== pem) await local.set(FILE, pem);
  log.info(
    `over TLS, log in as ${ADMINISTRATOR} with the certificate and key in ${join(folder, FILE)}`,
  );
  return { fingerprint: new X509Certificate(pem).fingerprint256, name: ADMINISTRATOR };
}
