// The canonical forms of RFC 6991. Text that is no address gives undefined.
import { isIPv4, isIPv6, SocketAddress } from 'node:net';

const IPV4_PREFIX = /^((\d+)\.(\d+)\.(\d+)\.(\d+))\/(\d+)$/;

export function canonicalIpv6Address(text: string): string | undefined {
  const zoneStart = text.includes('%') ? text.indexOf('%') : text.length;
  const address = formatIpv6(text.slice(0, zoneStart));
  return address && address + text.slice(zoneStart);
}

export function canonicalIpv4Prefix(text: string): string | undefined {
  const parts = IPV4_PREFIX.exec(text);
  if (!parts || !isIPv4(parts[1] as string)) return undefined;
  const given = [Number(parts[2]), Number(parts[3]), Number(parts[4]), Number(parts[5])];
  const length = Number(parts[6]);
  const octets = network(given, 8, length);
  if (parts[6] === String(length) && octets.every((octet, at) => octet === given[at])) return text;
  return `${octets.join('.')}/${length}`;
}

export function canonicalIpv6Prefix(text: string): string | undefined {
  const [address = '', length] = text.split('/');
  if (!isIPv6(address)) return undefined;
  const groups = network(groupsOf(address), 16, Number(length));
  const masked = formatIpv6(groups.map((group) => group.toString(16)).join(':'));
  return masked && `${masked}/${Number(length)}`;
}

/** RFC 5952, by way of inet_ntop. */
function formatIpv6(address: string): string | undefined {
  return isIPv6(address) ? new SocketAddress({ address, family: 'ipv6' }).address : undefined;
}

/** Clears the bits after the first `length`. */
function network(parts: readonly number[], width: number, length: number): number[] {
  return parts.map((part, index) => {
    const hostBits = Math.min(width, Math.max(0, (index + 1) * width - length));
    return (part >> hostBits) << hostBits;
  });
}

function groupsOf(address: string): number[] {
  const [head = [], tail = []] = address
    .split('::')
    .map((half) => (half === '' ? [] : half.split(':').flatMap(parseGroup)));
  return [...head, ...Array<number>(8 - head.length - tail.length).fill(0), ...tail];
}

function parseGroup(text: string): number[] {
  if (!text.includes('.')) return [parseInt(text, 16)];
  const [a = 0, b = 0, c = 0, d = 0] = text.split('.').map(Number);
  return [a * 256 + b, c * 256 + d];
}

/** Four octets as an IPv4 address, or sixteen as an IPv6 address. */
export function addressOfOctets(octets: Buffer): string | undefined {
  if (octets.length === 4) return octets.join('.');
  if (octets.length !== 16) return undefined;
  return formatIpv6(octets.toString('hex').replace(/.{4}(?!$)/g, '$&:'));
}

export function octetsOfAddress(text: string): Buffer | undefined {
  if (isIPv4(text)) return Buffer.from(text.split('.').map(Number));
  if (!isIPv6(text) || text.includes('%')) return undefined;
  return Buffer.from(groupsOf(text).flatMap((group) => [group >> 8, group & 0xff]));
}
