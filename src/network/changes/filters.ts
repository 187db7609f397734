// Subtree filters that select all that some edits can change.
import { childNamed, memo, type XmlElement } from '../../base/index.js';
import type { BranchSchema, DataSchema, ListSchema, Schema } from '../../models/yang/index.js';
import { leafLine } from '../client/format-xml.js';
import { element } from '../client/requests.js';
import { schemaOf } from './read-nodes.js';

/** Past this many entries of one list, the whole list is read. */
const MOST_ENTRIES = 500;

type Named = Pick<XmlElement, 'name' | 'namespace'>;

const conditional = new WeakMap<DataSchema, boolean>();

const selection = ({ name, namespace }: Named): string => element(name, '', namespace);

/** Selects the top-level nodes of these names. */
export function wholeFilter(roots: readonly Named[]): string {
  return [...new Set(roots.map(selection))].join('');
}

/** Matches a leaf's value, inside a parent whose namespace is `inherited`. */
export function contentMatch(
  { name, namespace, text, scope }: XmlElement,
  inherited?: string,
): string {
  return leafLine({ name, namespace, text, scope, attributes: [], children: [] }, inherited);
}

/** A `when` lets an edit remove a node that it does not name. */
function hasConditions(node: DataSchema): boolean {
  const check = (): boolean =>
    node.config &&
    (node.when.length > 0 || ('children' in node && node.children.some(hasConditions)));
  return memo(conditional, node, check);
}

/** The element of `node`, which declares its namespace only where that changes. */
function elementOf(node: DataSchema, content: string): string {
  const { name, module, parent } = node;
  const isInherited = 'module' in parent && parent.module === module;
  return element(name, content, isInherited ? undefined : module.namespace);
}

function entriesFilter(list: ListSchema, entries: readonly XmlElement[]): string | undefined {
  if (list.userOrdered || entries.length > MOST_ENTRIES) return undefined;
  const keys = entries.map((entry) => list.keys.map(({ name }) => childNamed(entry, name)));
  if (keys.flat().some((key) => !key || key.text === '' || key.text !== key.text.trim()))
    return undefined;
  const entryFilter = (leaves: (XmlElement | undefined)[]): string =>
    elementOf(
      list,
      (leaves as XmlElement[]).map((key) => contentMatch(key, list.module.namespace)).join(''),
    );
  return [...new Set(keys.map(entryFilter))].join('');
}

function hasInstruction({ attributes }: XmlElement): boolean {
  return attributes.some(({ name, value }) => name !== 'operation' || value !== 'merge');
}

function groupFilter(node: DataSchema, group: readonly XmlElement[]): string | undefined {
  if (node.kind === 'list') return entriesFilter(node, group);
  if (node.kind !== 'container' || node.presence || group.some(hasInstruction)) return undefined;
  const content = siblingsFilter(
    node,
    group.flatMap(({ children }) => Array.from(children)),
  );
  return content ? elementOf(node, content) : undefined;
}

/** Undefined if the edit may change siblings that it does not name. */
function siblingsFilter(parent: BranchSchema, edits: readonly XmlElement[]): string | undefined {
  const groups = new Map<DataSchema, XmlElement[]>();
  for (const edit of edits) {
    const node = schemaOf(parent, edit);
    if (!node || node.within.length > 0) return undefined;
    if (parent.kind === 'root' && hasConditions(node)) return undefined;
    memo(groups, node, () => []).push(edit);
  }
  const filters = [...groups].map(
    ([node, group]) => groupFilter(node, group) ?? wholeFilter(group),
  );
  return filters.join('');
}

/** Selects only the list entries that the edits name, so that a change costs its own size. */
export function narrowFilter(edits: readonly XmlElement[], schema: Schema): string | undefined {
  // Looking for conditions would compile all of a large release.
  return schema.isCompiledOnDemand ? undefined : siblingsFilter(schema.root, edits);
}
