// The paths of RESTCONF and YANG Patch, such as /module:top/list=key1,key2/leaf (RFC 8040 3.5.3).
import { quoted, suggestion } from '../../base/index.js';
import {
  isRepeated,
  memberName,
  NetconfError,
  type Path,
  type PathStep,
} from '../../data/index.js';
import {
  canonicalNames,
  ValueError,
  type BranchSchema,
  type DataSchema,
  type OperationSchema,
  type Schema,
} from '../../models/yang/index.js';
import { parseExactly } from '../json/json-values.js';
import { childForMember, unknownMember } from '../json/members.js';

export interface ResourcePath {
  readonly path: Path;
  /** The RPC or action that the last step names. */
  readonly operation?: OperationSchema;
}

/** The models have no node at the path. */
export class UnknownResource extends NetconfError {}

export function formatResourcePath(path: Path): string {
  const steps = path.map(({ schema, keys = [] }) => {
    const values = keys.length > 0 ? `=${keys.map(encodeURIComponent).join(',')}` : '';
    return `/${memberName(schema)}${values}`;
  });
  return steps.join('');
}

/** The schema of the branch at `path`; undefined if a leaf, leaf-list or anydata is there. */
export function branchSchemaAt(path: Path, schema: Schema): BranchSchema | undefined {
  const node = path.at(-1)?.schema ?? schema.root;
  return 'children' in node ? node : undefined;
}

export function isWholeList(step: PathStep | undefined): boolean {
  return step !== undefined && isRepeated(step.schema) && step.keys === undefined;
}

function invalid(message: string): NetconfError {
  return new NetconfError('invalid-value', message, { type: 'protocol' });
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalid(`${quoted(text)} is not percent-encoded UTF-8; write % as %25`);
  }
}

/** Says how to name one entry of a list. */
export function entryNeeded(node: DataSchema): NetconfError {
  const keys =
    node.kind === 'list' ? node.keys.map(({ name }) => `<${name}>`).join(',') : '<value>';
  if (keys === '') return invalid(`${node.name} has no keys, so a path cannot name an entry of it`);
  return invalid(
    `name one entry as ${node.name}=${keys}, with "/" and "," in a value percent-encoded`,
  );
}

function keysOf(node: DataSchema, text: string, schema: Schema): string[] {
  if (!isRepeated(node)) throw invalid(`${node.name} is no list, so it takes no "="`);
  const [leaves, texts] = [node.kind === 'list' ? node.keys : [node], text.split(',')];
  if (leaves.length !== texts.length) throw entryNeeded(node);
  return leaves.map((leaf, index) => {
    try {
      return parseExactly(
        leaf.type,
        percentDecoded(texts[index] ?? ''),
        canonicalNames(schema, leaf.module),
      );
    } catch (thrown) {
      throw thrown instanceof ValueError ? invalid(`${leaf.name}: ${thrown.message}`) : thrown;
    }
  });
}

function operationNamed(parent: BranchSchema, member: string): OperationSchema | undefined {
  if (!('operations' in parent)) return undefined;
  const around = 'module' in parent ? parent.module : undefined;
  return parent.operations.find(
    ({ module, name }) =>
      member === `${module.name}:${name}` || (member === name && module === around),
  );
}

function whyUnknown(parent: BranchSchema, member: string, schema: Schema): string {
  if (member === '') return 'the path has a step with no name; write "/" in a key as %2F';
  const list = member.includes('[') && childForMember(parent, member.split('[')[0] ?? '', 'json');
  if (list && isRepeated(list)) return `a path takes no [ ]; ${entryNeeded(list).message}`;
  const actions = parent.kind !== 'root' && 'operations' in parent ? parent.operations : [];
  const action = suggestion(
    member,
    actions.map(({ name }) => name),
  );
  const isNearData = suggestion(member, parent.childrenNamed.keys()) !== '';
  if (action && !isNearData) return `there is no node or action ${quoted(member)}${action}`;
  return unknownMember(parent, member, schema).message;
}

/** `text` is still percent-encoded, and goes on from `base`. Throws a `NetconfError`. */
export function parseResourcePath(text: string, schema: Schema, base: Path = []): ResourcePath {
  const path = [...base];
  const segments = text.replace(/^\/|\/$/g, '');
  let operation: OperationSchema | undefined;
  for (const segment of segments === '' ? [] : segments.split('/')) {
    const [last, parent] = [path.at(-1), branchSchemaAt(path, schema)];
    if (last && isWholeList(last)) throw entryNeeded(last.schema);
    if (operation || !parent) {
      const message = `${(operation ?? last?.schema)?.name ?? ''} has no nodes below it`;
      throw new UnknownResource('invalid-value', message, { type: 'protocol' });
    }
    const equals = segment.indexOf('=');
    const member = percentDecoded(equals < 0 ? segment : segment.slice(0, equals));
    const node = childForMember(parent, member, 'json');
    operation = node || equals >= 0 ? undefined : operationNamed(parent, member);
    if (node)
      path.push(
        equals < 0
          ? { schema: node }
          : { schema: node, keys: keysOf(node, segment.slice(equals + 1), schema) },
      );
    else if (!operation) {
      const message = whyUnknown(parent, member, schema);
      throw new UnknownResource('invalid-value', message, { type: 'protocol' });
    }
  }
  return { path, operation };
}
