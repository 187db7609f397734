import { homeOf, type Leaf } from '../resolve/layout.js';
import type { Oids } from '../resolve/oids.js';

const is = (convention: string) => (leaf: Leaf) => leaf.type.conventions.includes(convention);

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/**
 * The InetAddressType that gives an InetAddress its meaning. RFC 4001 4.1 leaves that to the
 * DESCRIPTION, and recommends that the type is registered before the address.
 */
export function addressTypeOf(address: Leaf, oids: Oids): Leaf | undefined {
  if (!is('InetAddress')(address)) return undefined;
  const { group, name, object } = address;
  const siblings = [...new Set([...homeOf(group).leaves, ...group.leaves])];
  const types = siblings.filter(is('InetAddressType'));
  const mentioned = types.filter((type) => object?.typeNames?.includes(type.name));
  const arc = (leaf: Leaf) => (leaf.object ? (oids.of(leaf.object).at(-1) ?? 0) : 0);
  const isBefore = (type: Leaf) =>
    type.isReference || type.group !== group || arc(type) < arc(address);
  const candidates = mentioned.length > 0 ? mentioned : types;
  // The nearest before it wins, unless another's name is closer.
  const ranked = candidates
    .filter((type) => candidates.length === 1 || isBefore(type))
    .sort((a, b) => sharedStart(a.name, name) - sharedStart(b.name, name) || arc(a) - arc(b));
  return types.find((type) => type.name === `${name}Type`) ?? ranked.at(-1);
}
