import type { MibType } from '../library/mib.js';
import { isTextHint } from '../../yang/index.js';
import { formatIntervals, type Intervals } from '../resolve/intervals.js';
import { oldest } from '../resolve/layout.js';
import type { Resolver } from '../resolve/resolver.js';
import { isNumber, type BaseType, type SmiType } from '../resolve/smi-type.js';
import type { Status } from '../smi/definitions.js';
import type { YangModule } from './yang-module.js';
import { identifier, yang, type Statements, type Yang } from './yang-text.js';

export interface Writing {
  readonly resolver: Resolver;
  readonly module: YangModule;
}

// RFC 6643 appendix A.
const BASE_TYPES: Readonly<Record<BaseType, string>> = {
  Integer32: 'int32',
  Unsigned32: 'uint32',
  Gauge32: 'yang:gauge32',
  Counter32: 'yang:counter32',
  Counter64: 'yang:counter64',
  TimeTicks: 'yang:timeticks',
  IpAddress: 'inet:ipv4-address',
  NetworkAddress: 'inet:ipv4-address',
  Opaque: 'smiv2:opaque',
  OctetString: 'binary',
  ObjectIdentifier: 'yang:object-identifier-128',
  Bits: 'bits',
};
const WELL_KNOWN_TYPES: ReadonlyMap<string, string> = new Map([
  ['SNMPv2-TC:PhysAddress', 'yang:phys-address'],
  ['SNMPv2-TC:MacAddress', 'yang:mac-address'],
  ['SNMPv2-TC:TruthValue', 'boolean'],
  ['SNMPv2-TC:TimeStamp', 'yang:timestamp'],
  ['RMON2-MIB:ZeroBasedCounter32', 'yang:zero-based-counter32'],
  ['HCNUM-TC:ZeroBasedCounter64', 'yang:zero-based-counter64'],
  ['HCNUM-TC:CounterBasedGauge64', 'yang:gauge64'],
  ['INET-ADDRESS-MIB:InetAutonomousSystemNumber', 'inet:as-number'],
  ['INET-ADDRESS-MIB:InetVersion', 'inet:ip-version'],
  ['INET-ADDRESS-MIB:InetPortNumber', 'inet:port-number'],
  ['DIFFSERV-DSCP-TC:Dscp', 'inet:dscp'],
  ['IPV6-FLOW-LABEL-MIB:IPv6FlowLabel', 'inet:ipv6-flow-label'],
  ['URI-TC-MIB:Uri', 'inet:uri'],
]);

/** A character of UTF-8 text takes up to four octets. */
function lengthsOfText(sizes: Intervals, hint: string): Intervals {
  const [least, most] = [sizes[0]?.[0] ?? 0n, sizes.at(-1)?.[1] ?? 0n];
  return hint.includes('t') ? [[(least + 3n) / 4n, most]] : sizes;
}

function restrictionOf(type: SmiType): Statements {
  const { bounds, hint } = type;
  if (!bounds) return undefined;
  if (isNumber(type)) return yang('range', formatIntervals(bounds));
  if (hint === undefined) return yang('length', formatIntervals(bounds));
  return isTextHint(hint) && yang('length', formatIntervals(lengthsOfText(bounds, hint)));
}

function spelledOut(type: SmiType): Yang {
  const { base, labels, hint } = type;
  if (base === 'Bits') {
    const bits = [...(labels ?? [])].sort(([, a], [, b]) => Number(a - b));
    return yang(
      'type',
      'bits',
      bits.map(([name, bit]) => yang('bit', identifier(name), yang('position', `${bit}`))),
    );
  }
  if (labels) {
    return yang(
      'type',
      'enumeration',
      [...labels].map(([name, value]) => yang('enum', name, yang('value', `${value}`))),
    );
  }
  const isText = base === 'OctetString' && hint !== undefined;
  return yang('type', isText ? 'string' : BASE_TYPES[base], restrictionOf(type));
}

function nameOf(
  parent: MibType,
  status: Status,
  { resolver, module }: Writing,
): string | undefined {
  const wellKnown = WELL_KNOWN_TYPES.get(`${parent.mib.name}:${parent.name}`);
  if (wellKnown !== undefined) return wellKnown;
  const isTooOld = parent.mib === module.mib && oldest(status, parent.status) !== status;
  if (isTooOld || !resolver.canImport(module.mib, parent.mib)) return undefined;
  return module.qualified(parent.mib, parent.name, 'types');
}

/** The `type` of a leaf or typedef that has `status`. It is spelled out if it cannot be named. */
export function typeStatement(type: SmiType, status: Status, writing: Writing): Yang {
  for (
    let level = type, restricts = false;
    level.parent;
    level = writing.resolver.types.of(level.parent)
  ) {
    restricts ||= level.restricts === true;
    const name = nameOf(level.parent, status, writing);
    if (name !== undefined) return yang('type', name, restricts && restrictionOf(type));
  }
  return spelledOut(type);
}
