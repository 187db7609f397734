import type { Paced } from '../../base/index.js';
import { buildTree, type Branch, type TreeOptions } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import { type Content, xmlDocument } from './xml-source.js';

/** The children of a `<config>` or `<data>` as a tree. Types are checked, constraints are not. */
export function readData(element: Content, schema: Schema, options?: TreeOptions): Paced<Branch> {
  return buildTree(xmlDocument(element, schema), schema, options);
}
