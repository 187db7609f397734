import {
  branchOf,
  collectionOf,
  isRepeated,
  type Branch,
  type Child,
  type Path,
  type Slot,
} from '../../data/index.js';
import { writeData, type WrittenNode } from '../../codec/index.js';
import type { Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Origins } from '../read/origin.js';

/** The element of one node, as the content of an anydata that reports a change. */
export function* nodeXml(
  path: Path,
  node: Child | undefined,
  schema: Schema,
  origins?: Origins,
): Paced<string | undefined> {
  const of = path.at(-1)?.schema;
  if (node === undefined || !of) return undefined;
  const slots: (Slot | undefined)[] = [];
  slots[of.slot] = isRepeated(of) ? collectionOf(of, [node as Branch | string]) : node;
  const attributes =
    origins &&
    ((written: WrittenNode) =>
      origins.attributesOf([...path.slice(0, -1), ...written.path], path.length - 1));
  let xml = '';
  for (const piece of writeData(branchOf(of.parent, slots), schema, { attributes })) {
    xml += piece;
    yield;
  }
  return xml;
}
