import type { Rule, SchemaNode } from '../../device/plugin/api.js';
import { keptArgument, leavesOf, nameOf } from './mib-nodes.js';

/** RFC 4001. An `unknown` address may be anything. */
const SIZES = new Map<string, readonly [least: number, most: number]>([
  ['ipv4', [4, 4]],
  ['ipv6', [16, 16]],
  ['ipv4z', [8, 8]],
  ['ipv6z', [20, 20]],
  ['dns', [1, 255]],
]);

function faultOf(address: SchemaNode, size: number, type: SchemaNode, kind: string | undefined) {
  if (kind === undefined) {
    return size > 0
      ? `${address.name} has no meaning without ${type.name}; set that too`
      : undefined;
  }
  const [least, most] = SIZES.get(kind) ?? [size, size];
  if (size >= least && size <= most) return undefined;
  const wanted = least === most ? `${least}` : `${least} to ${most}`;
  return `${address.name} has ${size} octets, but ${type.name} is ${kind}, which takes ${wanted}; give the octets of such an address in base64, or change the type`;
}

function ruleFor(holder: SchemaNode, address: SchemaNode, type: SchemaNode): Rule {
  const [addressName, typeName] = [nameOf(address), nameOf(type)];
  return {
    on: holder.path,
    check({ after: row }, { veto }) {
      const value = row?.text(addressName);
      // A DEFVAL stands for "no address", and must stay valid when with-defaults spells it out.
      if (!row || value === undefined || value === address.default) return;
      const fault = faultOf(address, Buffer.byteLength(value, 'base64'), type, row.text(typeName));
      if (fault === undefined) return;
      veto(fault, {
        at: row,
        leaf: addressName,
        tag: 'invalid-value',
        appTag: 'address-type-mismatch',
      });
    },
  };
}

/** An InetAddress must fit its InetAddressType. */
export function inetAddressRules(holder: SchemaNode): Rule[] {
  const leaves = leavesOf(holder);
  return leaves.flatMap((address) => {
    const typeName = keptArgument(address, 'address-type');
    const type = leaves.find((leaf) => leaf.name === typeName);
    return type && address.type?.kind === 'binary' ? [ruleFor(holder, address, type)] : [];
  });
}
