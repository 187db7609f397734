import { BASE_NAMESPACE, type Branch } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import { writeData } from './write-data.js';

/** A tree as an indented file, inside NETCONF's `<config>` or `<data>`. */
export function* writeDocument(
  element: 'config' | 'data',
  root: Branch,
  schema: Schema,
): Iterable<string> {
  yield `<${element} xmlns="${BASE_NAMESPACE}">\n`;
  yield* writeData(root, schema, { indent: 1 });
  yield `</${element}>\n`;
}
