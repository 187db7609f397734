// A walk's lines, with those of tools that have a layout of their own put into snmpwalk's.
import { typeNamed } from './printed-types.js';

interface Layout {
  /** Has the groups `name`, `type` and `value`. */
  readonly record: RegExp;
  /** The tool's own lines before and after the records. */
  readonly remark: RegExp;
}

const LAYOUTS: readonly Layout[] = [
  // SnmpSoft's SnmpWalk.exe.
  {
    record: /^OID=(?<name>[\d.]+), Type=(?<type>\w+), Value=(?<value>.*)$/,
    remark: /^(SnmpWalk v\d|\[ More useful|Total: \d+$)/,
  },
  // Paessler's SNMP Tester.
  {
    record: /^(?:.{0,40} : )?(?<name>[\d.]+) = "(?<value>.*)" \[ASN_(?<type>\w+)\]\s*$/,
    remark: /^(-{5,} New Test|Paessler SNMP Tester|.{0,40} \(\d+ ms\) : )/,
  },
];

/** What such a tool prints for a string that is not text: pairs of digits, with a space outside. */
const SPACED_HEX = /^(?: +[0-9A-F]{2})+ *$|^(?:[0-9A-F]{2} )+$/;

function asSnmpwalk(line: string, { record, remark }: Layout): string {
  const { name, type = '', value = '' } = record.exec(line)?.groups ?? {};
  if (name === undefined) return remark.test(line) ? 'End of MIB' : line;
  if (/^null$/i.test(type)) return `${name} = NULL`;
  if (typeNamed(type) !== 'OCTET STRING') return `${name} = ${type}: ${value}`;
  if (SPACED_HEX.test(value)) return `${name} = Hex-STRING: ${value}`;
  // In quotes, unless it is text that may go on in the next line.
  return `${name} = OctetString: ${value.startsWith('"') ? JSON.stringify(value) : value}`;
}

export function walkLines(text: string): string[] {
  const lines = text.split('\n');
  const start = lines.slice(0, 100);
  const count = (form: RegExp) => start.filter((line) => form.test(line)).length;
  const layout = LAYOUTS.find(({ record }) => count(record) > count(/^\S+ = \w[\w-]*: /));
  // Text copied from a terminal may have spaces after every line, even after a number.
  const isPadded = /( = |Type=)(INTEGER|Integer|Counter32|Gauge32)(: |, Value=)\d+[ \t]+$/m.test(
    text,
  );
  const trimmed = isPadded ? lines.map((line) => line.trimEnd()) : lines;
  return layout ? trimmed.map((line) => asSnmpwalk(line, layout)) : trimmed;
}
