// Rows for any writable MIB table, made from the schema alone.
import { branchFromJson } from '../../dist/codec/json/json.js';
import { writeData } from '../../dist/codec/xml/write-data.js';
import { formatOctets } from '../../dist/models/yang/values/display-hint.js';
import { keptArgument, smiArgument } from '../../dist/models/mib/oid/smi-extensions.js';

const leavesOf = ({ children }) => children.filter(({ kind, config }) => kind === 'leaf' && config);

/** The configuration's tables and containers of scalars. */
function holdersIn({ children = [] }) {
  return children.flatMap((child) => {
    if (!child.config || !child.children) return [];
    const own = leavesOf(child).some((leaf) => smiArgument(leaf, 'oid')) ? [child] : [];
    return child.kind === 'list' ? own : [...own, ...holdersIn(child)];
  });
}

/** Every number and octet is this, so that one table's column names another table's row. */
const NUMBER = 65;

/** By convention or by leaf, what a type alone does not tell. Undefined leaves a column out. */
const CHOSEN = new Map([
  ['RowStatus', 'active'],
  ['StorageType', 'nonVolatile'],
  ['RowPointer', '0.0'],
  ['InetAddressType', 'ipv4'],
  ['InetAddress', 'CgAAAA=='],
  ['TeHopAddress', 'CgAAAA=='],
  ['InetAddressPrefixLength', '24'],
  ['cmplsNodeConfigIccId', undefined],
]);

function within(intervals, wanted) {
  const fits = intervals.some(([min, max]) => min <= wanted && wanted <= max);
  return fits ? wanted : intervals.at(-1)[intervals.at(-1)[0] > wanted ? 0 : 1];
}

function octetsFor(leaf) {
  const size = keptArgument(leaf, 'size') ?? '0..255';
  const intervals = size.split('|').map((range) => range.split('..').map(Number));
  const length = within(
    intervals.map(([min, max = min]) => [min, max]),
    1,
  );
  return Buffer.alloc(length, NUMBER);
}

function textFor(leaf) {
  const syntax = keptArgument(leaf, 'syntax');
  if (syntax === 'ObjectIdentifier') return `1.3.6.1.4.1.${NUMBER}`;
  if (syntax.endsWith('Address')) return `10.0.0.${NUMBER}`;
  return formatOctets(smiArgument(leaf, 'display-hint'), octetsFor(leaf));
}

/** A canonical value for a leaf of a translated MIB. */
export function generatedValue(leaf) {
  const { type } = leaf;
  if (type.kind === 'leafref') return generatedValue(type.target);
  const chosen = [leaf, ...type.typedefs].find(({ name }) => CHOSEN.has(name));
  if (chosen) return CHOSEN.get(chosen.name);
  if (type.kind === 'integer') return String(within(type.range.intervals, BigInt(NUMBER)));
  if (type.kind === 'boolean') return 'true';
  if (type.kind === 'enumeration')
    return type.values.has('ipv4') ? 'ipv4' : [...type.values.keys()][0];
  if (type.kind === 'bits') return [...type.positions.keys()][0];
  return type.kind === 'binary' ? octetsFor(leaf).toString('base64') : textFor(leaf);
}

const nameOf = (node) => `${node.module.name}:${node.name}`;

function valuesOf(holder) {
  const values = leavesOf(holder).map((leaf) => [nameOf(leaf), generatedValue(leaf)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

/** The writable tables of a schema's MIBs. */
export const writableTables = (schema) =>
  holdersIn(schema.root).filter(({ kind }) => kind === 'list');

/**
 * A configuration with every writable scalar, and one row with every writable column in each
 * writable table. It passes the row rules and the MPLS rules.
 */
export function generatedConfig(schema) {
  const json = {};
  const objectAt = (node) =>
    node.kind === 'root' ? json : (objectAt(node.parent)[nameOf(node)] ??= {});
  for (const holder of holdersIn(schema.root)) {
    const values = valuesOf(holder);
    objectAt(holder.parent)[nameOf(holder)] = holder.kind === 'list' ? [values] : values;
  }
  return branchFromJson(schema.root, json, schema);
}

/** The same as the content of a `<config>`. */
export const generatedXml = (schema) => [...writeData(generatedConfig(schema), schema)].join('');
