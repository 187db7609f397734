// MIB values as they are on the wire: octets in base64, and pointers as OIDs (RFC 6643).
import { octetsOfAddress } from '../../../../models/yang/index.js';
import { formatIp } from '../../plan/ip-prefix.js';
import type { Row } from '../../rows/table.js';
import { CROSS_CONNECTS, TUNNELS } from './tables.js';

const MPLS = '1.3.6.1.2.1.10.166';
const CROSS_CONNECT_ENTRY = `${MPLS}.2.1.10.1.`;
const TUNNEL_ENTRY = `${MPLS}.3.2.2.1.`;
const RESOURCE_ENTRY = `${MPLS}.3.2.6.1.`;

export const octetsOf = (base64 = ''): Buffer => Buffer.from(base64, 'base64');

export const fromText = (text: string): string => Buffer.from(text).toString('base64');

/** An index as people read it: its text, or else its number. */
export function indexText(base64: string | undefined): string {
  const text = octetsOf(base64).toString('latin1');
  return /^[ -~]{2,}$/.test(text) ? text : String(BigInt(`0x0${octetsOf(base64).toString('hex')}`));
}

export function fromAddress(address: string): string {
  return octetsOfAddress(address)?.toString('base64') ?? '';
}

export function addressIn(base64: string | undefined): string | undefined {
  return base64 ? formatIp(octetsOf(base64)) : undefined;
}

export const addressType = (address: string) => (address.includes(':') ? 'ipv6' : 'ipv4');

/** A tunnel's keys hold a router id as one number. */
export function fromRouterId(routerId: string): string {
  return String(octetsOfAddress(routerId)?.readUInt32BE() ?? 0);
}

export function routerIdIn(number: string | undefined): string {
  return [24, 16, 8, 0].map((shift) => (Number(number) >>> shift) & 0xff).join('.');
}

export function numberIn(text: string | undefined): number | undefined {
  return text === undefined ? undefined : Number(text);
}

// A RowPointer names a row's first readable column, and then its index (RFC 2579).

export function crossConnectPointer(row: Row): string {
  const keys = CROSS_CONNECTS.keys.map((key) => octetsOf(row[key]));
  return `${CROSS_CONNECT_ENTRY}4.${keys.map((key) => `${key.length}.${key.join('.')}`).join('.')}`;
}

export function tunnelPointer(row: Row): string {
  return `${TUNNEL_ENTRY}5.${TUNNELS.keys.map((key) => row[key]).join('.')}`;
}

export const resourcePointer = (index: string): string => `${RESOURCE_ENTRY}2.${index}`;

function indexArcs(pointer: string | undefined, entry: string): string[] {
  return pointer?.startsWith(entry) ? pointer.slice(entry.length).split('.').slice(1) : [];
}

export const tunnelKeys = (pointer: string | undefined) => indexArcs(pointer, TUNNEL_ENTRY);

export const resourceKeys = (pointer: string | undefined) => indexArcs(pointer, RESOURCE_ENTRY);

export function crossConnectKeys(pointer: string | undefined): string[] {
  const arcs = indexArcs(pointer, CROSS_CONNECT_ENTRY).map(Number);
  const keys: string[] = [];
  while (arcs.length > 0) keys.push(Buffer.from(arcs.splice(0, arcs.shift())).toString('base64'));
  return keys;
}
