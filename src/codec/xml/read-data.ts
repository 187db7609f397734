import type { Work } from '../../base/work/work.js';
import { buildTree, type TreeOptions } from '../../data/edit/build/build.js';
import type { Branch } from '../../data/tree.js';
import type { Schema } from '../../models/yang/schema.js';
import { type Content, xmlDocument } from './xml-source.js';

/** The children of a `<config>` or `<data>` as a tree. Types are checked, constraints are not. */
export function readData(element: Content, schema: Schema, options?: TreeOptions): Work<Branch> {
  return buildTree(xmlDocument(element, schema), schema, options);
}
