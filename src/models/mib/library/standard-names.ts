/** Obsolete modules and RFC numbers, and the modules that now hold their definitions. */
const SUCCESSORS = {
  'RFC1066-MIB': 'RFC1213-MIB',
  'RFC1156-MIB': 'RFC1213-MIB',
  'RFC1158-MIB': 'RFC1213-MIB',
  'RFC1229-MIB': 'IF-MIB',
  'RFC1573-MIB': 'IF-MIB',
  'RFC2233-MIB': 'IF-MIB',
  'RFC1271-MIB': 'RMON-MIB',
  'RFC1757-MIB': 'RMON-MIB',
  'RFC1286-MIB': 'BRIDGE-MIB',
  'RFC1493-MIB': 'BRIDGE-MIB',
  'RFC1315-MIB': 'FRAME-RELAY-DTE-MIB',
  RFC1902: 'SNMPv2-SMI',
  RFC1903: 'SNMPv2-TC',
  RFC1904: 'SNMPv2-CONF',
  'SNMPv2-TC-v1': 'SNMPv2-TC',
};

/** `RFC-1213`, `rfc1213-mib` and `RFC1213_MIB` all have one stem. */
function stemOf(name: string): string {
  return name
    .toUpperCase()
    .replace(/[-_]/g, '')
    .replace(/^(RFC\d+)(?:MIB|SMI|TC)$/, '$1');
}

/** The one of `known` that an import of an old or misspelt name means. */
export function standardName(name: string, known: readonly string[]): string | undefined {
  const isMeant = (other: string) => stemOf(other) === stemOf(name);
  return known.find(isMeant) ?? Object.entries(SUCCESSORS).find(([old]) => isMeant(old))?.[1];
}
