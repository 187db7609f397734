import type { MibObject } from '../../../models/mib/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { NameReader } from './name-reader.js';
import { splitType } from './printed-types.js';
import { readPrintedValue } from './printed-value.js';
import type { Loss, Reading } from './reading.js';
import { walkRecords, type WalkRecord } from './walk-records.js';

/** Comments, prompts, and what snmpwalk says about its own MIB files and its end. */
const HARMLESS =
  /^(#|End of MIB|MIB search path|Cannot (find|adopt)|Did not find|Unlinked OID|Undefined identifier|Bad operator|Created directory|No log handling|Variables found|Total traversal)|(snmp(bulk)?(walk|get)|show snmp mib) /;

const OUT_OF_ORDER =
  'a line that looks like a record is out of order, so it was read as part of the text above it';

function lossOfLine(text: string): Loss | undefined {
  if (HARMLESS.test(text)) return undefined;
  return /^(Timeout|Error|Reason|Failed object)\b/.test(text)
    ? { problem: 'snmpwalk stopped early, so whatever came after is missing', example: text }
    : { problem: 'the line is not snmpwalk output', example: text };
}

/**
 * snmpwalk puts a string in quotes unless it applies a display hint. So if it left one of an
 * object's strings bare, the quotes around another are part of the text.
 */
function hintedObjects(records: readonly WalkRecord[], names: NameReader): Set<MibObject> {
  const hinted = new Set<MibObject>();
  for (const { name, printed } of records) {
    const [type, text] = splitType(printed);
    const resolved =
      name !== undefined && type === 'STRING' && !text.startsWith('"') && names.resolve(name);
    if (resolved && 'object' in resolved && resolved.object) hinted.add(resolved.object);
  }
  return hinted;
}

/** The instances in the output of net-snmp's snmpwalk, snmpbulkwalk or snmpget. */
export function* readSnmpwalk(text: string, schema: Schema): Iterable<Reading> {
  const names = new NameReader(schema);
  const records = walkRecords(text, names);
  const hinted = hintedObjects(records, names);
  for (const { line, name, printed, doubtful } of records) {
    if (doubtful !== undefined)
      yield { line, subject: 'the file', loss: { problem: OUT_OF_ORDER, example: doubtful } };
    if (name === undefined) {
      const loss = lossOfLine(printed);
      if (loss) yield { line, subject: 'the file', loss };
    } else if (!printed.startsWith('No more variables left')) {
      const resolved = names.resolve(name);
      if ('loss' in resolved) {
        yield { line, ...resolved, isInstance: true };
        continue;
      }
      const { oid, object } = resolved;
      const syntax = object?.codec.isUnion ? undefined : object?.codec.syntax;
      const isHinted =
        object !== undefined &&
        (syntax?.type === 'OCTET STRING' ? hinted.has(object) : name.includes(object.leaf.name));
      yield {
        line,
        oid,
        value: readPrintedValue(printed, { syntax, isHinted, readOid: names.readOid }),
      };
    }
  }
}
