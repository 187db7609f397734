import type { Paced, XmlElement } from '../../base/index.js';
import { buildEdit, type Edit, type EditOptions } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import { xmlDocument } from './xml-source.js';

export type { EditOptions };

/** The children of `<config>` as an edit. */
export function readEdit(config: XmlElement, schema: Schema, options?: EditOptions): Paced<Edit> {
  return buildEdit(xmlDocument(config, schema), schema, options);
}
