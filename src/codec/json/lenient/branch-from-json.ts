import { quoted, runNow, suggestion, XmlError, type Paced } from '../../../base/index.js';
import {
  canonicalNames,
  parseValue,
  resolvedType,
  ValueError,
  type BranchSchema,
  type DataSchema,
  type LeafListSchema,
  type LeafSchema,
  type Schema,
} from '../../../models/yang/index.js';
import {
  BranchBuilder,
  casesIn,
  childOf,
  emptyBranch,
  entryKey,
  formatPath,
  isRepeated,
  memberName,
  namingValues,
  NetconfError,
  stepTo,
  type Branch,
  type Child,
  type Entry,
  type ErrorTag,
  type Path,
} from '../../../data/index.js';
import { anyFromJson, anyFromOwnXml } from './any-from-json.js';
import { isArray, isObject, type JsonData } from './json-data.js';
import { parseExactly } from '../json-values.js';

interface Source {
  readonly schema: Schema;
  readonly isOwn: boolean;
}

function refuse(tag: ErrorTag, path: Path, fault: string, appTag?: string): never {
  const message = path.length === 0 ? fault : `${formatPath(path)}: ${fault}`;
  throw new NetconfError(tag, message, { path, appTag });
}

/** The module name may be left out wherever the name alone is clear. */
function childFor(parent: BranchSchema, member: string, path: Path): DataSchema {
  const colon = member.indexOf(':');
  const candidates = parent.childrenNamed.get(member.slice(colon + 1)) ?? [];
  const found =
    colon < 0 && candidates.length === 1
      ? candidates[0]
      : candidates.find((child) =>
          [memberName(child), `${child.module.name}:${child.name}`].includes(member),
        );
  if (found !== undefined) return found;
  const known = (candidates.length > 0 ? candidates : parent.children).map(memberName);
  return refuse(
    'unknown-element',
    path,
    `there is no node ${quoted(member)}${suggestion(member, known)}`,
  );
}

function textOf(leaf: LeafSchema | LeafListSchema, value: JsonData, path: Path): string {
  if (typeof value === 'string') return value;
  if (isArray(value) && value.length === 1 && value[0] === null) return '';
  if (typeof value === 'object')
    refuse('invalid-value', path, 'give a string, a number or a boolean');
  const type = resolvedType(leaf.type);
  if (value === true && type.kind === 'empty') return '';
  if (typeof value !== 'number') return String(value);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    refuse(
      'invalid-value',
      path,
      `${value} has lost digits as a number; give a bigint or a string`,
    );
  }
  const isTiny = type.kind === 'decimal64' && String(value).includes('e');
  return isTiny ? value.toFixed(type.fractionDigits) : String(value);
}

function terminalFromJson(
  node: Exclude<DataSchema, BranchSchema>,
  value: JsonData,
  { schema, isOwn }: Source,
  path: Path,
): Child {
  try {
    if (!('type' in node) && isOwn && typeof value === 'string') return anyFromOwnXml(node, value);
    if (!('type' in node)) return anyFromJson(node, value, schema);
    const isStringInUnion = typeof value === 'string' && resolvedType(node.type).kind === 'union';
    const parse = isStringInUnion ? parseExactly : parseValue;
    return parse(node.type, textOf(node, value, path), canonicalNames(schema, node.module));
  } catch (thrown) {
    if (thrown instanceof ValueError) refuse('invalid-value', path, thrown.message, thrown.appTag);
    if (thrown instanceof XmlError) refuse('invalid-value', path, thrown.message);
    throw thrown;
  }
}

function* add(
  builder: BranchBuilder,
  node: DataSchema,
  value: JsonData,
  source: Source,
  above: Path,
): Paced<void> {
  const path = [...above, { schema: node }];
  const child =
    'children' in node
      ? yield* read(node, value, source, path)
      : terminalFromJson(node, value, source, path);
  const key = isRepeated(node)
    ? builder.freeKey(node, entryKey(node, namingValues(child as Entry)))
    : '';
  if (childOf(builder, node, key) !== undefined)
    refuse('bad-element', [...above, stepTo(node, child)], 'is given twice');
  builder.put(node, key, child);
  if (isRepeated(node)) yield;
}

function* read(parent: BranchSchema, value: JsonData, source: Source, path: Path): Paced<Branch> {
  if (!isObject(value)) refuse('invalid-value', path, 'give an object');
  const builder = new BranchBuilder(emptyBranch(parent));
  for (const [name, member] of Object.entries(value)) {
    if (member === undefined || member === null) continue;
    const node = childFor(parent, name, path);
    if (member === false && node.kind === 'leaf' && resolvedType(node.type).kind === 'empty')
      continue;
    if (!isRepeated(node)) yield* add(builder, node, member, source, path);
    else if (isArray(member))
      for (const entry of member) yield* add(builder, node, entry, source, path);
    else refuse('invalid-value', [...path, { schema: node }], 'give an array');
  }
  const absent =
    parent.kind === 'list' && parent.keys.find(({ slot }) => builder.slots[slot] === undefined);
  if (absent) refuse('missing-element', path, `an entry lacks its key ${absent.name}`);
  const choice = parent.choices.find((each) => casesIn(builder, each).length > 1);
  if (choice) refuse('bad-element', path, `give only one case of choice ${choice.name}`);
  return builder.finish();
}

/**
 * A branch from RFC 7951 shapes; a value may be a string, number, bigint or boolean. Members that
 * are undefined or null are left out. Checks names and types, and throws a `NetconfError`.
 */
export function branchFromJson(
  branchSchema: BranchSchema,
  value: JsonData,
  schema: Schema,
): Branch {
  return runNow(read(branchSchema, value, { schema, isOwn: false }, []));
}

/** {@link branchFromJson} for the server's own output, which may be large and whose XML is sound. */
export function branchFromOwnJson(
  branchSchema: BranchSchema,
  value: JsonData,
  schema: Schema,
): Paced<Branch> {
  return read(branchSchema, value, { schema, isOwn: true }, []);
}
