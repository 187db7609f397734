import { addressOfOctets, octetsOfAddress } from '../../../models/yang/index.js';

/** An IPv4 or IPv6 address with a prefix length. */
export interface IpPrefix {
  readonly address: Buffer;
  readonly length: number;
}

export function parsePrefix(text: string): IpPrefix | undefined {
  const [, written = '', digits] = /^([^/]+)\/(\d{1,3})$/.exec(text) ?? [];
  const address = octetsOfAddress(written);
  const length = Number(digits);
  return address && length <= address.length * 8 ? { address, length } : undefined;
}

/** For text that the plan's checks have passed. */
export function prefixOf(text: string): IpPrefix {
  const prefix = parsePrefix(text);
  if (!prefix) throw new Error(`${text} is not a prefix`);
  return prefix;
}

export function formatIp(address: Buffer): string {
  return addressOfOctets(address) ?? address.toString('hex');
}

export function formatPrefix({ address, length }: IpPrefix): string {
  return `${formatIp(address)}/${length}`;
}

const hostBits = (length: number, octet: number): number =>
  0xff >> Math.min(8, Math.max(0, length - octet * 8));

export function firstAddress({ address, length }: IpPrefix): Buffer {
  return Buffer.from(address.map((value, octet) => value & ~hostBits(length, octet)));
}

export function lastAddress({ address, length }: IpPrefix): Buffer {
  return Buffer.from(address.map((value, octet) => value | hostBits(length, octet)));
}

export function subnetOf(prefix: IpPrefix): IpPrefix {
  return { address: firstAddress(prefix), length: prefix.length };
}

/** The addresses of a link's two ends. A /31 or /127 has no others (RFC 3021, RFC 6164). */
export function linkAddresses(subnet: IpPrefix): [string, string] {
  const first = subnet.length === subnet.address.length * 8 - 1 ? 0 : 1;
  const at = (offset: number): string => {
    const octets = firstAddress(subnet);
    octets[octets.length - 1] = (octets.at(-1) ?? 0) + offset;
    return formatIp(octets);
  };
  return [at(first), at(first + 1)];
}

/** The prefix whose first and last addresses these are, if there is one. */
export function prefixSpanning(first: Buffer, last: Buffer): IpPrefix | undefined {
  let length = 0;
  first.forEach((value, octet) => (length += Math.clz32(value ^ (last[octet] ?? 0)) - 24));
  const prefix = { address: first, length };
  const isExact = firstAddress(prefix).equals(first) && lastAddress(prefix).equals(last);
  return isExact && first.length > 0 ? prefix : undefined;
}
