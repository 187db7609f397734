// Which user a client's certificate stands for (RFC 7589 7, after RFC 7407's cert-to-name).
import { createHash, X509Certificate } from 'node:crypto';
import { isIPv6 } from 'node:net';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import { octetsOfAddress } from '../../../models/yang/index.js';

export interface CertToName {
  /** Of the client's certificate or of a CA above it, in hex. Absent for all that the CAs vouch for. */
  readonly fingerprint?: string;
  /** `specified` if there is a `name`, and else `common-name`, when absent. */
  readonly mapType?:
    'specified' | 'san-rfc822-name' | 'san-dns-name' | 'san-ip-address' | 'san-any' | 'common-name';
  readonly name?: string;
}

/** By the length of the digest in octets. */
const HASHES: ReadonlyMap<number, string> = new Map([
  [28, 'sha224'],
  [32, 'sha256'],
  [48, 'sha384'],
  [64, 'sha512'],
]);

/** RFC 7407 puts an octet that names the hash in front, and OpenSSL does not. */
export function parseFingerprint(text: string): { hash: string; digest: Buffer } | undefined {
  const hex = text.replaceAll(':', '').trim();
  const octets = Buffer.from(hex, 'hex');
  const digest = octets.subarray(octets.length % 2);
  const hash = HASHES.get(digest.length);
  return hash && 2 * octets.length === hex.length ? { hash, digest } : undefined;
}

export function hasFingerprint({ raw }: X509Certificate, fingerprint: string): boolean {
  const wanted = parseFingerprint(fingerprint);
  return wanted?.digest.equals(createHash(wanted.hash).update(raw).digest()) ?? false;
}

/** Node links certificates by their names alone, so each signature is checked here. */
function issuersOf(peer: DetailedPeerCertificate): X509Certificate[] {
  const above = peer.issuerCertificate as DetailedPeerCertificate | undefined;
  if (!above || above === peer) return [];
  const issuer = new X509Certificate(above.raw);
  return new X509Certificate(peer.raw).verify(issuer.publicKey)
    ? [issuer, ...issuersOf(above)]
    : [];
}

const ALTERNATIVE_NAME = /(?:^|, )([\w ]+):("(?:[^"\\]|\\.)*"|[^,]*)/gy;

function alternativeNames({
  subjectAltName = '',
}: X509Certificate): [type: string, name: string][] {
  return [...subjectAltName.matchAll(ALTERNATIVE_NAME)].flatMap(([, kind, written = '']) => {
    const value = written.startsWith('"') ? (JSON.parse(written) as string) : written;
    if (kind === 'DNS') return [['san-dns-name', value.toLowerCase()]];
    if (kind === 'email')
      return [['san-rfc822-name', value.replace(/@[^@]*$/, (host) => host.toLowerCase())]];
    if (kind !== 'IP Address') return [];
    return [
      ['san-ip-address', isIPv6(value) ? (octetsOfAddress(value)?.toString('hex') ?? '') : value],
    ];
  });
}

function nameBy(
  { name, mapType = name ? 'specified' : 'common-name' }: CertToName,
  own: X509Certificate,
) {
  if (mapType === 'specified') return name;
  if (mapType !== 'common-name') {
    return alternativeNames(own).find(([type]) => mapType === 'san-any' || type === mapType)?.[1];
  }
  const common: unknown = (own.toLegacyObject().subject as { CN?: unknown } | undefined)?.CN;
  return typeof common === 'string' ? common : undefined;
}

export type CertificateVerdict = { readonly user: string } | { readonly refusal: string };

/**
 * The first entry that applies and gives a name decides. A certificate is trusted if a CA vouches
 * for it or an entry has its own fingerprint. Undefined if the client has shown none.
 */
export function judgeCertificate(
  socket: TLSSocket,
  entries: readonly CertToName[],
): CertificateVerdict | undefined {
  const peer = socket.getPeerCertificate(true);
  if (!('raw' in (peer as object))) return undefined;
  const own = new X509Certificate(peer.raw);
  const isCurrent =
    Date.parse(own.validFrom) <= Date.now() && Date.now() <= Date.parse(own.validTo);
  if (!isCurrent) return { refusal: 'the certificate has expired or is not valid yet' };
  const chain = socket.authorized ? [own, ...issuersOf(peer)] : [own];
  for (const entry of entries) {
    const { fingerprint } = entry;
    const applies = fingerprint
      ? chain.some((it) => hasFingerprint(it, fingerprint))
      : socket.authorized;
    const user = applies ? nameBy(entry, own) : undefined;
    if (user && !/\p{Cc}/u.test(user)) return { user };
  }
  if (socket.authorized)
    return { refusal: 'no certToName entry gives the certificate a user name' };
  return { refusal: `the certificate is not trusted (${String(socket.authorizationError)})` };
}
