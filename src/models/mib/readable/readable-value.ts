// Values as people write them, and back: `blue` for `Ymx1ZQ==`, `10.0.0.1` for `167772161`.
import { memo } from '../../../base/index.js';
import {
  addressOfOctets,
  octetsOfAddress,
  resolvedType,
  type LeafListSchema,
  type LeafSchema,
  type Schema,
  type YangType,
} from '../../yang/index.js';
import { oidMapOf } from '../oid/oid-map.js';
import { formatOid, parseOid } from '../oid/oid.js';
import { oidOf } from '../oid/smi-extensions.js';
import { encodeIndex } from '../oid/table-index.js';
import { HEX, NOTATIONS, TEXT, type Notation } from './octet-notations.js';

type Leaf = LeafSchema | LeafListSchema;

type Kind =
  | { readonly is: 'octets'; readonly notations: readonly Notation[] | undefined }
  | { readonly is: 'router-id' | 'oid' | 'plain' };

const BASE64 = /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/;
const POINTER = /^([A-Za-z][\w-]*)\[(.*)\]$/;
/** Smaller tunnel ends are local numbers, not addresses (RFC 7453 5). */
const LOWEST_ROUTER_ID = 2 ** 24;

const kinds = new WeakMap<Leaf, Kind>();

function definingLeaf(leaf: Leaf): Leaf {
  return leaf.type.kind === 'leafref' ? definingLeaf(leaf.type.target) : leaf;
}

function classify(leaf: Leaf, type: YangType): Kind {
  if (!oidOf(definingLeaf(leaf))) return { is: 'plain' };
  const names = type.typedefs.map(({ name }) => name);
  if (type.kind === 'binary') {
    return { is: 'octets', notations: names.map((name) => NOTATIONS.get(name)).find(Boolean) };
  }
  if (names.includes('MplsExtendedTunnelId')) return { is: 'router-id' };
  return { is: names.includes('object-identifier') ? 'oid' : 'plain' };
}

const kindOf = (leaf: Leaf) => memo(kinds, leaf, () => classify(leaf, resolvedType(leaf.type)));

/** Base64 comes before a name only where its padding shows what it is: `blue` is base64 too. */
function readOctets(notations: readonly Notation[] | undefined, text: string): Buffer | undefined {
  if (text.endsWith('=') && BASE64.test(text)) return Buffer.from(text, 'base64');
  const choices = [HEX, ...(notations ?? (BASE64.test(text) ? [] : [TEXT]))];
  return choices.map((notation) => notation.read(text)).find(Boolean);
}

function writeOctets(notations: readonly Notation[] | undefined, octets: Buffer): string {
  if (octets.length === 0) return '';
  const spellings = (notations ?? [TEXT]).map((notation) => notation.write(octets));
  // A spelling that reads back as other octets would make two values look alike.
  const isFaithful = (text: string | undefined) =>
    text !== undefined && readOctets(notations ?? [TEXT], text)?.equals(octets);
  return spellings.find(isFaithful) ?? HEX.write(octets) ?? '';
}

function writePointer(text: string, schema: Schema): string | undefined {
  const oid = parseOid(text);
  const row = oid && oidMapOf(schema).rowAt(oid);
  if (!row?.column || !row.keys) return undefined;
  const { keys } = row;
  const shown = row.table.list.keys.map((key, at) => readableValue(key, keys[at] ?? ''));
  return `${row.column.name}[${shown.join(', ')}]`;
}

function readPointer(text: string, schema: Schema): string | undefined {
  const [, name, given = ''] = POINTER.exec(text) ?? [];
  const column = name ? oidMapOf(schema).objects.find(({ leaf }) => leaf.name === name) : undefined;
  const parts = given.split(',').map((part) => part.trim());
  if (!column?.table || parts.length !== column.table.index.length) return undefined;
  const keys = column.table.list.keys.map((key, at) => wireValue(key, parts[at] ?? ''));
  const index = encodeIndex(column.table.index, keys);
  return index && formatOid([...column.oid, ...index]);
}

/** A canonical value as people write it. With `schema`, a RowPointer names its row. */
export function readableValue(leaf: Leaf, value: string, schema?: Schema): string {
  const kind = kindOf(leaf);
  switch (kind.is) {
    case 'octets':
      return BASE64.test(value) ? writeOctets(kind.notations, Buffer.from(value, 'base64')) : value;
    case 'router-id': {
      const id = Number(value);
      if (!Number.isInteger(id) || id < LOWEST_ROUTER_ID || id > 0xffffffff) return value;
      return addressOfOctets(Buffer.from(id.toString(16).padStart(8, '0'), 'hex')) ?? value;
    }
    case 'oid':
      return (schema && writePointer(value, schema)) ?? value;
    case 'plain':
      return value;
  }
}

/** The reverse of `readableValue`. Text in no readable form is left for the type to judge. */
export function wireValue(leaf: Leaf, text: string, schema?: Schema): string {
  const kind = kindOf(leaf);
  switch (kind.is) {
    case 'octets':
      return readOctets(kind.notations, text)?.toString('base64') ?? text;
    case 'router-id': {
      const octets = octetsOfAddress(text);
      return octets?.length === 4 ? String(octets.readUInt32BE()) : text;
    }
    case 'oid':
      return (schema && readPointer(text, schema)) ?? text;
    case 'plain':
      return text;
  }
}
