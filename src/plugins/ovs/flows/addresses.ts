// Addresses and ranges as OpenFlow matches them.
import { isIPv4, isIPv6 } from 'node:net';

export type Range = readonly [min: bigint, max: bigint];

export interface Family {
  readonly bits: number;
  readonly protocol: string;
  readonly source: string;
  readonly destination: string;
}

export const IPV4: Family = { bits: 32, protocol: 'ip', source: 'nw_src', destination: 'nw_dst' };
export const IPV6: Family = {
  bits: 128,
  protocol: 'ipv6',
  source: 'ipv6_src',
  destination: 'ipv6_dst',
};
export const FAMILIES = [IPV4, IPV6];

/** By InetAddressType. */
export const familyNamed = (type: string | undefined): Family | undefined =>
  type === 'ipv4' ? IPV4 : type === 'ipv6' ? IPV6 : undefined;

export const familyOf = (address: string): Family => (address.includes(':') ? IPV6 : IPV4);

export function parseAddress(text: string): Buffer {
  if (isIPv4(text)) return Buffer.from(text.split('.').map(Number));
  if (!isIPv6(text) || text.includes('%')) throw new Error(`${text} is not an IP address`);
  // A URL spells an IPv6 address in hex alone.
  const [head = [], tail = []] = new URL(`http://[${text}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return Buffer.from(groups.map((group) => group.padStart(4, '0')).join(''), 'hex');
}

export function formatAddress(octets: Buffer): string {
  return octets.length === 4
    ? octets.join('.')
    : octets.toString('hex').replace(/(.{4})\B/g, '$1:');
}

export const numberOf = (octets: Buffer): bigint => BigInt(`0x0${octets.toString('hex')}`);

/** The fewest aligned blocks that cover a range, each as its start and the bits that may vary. */
function blocksOf([min, max]: Range, bits: number): [start: bigint, freeBits: number][] {
  const blocks: [bigint, number][] = [];
  for (let start = min; start <= max;) {
    let free = 0;
    const fits = (size: bigint) => start % size === 0n && start + size - 1n <= max;
    while (free < bits && fits(2n << BigInt(free))) free++;
    blocks.push([start, free]);
    start += 1n << BigInt(free);
  }
  return blocks;
}

/** One match for each block of a range of addresses; '' stands for all of them. */
export function addressMatches(field: string, range: Range, { bits }: Family): string[] {
  return blocksOf(range, bits).map(([start, free]) => {
    const octets = Buffer.from(start.toString(16).padStart(bits / 4, '0'), 'hex');
    return free === bits ? '' : `${field}=${formatAddress(octets)}/${bits - free}`;
  });
}

export function portMatches(field: string, range: Range): string[] {
  return blocksOf(range, 16).map(([start, free]) =>
    free === 16
      ? ''
      : `${field}=0x${start.toString(16)}/0x${((0xffff << free) & 0xffff).toString(16)}`,
  );
}
