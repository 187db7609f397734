// The YANG statements for the type names that object lists use.

const typed = (type: string, syntax: string) => `type ${type}; smi:syntax ${syntax};`;

const hinted = (type: string, hint: string) =>
  `${typed(type, 'OctetString')} smiv2:display-hint "${hint}";`;

function enumerated(labels: string): string {
  const enums = labels.split(' ').map((label, at) => `enum ${label} { value ${at + 1}; }`);
  return `type enumeration { ${enums.join(' ')} } smi:syntax Integer32;`;
}

const STATEMENTS_BY_NAMES = {
  'integer integer32 int int32 enum enumeration timeinterval testandincr interfaceindex interfaceindexorzero inetaddresstype':
    typed('int32', 'Integer32'),
  'unsigned unsigned32 uinteger32 uint32 inetportnumber inetaddressprefixlength': typed(
    'uint32',
    'Unsigned32',
  ),
  'gauge gauge32 zerobasedcounter32': typed('yang:gauge32', 'Gauge32'),
  'counter counter32': typed('yang:counter32', 'Counter32'),
  'counter64 counterbasedgauge64 zerobasedcounter64': typed('yang:counter64', 'Counter64'),
  timeticks: typed('yang:timeticks', 'TimeTicks'),
  timestamp: typed('yang:timestamp', 'TimeTicks'),
  'ipaddress ipaddr networkaddress': typed('inet:ipv4-address', 'IpAddress'),
  'objectidentifier oid objectid rowpointer variablepointer autonomoustype': typed(
    'yang:object-identifier-128',
    'ObjectIdentifier',
  ),
  'octetstring octets bits inetaddress taddress': typed('binary', 'OctetString'),
  opaque: typed('smiv2:opaque', 'Opaque'),
  'displaystring snmpadminstring ownerstring string': hinted('string', '255t'),
  'macaddress physaddress': hinted('yang:phys-address', '1x:'),
  dateandtime: hinted('string', '2d-1d-1d,1d:1d:1d.1d,1a1d:1d'),
  truthvalue: typed('boolean', 'Integer32'),
  rowstatus: enumerated('active notInService notReady createAndGo createAndWait destroy'),
  storagetype: enumerated('other volatile nonVolatile permanent readOnly'),
};

const STATEMENTS: ReadonlyMap<string, string> = new Map(
  Object.entries(STATEMENTS_BY_NAMES).flatMap(([names, statements]) =>
    names.split(' ').map((name) => [name, statements] as const),
  ),
);

/** For a type that we do not know: whichever number, OID or string the agent gives. */
export const ANY_TYPE =
  'type union { type int32; type uint32; type uint64; type yang:object-identifier-128; type string; type binary; }';

/** `type` may be in any case, and may end in a range, a size or an enumeration. */
export function typeStatements(type: string): string | undefined {
  const [name = ''] = type.toLowerCase().split(/[({[]/, 1);
  return STATEMENTS.get(name.replace(/[\s_-]/g, ''));
}
