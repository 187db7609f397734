// How people write the octet strings of MIBs, which are base64 on the wire.
import { isUtf8 } from 'node:buffer';
import { addressOfOctets, octetsOfAddress } from '../../yang/index.js';

export interface Notation {
  /** Undefined if these octets cannot be written this way. */
  write(octets: Buffer): string | undefined;
  /** Undefined if the text is not written this way. */
  read(text: string): Buffer | undefined;
}

const CANNOT_BE_SEEN = /[\p{C}\p{Zl}\p{Zp}]|^\s|\s$/u;
const LONGEST_INDEX_NUMBER = 4;

/** `digits` as a big-endian number of `size` octets, if it fits. */
function numberOctets(digits: string | undefined, size: number): Buffer | undefined {
  if (!digits || !/^(0|[1-9]\d{0,14})$/.test(digits) || Number(digits) >= 256 ** size) {
    return undefined;
  }
  const octets = Buffer.alloc(size);
  octets.writeUIntBE(Number(digits), 0, size);
  return octets;
}

function ipv4Octets(text: string | undefined): Buffer | undefined {
  const octets = octetsOfAddress(text ?? '');
  return octets?.length === 4 ? octets : undefined;
}

function joined(...parts: (Buffer | undefined)[]): Buffer | undefined {
  return parts.every((part) => part !== undefined) ? Buffer.concat(parts) : undefined;
}

export const HEX: Notation = {
  write: (octets) => `0x${octets.toString('hex')}`,
  read: (text) => (/^0x([\da-f]{2})+$/i.test(text) ? Buffer.from(text.slice(2), 'hex') : undefined),
};

export const TEXT: Notation = {
  write: (octets) =>
    isUtf8(octets) && !CANNOT_BE_SEEN.test(octets.toString()) ? octets.toString() : undefined,
  read: (text) => Buffer.from(text),
};

const ADDRESS: Notation = { write: addressOfOctets, read: octetsOfAddress };

/** RFC 4001 allows a host name where an address stands. Its dot tells it from base64. */
const HOST_NAME: Notation = {
  write: (octets) => TEXT.write(octets),
  read: (text) => (/^([\w-]+\.)+[a-z][\w-]*\.?$/i.test(text) ? Buffer.from(text) : undefined),
};

const MAC_ADDRESS: Notation = {
  write: (octets) => octets.toString('hex').replace(/..(?!$)/g, '$&:'),
  read: (text) =>
    /^[\da-f]{2}(:[\da-f]{2})+$/i.test(text)
      ? Buffer.from(text.replaceAll(':', ''), 'hex')
      : undefined,
};

/** A number in as few octets as it needs. The same number with leading zeros is another index. */
const INDEX: Notation = {
  write: (octets) =>
    octets.length <= LONGEST_INDEX_NUMBER ? String(octets.readUIntBE(0, octets.length)) : undefined,
  read: (text) => [1, 2, 3, 4].map((size) => numberOctets(text, size)).find(Boolean),
};

/** An index such as `lockstep:east:1`. It has a character that neither a number nor base64 has. */
const INDEX_TEXT: Notation = {
  write: (octets) => TEXT.write(octets),
  read: (text) => (/[^A-Za-z\d+/=]/.test(text) ? Buffer.from(text) : undefined),
};

/** RFC 3811: two octets for RSVP-TE; for CR-LDP, the ingress router's id comes before them. */
const LSP_ID: Notation = {
  write(octets) {
    if (octets.length === 2) return String(octets.readUInt16BE());
    if (octets.length !== 6) return undefined;
    return `${octets.subarray(0, 4).join('.')}:${octets.readUInt16BE(4)}`;
  },
  read(text) {
    const [, router, id] = /^(?:(.+):)?(\d+)$/.exec(text) ?? [];
    return joined(router ? ipv4Octets(router) : Buffer.alloc(0), numberOctets(id, 2));
  },
};

/** The eight octets of RFC 4364 4.2, written with their type first as in RFC 8294. */
const PACKED_DISTINGUISHER: Notation = {
  write(octets) {
    const type = octets.length === 8 ? octets.readUInt16BE() : undefined;
    if (type === 0) return `0:${octets.readUInt16BE(2)}:${octets.readUInt32BE(4)}`;
    if (type === 1) return `1:${octets.subarray(2, 6).join('.')}:${octets.readUInt16BE(6)}`;
    return type === 2 ? `2:${octets.readUInt32BE(2)}:${octets.readUInt16BE(6)}` : undefined;
  },
  read(text) {
    const [, type, owner, number] = /^([012]):([\d.]+):(\d+)$/.exec(text) ?? [];
    const ownerSize = type === '0' ? 2 : 4;
    return joined(
      numberOctets(type, 2),
      type === '1' ? ipv4Octets(owner) : numberOctets(owner, ownerSize),
      numberOctets(number, 6 - ownerSize),
    );
  },
};

/** Most routers keep a distinguisher as its text, such as `65000:1`. */
const DISTINGUISHER_TEXT: Notation = {
  write: (octets) => TEXT.write(octets),
  read: (text) => (/^[\d.]+:\d+$/.test(text) ? Buffer.from(text) : undefined),
};

/** By the name of the textual convention. */
export const NOTATIONS: ReadonlyMap<string, readonly Notation[]> = new Map([
  ['InetAddress', [ADDRESS, HOST_NAME]],
  ['TeHopAddress', [ADDRESS]],
  ['MplsLsrIdentifier', [ADDRESS]],
  ['MplsIndexType', [INDEX, INDEX_TEXT]],
  ['MplsIndexNextType', [INDEX]],
  ['MplsLSPID', [LSP_ID]],
  ['MplsL3VpnName', [TEXT]],
  ['OwnerString', [TEXT]],
  ['MplsL3VpnRouteDistinguisher', [PACKED_DISTINGUISHER, DISTINGUISHER_TEXT]],
  ['MacAddress', [MAC_ADDRESS]],
  ['BridgeId', [MAC_ADDRESS]],
  ['PortList', [HEX]],
]);
