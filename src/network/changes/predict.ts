// What an edit would leave, worked out here for a device that has nowhere to try it.
import { NONE } from '../../base/index.js';
import { destroysRow, storedValue } from '../../data/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import { attributeIn, isLeaf, meansNothing, type ConfigNode } from './config-node.js';
import {
  byIdentity,
  byName,
  identityOf,
  keyLeaves,
  keysOf,
  nameKey,
  type Keys,
} from './siblings.js';

/** Those whose effect a diff shows, and the notes that Junos puts on a configuration that it gives. */
const HARMLESS_ATTRIBUTE = /^(?:operation|insert|key|value|(?:changed|commit)-.*)$/;

export interface PredictOptions {
  /** The device does not report a leaf that has its default value (RFC 6243 2.2). */
  readonly trimsDefaults?: boolean;
}

function isRemoval(edit: ConfigNode): boolean {
  if (['delete', 'remove'].includes(attributeIn(edit, 'operation') ?? '')) return true;
  return edit.children.some(({ schema, text }) => schema && destroysRow(schema, text));
}

/** A node of one case of a choice takes the place of those of the others (RFC 7950 7.9). */
function excludes(added: DataSchema | undefined, other: DataSchema | undefined): boolean {
  const isRival = (own: DataSchema['within'][number]) =>
    other?.within.some((theirs) => theirs.choice === own.choice && theirs !== own);
  return added?.within.some(isRival) ?? false;
}

function editedNode(current: ConfigNode | undefined, edit: ConfigNode, options: PredictOptions) {
  if (isRemoval(edit)) return undefined;
  const { schema } = edit;
  const kept = attributeIn(edit, 'operation') === 'replace' ? undefined : current;
  const attributes = kept?.attributes;
  if (isLeaf(edit) && (!kept || isLeaf(kept))) {
    const isDefault = schema?.kind === 'leaf' && !schema.isKey && schema.default === edit.text;
    if (isDefault && options.trimsDefaults) return undefined;
    const prefixes = edit.text.includes(':') ? edit.prefixes : undefined;
    return {
      ...edit,
      attributes,
      prefixes,
      text: schema ? storedValue(schema, edit.text) : edit.text,
    };
  }
  const children = editedSiblings(kept?.children ?? NONE, edit.children, options, false);
  return { ...edit, attributes, prefixes: undefined, children };
}

/** Where `insert` puts an entry among `others`, or undefined if it does not say. */
function placeOf(edit: ConfigNode, others: readonly ConfigNode[], keys: Keys): number | undefined {
  const insert = attributeIn(edit, 'insert');
  if (insert === undefined) return undefined;
  if (insert === 'first' || insert === 'last') return insert === 'first' ? 0 : others.length;
  const literals = (attributeIn(edit, 'key') ?? '').matchAll(/=\s*(["'])(.*?)\1/g);
  const wanted =
    keys === 'value' ? [attributeIn(edit, 'value')] : Array.from(literals, (it) => it[2]);
  const index = others.findIndex((other) =>
    (keys === 'value' ? [other] : keyLeaves(other, keys)).every(
      ({ text }, at) => text === wanted[at],
    ),
  );
  return index < 0 ? undefined : index + Number(insert === 'after');
}

/** Joins plain merges of one container that follow each other, so that it is gone through once. */
function joinMerges(edits: readonly ConfigNode[], keys: Keys): readonly ConfigNode[] {
  const [first] = edits;
  const areAllMerges = edits.every((edit) => !edit.attributes && !isLeaf(edit));
  if (!first || keys.length > 0 || !areAllMerges) return edits;
  return [{ ...first, children: edits.flatMap(({ children }) => children) }];
}

function editedGroup(
  current: readonly ConfigNode[],
  edits: readonly ConfigNode[],
  options: PredictOptions,
  isTop: boolean,
) {
  const keys = keysOf([current, edits], isTop);
  let found = byIdentity(current, keys);
  for (const edit of joinMerges(edits, keys)) {
    const identity = identityOf(edit, keys);
    const node = editedNode(found.get(identity), edit, options);
    if (node) found.set(identity, node);
    else found.delete(identity);
    if (!node || attributeIn(edit, 'insert') === undefined) continue;
    const others = [...found.values()].filter((it) => it !== node);
    const place = placeOf(edit, others, keys);
    if (place !== undefined) found = byIdentity(others.toSpliced(place, 0, node), keys);
  }
  return [...found.values()].filter((node) => !meansNothing(node));
}

function editedSiblings(
  current: readonly ConfigNode[],
  edits: readonly ConfigNode[],
  options: PredictOptions,
  isTop: boolean,
): ConfigNode[] {
  const added = [...new Set(edits.filter((it) => !isRemoval(it)).map(({ schema }) => schema))];
  const groups = byName(current.filter(({ schema }) => !added.some((it) => excludes(it, schema))));
  for (const [name, group] of byName(edits.map((edit) => inKnownNamespace(edit, current)))) {
    groups.set(name, editedGroup(groups.get(name) ?? NONE, group, options, isTop));
  }
  return [...groups.values()].flat();
}

/** Junos takes an edit without a namespace, and reports the data in its own. */
function inKnownNamespace(edit: ConfigNode, siblings: readonly ConfigNode[]): ConfigNode {
  if (edit.namespace !== '') return edit;
  const known = siblings.find(({ name }) => name === edit.name);
  if (!known || nameKey(known) === nameKey(edit)) return edit;
  const moved = (node: ConfigNode): ConfigNode =>
    node.namespace === ''
      ? { ...node, namespace: known.namespace, children: node.children.map(moved) }
      : node;
  return moved(edit);
}

/** It takes no account of `when`, or of anything that the device would refuse. */
export function predict(
  current: readonly ConfigNode[],
  edit: readonly ConfigNode[],
  options: PredictOptions = {},
): ConfigNode[] {
  return editedSiblings(current, edit, options, true);
}

/**
 * Whether all that an edit writes can be seen in `after`. If not, as with a password that cannot
 * be read, an empty diff does not show that the edit changes nothing.
 */
export function isVisible(edit: readonly ConfigNode[], after: readonly ConfigNode[]): boolean {
  return [...byName(edit).values()].every((group) => {
    const written = group.filter((node) => !isRemoval(node));
    if (written.some((node) => node.attributes?.some(({ name }) => !HARMLESS_ATTRIBUTE.test(name))))
      return false;
    const shown = after.filter(({ name }) => name === group[0]?.name);
    const mayBeLeftOut = ({ schema, text, children }: ConfigNode) =>
      schema?.kind === 'leaf'
        ? schema.default === text
        : schema?.kind === 'container' || children.length > 0;
    if (shown.length === 0 && !written.every(mayBeLeftOut)) return false;
    const childrenOf = (nodes: readonly ConfigNode[]) => nodes.flatMap(({ children }) => children);
    return isVisible(childrenOf(written), childrenOf(shown));
  });
}
