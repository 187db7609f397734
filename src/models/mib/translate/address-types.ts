import { homeOf, type Group, type Leaf } from '../resolve/layout.js';

/** How many of the types before an address are considered for it. */
const NEAREST = 16;

const is = (convention: string) => (leaf: Leaf) => leaf.type.conventions.includes(convention);

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The last candidate, unless another's name is closer. */
function likeliest(candidates: readonly Leaf[], { name }: Leaf): Leaf | undefined {
  return candidates
    .toSorted((a, b) => sharedStart(a.name, name) - sharedStart(b.name, name))
    .at(-1);
}

/** Keys from other tables come before the group's own objects. */
function inOidOrder({ leaves }: Group): Leaf[] {
  const arc = ({ object, isReference }: Leaf) =>
    isReference ? -1 : (object?.oid.arcs.at(-1) ?? -1);
  return leaves.toSorted((a, b) => arc(a) - arc(b));
}

/**
 * The InetAddressType that gives each InetAddress its meaning. RFC 4001 4.1 leaves that to the
 * DESCRIPTION, and recommends that the type is registered before the address.
 */
export function addressTypes(group: Group): Map<Leaf, Leaf | undefined> {
  const found = new Map<Leaf, Leaf | undefined>();
  if (!group.leaves.some(is('InetAddress'))) return found;
  const siblings = [...new Set([homeOf(group), group])].flatMap(inOidOrder);
  const types = new Map(siblings.filter(is('InetAddressType')).map((type) => [type.name, type]));
  const [first] = types.values();
  const before: Leaf[] = [];
  for (const leaf of siblings) {
    if (is('InetAddressType')(leaf)) before.push(leaf);
    if (!is('InetAddress')(leaf)) continue;
    const mentioned = (leaf.object?.typeNames ?? []).flatMap((name) => types.get(name) ?? []);
    const guess = likeliest(mentioned.length > 0 ? mentioned : before.slice(-NEAREST), leaf);
    found.set(
      leaf,
      types.get(`${leaf.name}Type`) ?? guess ?? (types.size === 1 ? first : undefined),
    );
  }
  return found;
}
